"""Which buildings an aftershock makes due for re-inspection. Nothing here writes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

import numpy as np
from django.db.models import Exists, OuterRef, Q

from inspections.aftershocks.exposure import peaks_g
from inspections.core.history import RESTRICTING, History
from inspections.core.selectors.buildings import buildings_of
from inspections.core.selectors.history import histories
from inspections.core.services.late_arrivals import Marking
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building, BuildingQuerySet, Stage
from inspections.models.inspections import Inspection
from inspections.models.scenarios import Scenario

COUNTED_AT_ONCE = 10_000


@dataclass(frozen=True)
class MarkingPreview:
    """`unknown_shaking` counts earlier tags that the grid does not cover. They are not marked."""

    buildings: int
    unknown_shaking: int


def markable(scenario: Scenario, since: datetime) -> BuildingQuerySet:
    """The standing, tagged buildings that are not yet due for this aftershock or a later one."""
    return (
        buildings_of(scenario.campaign)
        .exclude(tag="")
        .exclude(stage=Stage.DEMOLISHED)
        .filter(Q(reinspection_due_since=None) | Q(reinspection_due_since__lt=since))
        .order_by("pk")
    )


def count_due(scenario: Scenario, since: datetime, from_pga_g: float) -> MarkingPreview:
    due = unknown = 0
    for page in _tagged_before(scenario, since):
        peaks = peaks_g(scenario, page)
        due += int((peaks >= from_pga_g).sum())
        unknown += int(np.isnan(peaks).sum())
    return MarkingPreview(due, unknown)


def latest_markings(
    buildings: Sequence[Building], markings: Sequence[Marking]
) -> dict[int, Marking]:
    """The latest of a campaign's markings that makes each building due, if any does."""
    in_force = sorted((each for each in markings if not each.undo), key=lambda each: each.since)
    if not in_force:
        return {}
    standing = {b.pk: b for b in buildings if b.stage != Stage.DEMOLISHED}
    # A survivor is due for what shook any record of it.
    records = [*standing.values(), *Building.objects.filter(merged_into__in=standing)]
    owner = {b.pk: b.pk if b.pk in standing else b.merged_into_id or b.pk for b in records}
    history_of, marked_by = histories(list(standing.values())), _marked_by(owner, markings)
    # A tag that was removed while due leaves the building due.
    tagged = {pk for pk, b in standing.items() if b.tag or b.reinspection_due_since}
    scenarios = Scenario.objects.in_bulk({each.scenario for each in in_force}, field_name="uuid")
    latest = {}
    for marking in in_force:
        peaks = zip(records, peaks_g(scenarios[marking.scenario], records), strict=True)
        shaken = {owner[record.pk] for record, peak in peaks if peak >= marking.from_pga_g}
        for pk in (shaken & tagged) | marked_by[marking]:
            history = history_of[pk]
            # If all of its inspections were withdrawn, it needs a first one.
            if (standing[pk].tag or history.reports) and is_outdated_by(marking, history):
                latest[pk] = marking
    return latest


def is_outdated_by(marking: Marking, history: History) -> bool:
    """Not if it was inspected since the aftershock, or had no tag until after the marking."""
    dates = [
        *(
            min(report.inspected_at, report.received_at)
            for report in history.reports
            if report.posted_tag in RESTRICTING or any(outcome.tag for outcome in report.outcomes)
        ),
        *(
            min(p.posted_at or marking.since, p.created_at)
            for p in history.postings
            if p.tag in RESTRICTING
        ),
        *(decision.created_at for decision in history.decisions),
    ]
    is_new = bool(dates) and min(dates) > marking.made_at
    return not (is_new or history.tagged_since(marking.since))


def _marked_by(owner: dict[int, int], markings: Sequence[Marking]) -> dict[Marking, set[int]]:
    """The buildings that each did mark, which stay due though their position is corrected."""
    by_id = {str(marking.id): marking for marking in markings}
    rows = AuditEntry.objects.filter(building__in=owner, action="building.reinspection_due")
    marked = defaultdict(set)
    for building_id, said in rows.values_list("building", "after"):
        if marking := by_id.get((said or {}).get("marking", "")):
            marked[marking].add(owner[building_id])
    return marked


def _tagged_before(scenario: Scenario, since: datetime) -> Iterator[list[Any]]:
    """In pages. Only a building that was visited since, or merged, needs its history read."""
    later = Inspection.objects.filter(
        building=OuterRef("pk"), inspected_at__gt=since, received_at__gt=since
    )
    merged = Building.objects.filter(merged_into=OuterRef("pk"))
    rows = markable(scenario, since).annotate(is_doubtful=Exists(later) | Exists(merged))
    places = rows.values_list("pk", "latitude", "longitude", "is_doubtful", named=True)
    after = 0
    while page := list(places.filter(pk__gt=after)[:COUNTED_AT_ONCE]):
        doubtful = Building.objects.filter(pk__in=[row.pk for row in page if row.is_doubtful])
        seen = {pk for pk, each in histories(list(doubtful)).items() if each.tagged_since(since)}
        if earlier := [row for row in page if row.pk not in seen]:
            yield earlier
        after = page[-1].pk
