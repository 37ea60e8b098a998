"""Importing districts, and placing the campaign's buildings in them."""

from collections import defaultdict

import shapely
from django.db import transaction
from django.db.models import F

from inspections.core.selectors.districts import district_ids_at
from inspections.core.services.buildings import lock_buildings
from inspections.imports.readers import plausibility
from inspections.imports.readers.coordinates import as_geojson
from inspections.imports.readers.limits import MAX_DISTRICTS
from inspections.imports.readers.messages import FileFault, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.readers.outlines import Outlines, read_outlines
from inspections.imports.readers.tables import Table
from inspections.imports.selectors import known_positions
from inspections.lib.text import fold
from inspections.models.buildings import Building, District
from inspections.models.campaigns import Campaign

BATCH_SIZE = 1000


def import_districts(
    *, campaign: Campaign, table: Table, options: ImportOptions, dry_run: bool, progress: Progress
) -> Outcome:
    outlines = read_outlines(table, options)
    check_orientation(campaign, outlines, options)
    outcome = Outcome(
        outlines.rows,
        columns={"name": outlines.name_column},
        notices=list(table.notices),
        notes=outlines.notes,
    )
    outcome.imported = outcome.located = outlines.rows - sum(n.rejected for n in outlines.notes)
    existing = {fold(district.name): district for district in campaign.districts.all()}
    changed = []
    for name, outline in outlines.shapes.items():
        district = existing.get(fold(name)) or District(campaign=campaign, name=name)
        if (geometry := as_geojson(outline)) != district.geometry:
            district.geometry = geometry
            changed.append(district)
    outcome.added = sum(district.pk is None for district in changed)
    outcome.updated = len(changed) - outcome.added
    if len(existing) + outcome.added > MAX_DISTRICTS:
        raise FileFault("too_many_districts", limit=MAX_DISTRICTS)
    if outlines.shapes and not dry_run:
        _store(campaign, changed)
        outcome.notices.append(note("placed", count=_place_buildings(campaign, progress)))
    return outcome


def check_orientation(campaign: Campaign, outlines: Outlines, options: ImportOptions) -> None:
    if outlines.shapes and options.coordinates is None:
        west, south, east, north = shapely.total_bounds(list(outlines.shapes.values()))
        centre = ((south + north) / 2, (west + east) / 2)
        known = known_positions(campaign)
        if plausibility.orientation(centre, known, campaign.time_zone) == "swapped":
            raise plausibility.in_doubt("all_swapped", centre)


@transaction.atomic
def _store(campaign: Campaign, districts: list[District]) -> None:
    if districts:
        revision = F("districts_revision") + 1
        Campaign.objects.filter(pk=campaign.pk).update(districts_revision=revision)
    for district in districts:
        District.objects.update_or_create(
            campaign=campaign, name=district.name, defaults={"geometry": district.geometry}
        )
    campaign.refresh_from_db(fields=["districts_revision"])


def _place_buildings(campaign: Campaign, progress: Progress) -> int:
    """One outside every outline keeps a district that is only a name, and loses any other."""
    outlined = set(campaign.districts.filter(geometry__isnull=False).values_list("pk", flat=True))
    buildings = Building.objects.filter(campaign=campaign).order_by("pk")
    total = buildings.count()
    rows = buildings.values_list("pk", "district_id", "longitude", "latitude")
    after = seen = moved = 0
    while batch := list(rows.filter(pk__gt=after)[:BATCH_SIZE]):
        after, seen = batch[-1][0], seen + len(batch)
        located = [(pk, old, (x, y)) for pk, old, x, y in batch if x is not None and y is not None]
        found = district_ids_at(campaign, [position for *_, position in located])
        moves = defaultdict(list)
        for (pk, old, _), new in zip(located, found, strict=True):
            if new != old and (new or old in outlined):
                moves[new].append(pk)
        if moves:
            with transaction.atomic():
                # All at once and in order, as scoring takes them, so that neither deadlocks.
                lock_buildings([pk for ids in moves.values() for pk in ids])
                for district_id, ids in moves.items():
                    moved += Building.objects.filter(pk__in=ids).change(district_id=district_id)
        progress(min(1.0, seen / total))
    return moved
