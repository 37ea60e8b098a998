"""Marks the tags that an aftershock outdated as due for re-inspection, and undoes that."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from uuid import UUID, uuid4

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.aftershocks.due import (
    MarkingPreview,
    count_due,
    is_outdated_by,
    latest_markings,
    markable,
)
from inspections.aftershocks.exposure import peaks_g
from inspections.aftershocks.selectors import marking_by_id
from inspections.aftershocks.services.scenarios import audit_details, job_for, lock_scenario
from inspections.core.selectors.history import histories
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event, record_events
from inspections.core.services.late_arrivals import Marking, markings, markings_in_force
from inspections.core.services.undo import record_undo
from inspections.jobs.queue import enqueue
from inspections.lib.computing import atomic_computing_outside, computed
from inspections.lib.errors import Invalid
from inspections.lib.moments import storable_time
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job
from inspections.models.scenarios import Scenario
from inspections.models.undos import Undo

MARKED_AT_ONCE = 2_000
STRONGEST_G = 10


@dataclass(frozen=True)
class Marked:
    """If `queued`, a worker goes on with the rest of the campaign."""

    buildings: int
    queued: bool
    id: UUID


def preview_marking(
    *, scenario: Scenario, happened_at: datetime, from_pga_g: float
) -> MarkingPreview:
    """Count what `mark_due` would mark now."""
    return count_due(scenario, _checked_time(happened_at, from_pga_g), from_pga_g)


@atomic_computing_outside
def mark_due(
    *, scenario: Scenario, actor: User, happened_at: datetime, from_pga_g: float
) -> Marked:
    """Mark for re-inspection what was tagged before this aftershock and shaken this hard."""
    since = _checked_time(happened_at, from_pga_g)
    lock_scenario(scenario.pk)
    if same := _in_force(scenario, since, from_pga_g):
        return Marked(0, False, same.id)
    scenario.happened_at = since
    scenario.save(update_fields=["happened_at"])
    id, asked = uuid4(), {"since": since.isoformat(), "from_pga_g": from_pga_g}
    record_event(
        "scenario.happened",
        campaign=scenario.campaign,
        actor=actor,
        after=audit_details(scenario) | asked | {"id": str(id)},
    )
    marked, after = mark_next(scenario, since, from_pga_g, after=0)
    # From the start again: a tag stored during this transaction could not yet know of it.
    job = job_for(scenario, after=0)
    job.payload |= asked
    enqueue("mark_due", [job])
    return Marked(marked, after is not None, id)


@atomic_computing_outside
def mark_next(
    scenario: Scenario, since: datetime, from_pga_g: float, *, after: int
) -> tuple[int, int | None]:
    """One page of the buildings as they are now: how many were marked, and where to go on."""
    lock_scenario(scenario.pk)
    marking = _in_force(scenario, since, from_pga_g)
    if marking is None:
        return 0, None
    waiting = markable(scenario, since)
    page = list(waiting.filter(pk__gt=after).only("latitude", "longitude")[:MARKED_AT_ONCE])
    places = tuple((building.latitude, building.longitude) for building in page)
    [found_g] = computed({(scenario.pk, places): partial(peaks_g, scenario, page)})
    peaks = zip(page, found_g, strict=True)
    shaken = waiting.filter(pk__in=[building.pk for building, peak in peaks if peak >= from_pga_g])
    locked = list(shaken.select_for_update(no_key=True))
    history_of = histories(locked)
    due = [building for building in locked if is_outdated_by(marking, history_of[building.pk])]
    _set_due(due, dict.fromkeys((building.pk for building in due), marking))
    return len(due), page[-1].pk if len(page) == MARKED_AT_ONCE else None


@transaction.atomic
def refresh_due(campaign_id: int, building_ids: Collection[int]) -> None:
    """Derive again, from the markings in force, whether these buildings are due."""
    known = _locked_markings(campaign_id)
    buildings = lock_buildings(building_ids)
    _set_due(buildings, latest_markings(buildings, known))


@transaction.atomic
def undo_marking(*, campaign: Campaign, id: UUID, actor: User, reason: str) -> tuple[Undo, bool]:
    """Leave each building as due as the other aftershocks make it. A worker does a large rest."""
    _locked_markings(campaign.pk)
    marking = marking_by_id(campaign, id)
    scenario = Scenario.objects.get(uuid=marking.scenario)
    undo, is_new = record_undo(
        Undo.Kind.AFTERSHOCK,
        id,
        campaign=campaign,
        actor=actor,
        reason=reason,
        details=audit_details(scenario) | {"since": marking.since.isoformat()},
    )
    if is_new:
        left = [m.since for m in markings_in_force([campaign.pk]) if m.scenario == scenario.uuid]
        scenario.happened_at = left[-1] if left else None
        scenario.save(update_fields=["happened_at"])
        if (after := unmark_next(campaign, id, after=0)) is not None:
            job = Job(campaign=campaign, payload={"marking": str(id), "after": after})
            enqueue("unmark_due", [job])
    return undo, is_new


@transaction.atomic
def unmark_next(campaign: Campaign, id: UUID, *, after: int) -> int | None:
    """One page of an undo; returns where to go on. Merged and retired ones may yet come back."""
    known = _locked_markings(campaign.pk)
    undone = next(marking for marking in known if marking.id == id)
    marked = campaign.buildings.filter(reinspection_due_since=undone.since, pk__gt=after)
    ids = list(marked.order_by("pk").values_list("pk", flat=True)[:MARKED_AT_ONCE])
    page = list(marked.filter(pk__in=ids).order_by("pk").select_for_update(no_key=True))
    _set_due(page, latest_markings(page, known), undone.undo)
    return ids[-1] if len(ids) == MARKED_AT_ONCE else None


def _checked_time(happened_at: datetime, from_pga_g: float) -> datetime:
    happened_at = storable_time("happened_at", happened_at)
    if happened_at > timezone.now():
        raise Invalid.field("happened_at", _("That time is still to come."))
    if not 0 <= from_pga_g <= STRONGEST_G:
        raise Invalid.field("from_pga_g", _("Give a peak from 0 to 10 g."))
    return happened_at


def _in_force(scenario: Scenario, since: datetime, from_pga_g: float) -> Marking | None:
    for each in markings_in_force([scenario.campaign_id]):
        if (each.scenario, each.since, each.from_pga_g) == (scenario.uuid, since, from_pga_g):
            return each
    return None


def _locked_markings(campaign_id: int) -> list[Marking]:
    """Their scenarios are locked before any building, so that no marking outlives its undo."""
    scenarios = Scenario.objects.filter(uuid__in={m.scenario for m in markings([campaign_id])})
    list(scenarios.order_by("pk").select_for_update(no_key=True).values_list("pk"))
    return markings([campaign_id])


def _set_due(
    locked: Sequence[Building], marking_of: dict[int, Marking], undo: Undo | None = None
) -> None:
    """Make each building due for its marking, or not due if it has none."""
    scenarios = Scenario.objects.in_bulk(
        {marking.scenario for marking in marking_of.values()}, field_name="uuid"
    )
    changed, entries = [], []
    for building in locked:
        marking, was = marking_of.get(building.pk), building.reinspection_due_since
        building.reinspection_due_since = marking.since if marking else None
        if building.reinspection_due_since == was:
            continue
        entry = AuditEntry(
            campaign_id=building.campaign_id,
            building=building,
            action="building.reinspection_not_due",
            before={"since": was.isoformat()} if was else None,
        )
        if marking:
            entry.action, entry.actor_id = "building.reinspection_due", marking.actor_id
            entry.after = {"since": marking.since.isoformat(), "marking": str(marking.id)}
            entry.after |= audit_details(scenarios[marking.scenario])
        if undo:
            entry.actor_id = undo.actor_id
            entry.after = (entry.after or {}) | {"reason": undo.reason}
        changed.append(building)
        entries.append(entry)
    record_events(entries, changed=changed, fields=["reinspection_due_since"])
