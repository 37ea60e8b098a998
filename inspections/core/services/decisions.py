"""What people, not computations, decide about a tag."""

from datetime import datetime
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.check_plan import check_owed
from inspections.core.selectors.history import histories
from inspections.core.selectors.inspections import checks_of
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event
from inspections.core.services.standing import refresh_standing
from inspections.core.standing import History
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid, Stale
from inspections.models.base import Tag
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.decisions import Decision, Posting
from inspections.models.jobs import Job
from inspections.models.results import Result


@transaction.atomic
def decide(
    *,
    building: Building,
    reviewer: User,
    revision: int,
    kind: str,
    reason: str,
    inspection_id: UUID | None = None,
    tag: str = "",
    restrictions: str = "",
) -> Decision:
    """Accept an inspection's tag, override with `tag`, or remove the tag.

    `revision` is the building's as the reviewer saw it: nobody signs for what arrived since.
    """
    if not reason.strip():
        raise Invalid.field("reason", _("Give the reason for this decision."))
    [locked] = lock_buildings([building.pk])
    if (locked.pk, locked.revision) != (building.pk, revision):
        raise Stale(_("This building has changed since you opened it. Look again, then decide."))
    if kind == Decision.Kind.REMOVE and not locked.tag:
        raise Invalid.field("kind", _("This building has no tag to remove."))
    history = histories([locked])[locked.pk]
    accepted_id, tag = _ruling(history, kind, inspection_id, tag)
    decision = Decision.objects.create(
        building=locked,
        kind=kind,
        tag=tag,
        previous_tag=locked.tag,
        inspection_id=accepted_id,
        reason=reason.strip(),
        restrictions=restrictions.strip(),
        replaces=[decision.pk for decision in history.decisions_in_force],
        weighed_inspections=[report.id for report in history.reports],
        weighed_postings=[posting.pk for posting in history.postings],
        reviewer=reviewer,
    )
    weighed = Result.objects.filter(inspection__in=decision.weighed_inspections)
    weighed.update(settled_by=decision)
    if accepted_id and _needs_scoring_again(building.campaign_id, accepted_id):
        enqueue("score", [Job(campaign_id=building.campaign_id, inspection_id=accepted_id)])
    record_event(
        "tag.decided",
        campaign=building.campaign,
        actor=reviewer,
        building=locked,
        before={"tag": locked.tag or None},
        after={"tag": tag or None, "kind": kind, "reason": decision.reason},
    )
    refresh_standing([locked], actor=reviewer)
    return decision


def _needs_scoring_again(campaign_id: int, inspection_id: int) -> bool:
    """Whether a new policy, or the campaign's check, skipped it while it did not count."""
    campaign = Campaign.objects.get(pk=campaign_id)
    if not Result.objects.filter(inspection=inspection_id, policy=campaign.policy).exists():
        return True
    inspection, checks = campaign.inspections.get(pk=inspection_id), checks_of([inspection_id])
    owed = check_owed(inspection.survey, checks[inspection_id], campaign.default_aftershock)
    return owed is not None


def _ruling(
    history: History, kind: str, inspection_id: UUID | None, tag: str
) -> tuple[int | None, str]:
    if kind == Decision.Kind.REMOVE:
        return None, ""
    if kind == Decision.Kind.OVERRIDE:
        if tag not in Tag.values:
            raise Invalid.field("tag", _("Choose green, yellow or red."))
        return None, tag
    report = next((r for r in history.reports if r.uuid == inspection_id), None)
    if report is None:
        raise Invalid.field("inspection", _("Choose an inspection of this building."))
    if not report.outcomes or not report.outcomes[-1].tag:
        raise Invalid.field("inspection", _("That inspection has no tag to accept."))
    return report.id, report.outcomes[-1].tag


def record_posting(*, building: Building, user: User, tag: str) -> None:
    """Note which placard is now on the door; the empty tag means that it was taken down."""
    record_earlier_posting(building=building, user=user, tag=tag, posted_at=timezone.now())


@transaction.atomic
def record_earlier_posting(
    *, building: Building, user: User, tag: str, posted_at: datetime | None
) -> None:
    """As `record_posting`, for one that waited on a device, which may not say since when."""
    [locked] = lock_buildings([building.pk])
    Posting.objects.create(building=locked, tag=tag, posted_by=user, posted_at=posted_at)
    record_event(
        "placard.posted",
        campaign=building.campaign,
        actor=user,
        building=locked,
        before={"tag": locked.posted_tag or None},
        after={"tag": tag or None},
    )
    refresh_standing([locked], actor=user)
