"""What people, not computations, decide about a tag."""

from datetime import datetime
from uuid import UUID, uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.check_plan import check_owed
from inspections.core.history import RESTRICTING, History, bars_green
from inspections.core.selectors.history import histories
from inspections.core.selectors.inspections import checks_of
from inspections.core.selectors.moments import has_posting_ahead, next_moment
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event
from inspections.core.services.late_arrivals import queue_due_check
from inspections.core.services.retiring import restore_buildings
from inspections.core.services.standing import refresh_standing
from inspections.core.services.undo import may_review, record_undo
from inspections.jobs.queue import enqueue
from inspections.lib.bulk import update_rows
from inspections.lib.errors import Forbidden, IdReused, Invalid, Stale
from inspections.models.base import Tag
from inspections.models.buildings import Building, Stage
from inspections.models.campaigns import Campaign
from inspections.models.decisions import Decision, Posting
from inspections.models.jobs import Job
from inspections.models.results import Result
from inspections.models.undos import Undo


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
    if locked.retired_at:
        raise Stale(_("This building is retired. Restore it first."))
    history = histories([locked])[locked.pk]
    has_barred_green = locked.review_reason and bars_green(history)
    if kind == Decision.Kind.REMOVE and not (locked.tag or has_barred_green):
        raise Invalid.field("kind", _("This building has no tag to remove."))
    accepted_id, tag = _ruling(history, kind, inspection_id, tag)
    if tag == Tag.GREEN and locked.stage == Stage.DEMOLISHED:
        message = _("A demolished building cannot be green. Remove the tag, or correct the stage.")
        raise Invalid.field("tag", message)
    record = history.record
    decision = Decision.objects.create(
        building=locked,
        kind=kind,
        tag=tag,
        previous_tag=locked.tag,
        inspection_id=accepted_id,
        reason=reason.strip(),
        restrictions=restrictions.strip(),
        replaces=sorted({d.pk for d in (*history.decisions_in_force, *record.decisions_in_force)}),
        weighed_inspections=[report.id for report in record.reports],
        weighed_postings=[posting.pk for posting in record.postings],
        reviewer=reviewer,
        created_at=next_moment(locked),
    )
    weighed = Result.objects.filter(inspection__in=decision.weighed_inspections)
    settle(decision, list(weighed.only("settled_by", "settled_earlier_by").order_by("pk")))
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
    _refresh(locked, reviewer)
    return decision


def settle(decision: Decision, results: list[Result]) -> None:
    for result in results:
        last, earlier = result.settled_by_id, result.settled_earlier_by or []
        result.settled_earlier_by = [*earlier, last] if last else None
        result.settled_by = decision
    update_rows(results, ["settled_by", "settled_earlier_by"])


@transaction.atomic
def undo_decision(*, decision: Decision, actor: User, reason: str) -> tuple[Undo, bool]:
    """Take a decision back: what stood before it, and what it settled, counts again."""
    if not may_review(decision.building.campaign, actor):
        raise Forbidden(_("Only a reviewer can decide the tag."))
    return _undo(Undo.Kind.DECISION, decision, actor, reason)


@transaction.atomic
def undo_posting(
    *, posting: Posting, actor: User, reason: str, on_the_door: bool = False, in_person: bool = True
) -> tuple[Undo, bool]:
    """Take back a posting as wrongly recorded or, if it is `on_the_door`, as wrongly put up."""
    check_may_undo_posting(posting, actor)
    return _undo(Undo.Kind.POSTING, posting, actor, reason, in_person, on_the_door=on_the_door)


def check_may_undo_posting(posting: Posting, actor: User) -> None:
    if posting.posted_by_id != actor.pk and not may_review(posting.building.campaign, actor):
        raise Forbidden(_("Only whoever recorded a posting, or a reviewer, can take it back."))


def _undo(
    kind: Undo.Kind,
    act: Decision | Posting,
    actor: User,
    reason: str,
    in_person: bool = True,
    **details: bool,
) -> tuple[Undo, bool]:
    lock_buildings([act.building_id])
    campaign = act.building.campaign
    first = campaign.undos.filter(kind=kind, target=act.uuid).first()
    undo, is_new = record_undo(
        kind,
        act.uuid,
        campaign=campaign,
        actor=actor,
        reason=reason,
        building=act.building,
        # A reviewer who confirms says nothing new of the door.
        details=first.details if first else details,
        confirmable=True,
        in_person=in_person,
    )
    if is_new:
        refresh_after_undo(act.building_id, actor)
    return undo, is_new


def refresh_after_undo(building_id: int, actor: User) -> None:
    """Derive the tag anew, and catch up on what passed over inspections that now count again."""
    [locked] = lock_buildings([building_id])
    refresh_standing([locked], actor=actor)
    history = histories([locked])[locked.pk]
    taken_back = history.taken_back
    ids = [r.id for r in history.counting_reports if r.uuid not in taken_back]
    stale = [pk for pk in ids if _needs_scoring_again(locked.campaign_id, pk)]
    enqueue("score", [Job(campaign_id=locked.campaign_id, inspection_id=pk) for pk in stale])
    queue_due_check([locked])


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
    if inspection_id in history.taken_back:
        raise Invalid.field("inspection", _("That inspection has been withdrawn."))
    report = next((r for r in history.reports if r.uuid == inspection_id), None)
    if report is None:
        raise Invalid.field("inspection", _("Choose an inspection of this building."))
    if not report.outcomes or not report.outcomes[-1].tag:
        raise Invalid.field("inspection", _("That inspection has no tag to accept."))
    return report.id, report.outcomes[-1].tag


def record_posting(*, building: Building, user: User, tag: str) -> Posting:
    """Note which placard is now on the door; the empty tag means that it was taken down."""
    return record_earlier_posting(building=building, user=user, tag=tag, posted_at=timezone.now())


@transaction.atomic
def record_earlier_posting(
    *,
    building: Building,
    user: User,
    tag: str,
    posted_at: datetime | None,
    uuid: UUID | None = None,
) -> Posting:
    """As `record_posting`, for one that waited on a device, which may not say since when."""
    [locked] = lock_buildings([building.pk])
    if uuid and Posting.objects.filter(uuid=uuid, building__campaign=locked.campaign_id).exists():
        raise IdReused(_("Another posting is already stored under this id. Use a new id."))
    if tag in RESTRICTING:
        restore_buildings([locked], user)
    # On the record that it named, to which it returns if a merge is undone.
    posting = Posting.objects.create(
        uuid=uuid or uuid4(),
        building=building,
        tag=tag,
        posted_by=user,
        # No date would follow such a one, so the order of arrival must decide.
        posted_at=None if has_posting_ahead(locked) else posted_at,
        created_at=next_moment(locked),
    )
    record_event(
        "placard.posted",
        campaign=building.campaign,
        actor=user,
        building=locked,
        before={"tag": locked.posted_tag or None},
        after={"tag": tag or None},
    )
    _refresh(locked, user)
    return posting


def _refresh(locked: Building, actor: User) -> None:
    """An aftershock that was marked while the building had no tag passed it over."""
    had_tag = locked.tag
    refresh_standing([locked], actor=actor)
    if locked.tag and not had_tag:
        queue_due_check([locked])
