"""Changing a campaign's policy: propose, confirm or discard."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, Max
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from inspections.campaigns.selectors import (
    differences,
    rescoring_job_kind,
    running_upgrade,
    values_of,
)
from inspections.core.documents import validated
from inspections.core.life import present_reports
from inspections.core.selectors.history import histories
from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid, Stale
from inspections.lib.text import fold
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, PolicyVersion
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange
from scoring import STANDARD_POLICY, Policy
from scoring.survey import Options

Status = PolicyChange.Status
INSPECTIONS_A_PIECE = 1000


@transaction.atomic
def propose_policy(
    *,
    campaign: Campaign,
    actor: User | None,
    name: str,
    thresholds: Mapping[str, Any],
    options: Mapping[str, Any],
) -> PolicyChange:
    """Starts a preview, in place of any earlier one. What is left out keeps its present value."""
    base = _locked_policy(campaign)
    if fold(name) == STANDARD_POLICY.name:
        raise Invalid.field("name", _("A changed policy needs a name of its own."))
    if stray := thresholds.keys() & {"name", "version"}:
        raise Invalid.field(min(stray), _("This is not a threshold."))
    rules = validated(Policy, base.thresholds | _given(thresholds) | {"name": name})
    change = PolicyChange(
        campaign=campaign,
        base=base,
        name=rules.name,
        thresholds=rules.model_dump(mode="json", exclude={"name", "version"}),
        options=validated(Options, base.options | _given(options)).model_dump(mode="json"),
        created_by=actor,
    )
    if not differences(base, change.proposed()):
        raise Invalid(_("Nothing differs from the policy that is in force."))
    campaign.policy_changes.filter(status__in=change.UNCONFIRMED).update(status=Status.DISCARDED)
    change.save()
    queue_next_piece(change)
    return change


@transaction.atomic
def confirm_policy(*, change: PolicyChange, actor: User | None) -> PolicyVersion:
    """Put a previewed policy in force, and score again what is stored."""
    campaign = change.campaign
    current = _locked_policy(campaign)
    change.refresh_from_db()
    if change.status != Status.READY or change.base != current:
        raise Stale(_("Only a finished preview of the latest proposal can be confirmed."))
    if running_upgrade(campaign):
        raise Stale(_("The upgrade is still scoring inspections. Confirm when it has finished."))
    policy = change.proposed()
    policy.created_by = actor
    policy.save()
    # The new walk covers whatever an earlier one had left.
    campaign.policy_changes.filter(status=Status.APPLYING).update(status=Status.APPLIED)
    change.status, change.cursor, change.done = Status.APPLYING, 0, 0
    change.last_id = change.total = None
    change.save()
    queue_next_piece(change)
    changed = differences(current, policy)
    before, after = (
        {"policy": str(each)} | {key: values_of(each)[key] for key in changed}
        for each in (current, policy)
    )
    record_event("policy.changed", campaign=campaign, actor=actor, before=before, after=after)
    return policy


@transaction.atomic
def discard_policy(*, change: PolicyChange) -> None:
    _locked_policy(change.campaign)
    undecided = PolicyChange.objects.filter(status__in=[*change.UNCONFIRMED, Status.DISCARDED])
    if not undecided.filter(pk=change.pk).update(status=Status.DISCARDED):
        raise Stale(_("This policy has been confirmed. To go back, propose the old values."))


def queue_next_piece(change: PolicyChange) -> None:
    kind = rescoring_job_kind(change) if change.is_applying else "preview_policy"
    payload = {"change": change.pk, "cursor": change.cursor}
    enqueue(kind, [Job(campaign_id=change.campaign_id, payload=payload)])


def advance(change: PolicyChange, **progress: Any) -> bool:
    """Save a piece's progress in its transaction. False if another run or a person came first."""
    unmoved = PolicyChange.objects.filter(pk=change.pk, status=change.status, cursor=change.cursor)
    if not unmoved.update(**progress):
        return False
    for name, value in progress.items():
        setattr(change, name, value)
    if change.status in (Status.PREVIEWING, Status.APPLYING):
        queue_next_piece(change)
    return True


def _locked_policy(campaign: Campaign) -> PolicyVersion:
    return Campaign.objects.select_for_update(no_key=True).get(pk=campaign.pk).policy


def _given(values: Mapping[str, Any]) -> dict[str, Any]:
    """Null is the same as left out, which the models would take for the standard value."""
    return {key: value for key, value in values.items() if value is not None}


def rescore_next_piece(change: PolicyChange) -> None:
    building_of, progress = next_piece(change, INSPECTIONS_A_PIECE)
    owed = sorted(_counting(set(building_of.values())) & building_of.keys())
    with transaction.atomic():
        if advance(change, **progress):
            enqueue("rescore", [Job(campaign=change.campaign, inspection_id=pk) for pk in owed])


def next_piece(change: PolicyChange, size: int) -> tuple[dict[int, int], dict[str, Any]]:
    """The next inspections with their live buildings, and the progress that they will make.

    The end of the walk is found after the policy is stored: what comes later cannot miss it.
    """
    inspections = change.campaign.inspections
    extent = {"last_id": change.last_id, "total": change.total}
    if change.last_id is None:
        extent = inspections.aggregate(last_id=Max("pk", default=0), total=Count("pk"))
    piece = inspections.filter(pk__gt=change.cursor, pk__lte=extent["last_id"]).order_by("pk")
    owners = piece.values_list("pk", Coalesce("building__merged_into", "building"))
    building_of = dict(owners[:size])
    return building_of, {
        **extent,
        "status": change.Status.APPLYING if building_of else change.Status.APPLIED,
        "cursor": max(building_of, default=change.cursor),
        "done": change.done + len(building_of),
    }


def _counting(building_ids: set[int]) -> set[int]:
    """Those that still count, and those with no result yet, which a worker may hold just now.

    One that failed is scored under the new policy when it is retried.
    """
    counting: set[int] = set()
    for history in histories([Building(pk=pk) for pk in building_ids]).values():
        counting.update(report.id for report in present_reports(history))
        counting.update(r.id for r in history.reports if not (r.outcomes or r.failed))
    return counting
