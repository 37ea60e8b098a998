"""Queues a confirmed policy's inspections to be scored again, a piece at a time."""

from typing import Any

from django.db import transaction
from django.db.models import Count, Max
from django.db.models.functions import Coalesce

from inspections.campaigns.services.policies import advance
from inspections.core.selectors.history import histories
from inspections.jobs.queue import enqueue
from inspections.models.buildings import Building
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange

INSPECTIONS_A_PIECE = 1000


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
        counting.update(report.id for report in history.counting_reports)
        counting.update(r.id for r in history.reports if not (r.outcomes or r.failed))
    return counting
