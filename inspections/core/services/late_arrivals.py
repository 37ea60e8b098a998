"""Finds inspections that were made before an aftershock, and arrived after it was recorded."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID, uuid5

from inspections.jobs.queue import enqueue
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.undos import Undo


@dataclass(frozen=True)
class Marking:
    """A coordinator said that an aftershock happened. Its audit row is the record."""

    id: UUID
    campaign_id: int
    scenario: UUID
    since: datetime
    from_pga_g: float
    actor_id: int | None
    undo: Undo | None
    made_at: datetime


def markings(campaign_ids: Collection[int]) -> list[Marking]:
    """Oldest first, with those that were undone."""
    entries = AuditEntry.objects.filter(
        campaign__in=campaign_ids, building=None, action="scenario.happened"
    ).order_by("pk")
    rows: list[Any] = list(entries.values_list("pk", "campaign", "actor", "after", "created_at"))
    if not rows:
        return []
    undos = Undo.objects.filter(campaign__in=campaign_ids, kind=Undo.Kind.AFTERSHOCK)
    undo_of = {undo.target: undo for undo in undos}
    found = []
    for pk, campaign_id, actor_id, said, made_at in rows:
        scenario, since = UUID(said["scenario"]), datetime.fromisoformat(said["since"])
        # Release 1 gave a marking no id.
        id = UUID(said["id"]) if "id" in said else uuid5(scenario, str(pk))
        peak_g, undo = said["from_pga_g"], undo_of.get(id)
        found.append(Marking(id, campaign_id, scenario, since, peak_g, actor_id, undo, made_at))
    return found


def markings_in_force(campaign_ids: Collection[int]) -> list[Marking]:
    return [marking for marking in markings(campaign_ids) if marking.undo is None]


def queue_late_arrivals(inspections: Sequence[Inspection]) -> None:
    """Queue marking for scored visits from before an aftershock that synced after it."""
    in_force = markings_in_force({inspection.campaign_id for inspection in inspections})
    last_struck = {each.campaign_id: each.since for each in sorted(in_force, key=lambda m: m.since)}
    late = [
        Job(campaign_id=each.campaign_id, inspection=each)
        for each in inspections
        if each.campaign_id in last_struck
        and min(each.inspected_at, each.received_at) <= last_struck[each.campaign_id]
    ]
    enqueue("mark_late", late)


def queue_due_check(buildings: Sequence[Building]) -> None:
    """Have a worker derive again whether these are due, after an undo changed their history."""
    marked = {each.campaign_id for each in markings({b.campaign_id for b in buildings})}
    jobs = [
        Job(campaign_id=building.campaign_id, payload={"building": building.pk})
        for building in buildings
        if building.campaign_id in marked
    ]
    enqueue("mark_late", jobs)
