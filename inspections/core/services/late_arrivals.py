"""Finds inspections that were made before an aftershock, and arrived after it was recorded."""

from collections.abc import Collection, Iterable, Sequence
from datetime import datetime
from typing import Any

from inspections.jobs.queue import enqueue
from inspections.models.audit import AuditEntry
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job


def queue_late_arrivals(inspections: Sequence[Inspection]) -> None:
    """Queue marking for scored visits from before an aftershock that synced after it."""
    last_struck: dict[int | None, datetime] = {}
    for entry in confirmed_aftershocks({inspection.campaign_id for inspection in inspections}):
        since = datetime.fromisoformat(entry.after["since"])
        last_struck[entry.campaign_id] = max(since, last_struck.get(entry.campaign_id, since))
    late = [
        Job(campaign_id=each.campaign_id, inspection=each)
        for each in inspections
        if each.campaign_id in last_struck
        and min(each.inspected_at, each.received_at) <= last_struck[each.campaign_id]
    ]
    enqueue("mark_late", late)


def confirmed_aftershocks(campaign_ids: Collection[int]) -> Iterable[Any]:
    """The audit rows in which a coordinator said that an aftershock happened."""
    return AuditEntry.objects.filter(
        campaign__in=campaign_ids, building=None, action="scenario.happened"
    )
