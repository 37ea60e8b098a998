"""Importing districts. They replace those of the same name, and those that they cover."""

from collections.abc import Sequence

import shapely
from django.db import transaction
from shapely.geometry import shape

from inspections.imports.readers import plausibility
from inspections.imports.readers.coordinates import as_geojson
from inspections.imports.readers.limits import MAX_DISTRICTS
from inspections.imports.readers.messages import FileFault, Note, listed, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.readers.outlines import Outlines, read_outlines
from inspections.imports.readers.tables import Table
from inspections.imports.selectors import known_positions
from inspections.imports.services.placing import outlines_changed, place_buildings
from inspections.lib.areas import distance_km
from inspections.lib.text import fold
from inspections.models.buildings import District
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import

COVERED_SHARE = 0.5


def import_districts(
    *, source: Import, table: Table, options: ImportOptions, dry_run: bool, progress: Progress
) -> Outcome:
    campaign, outlines = source.campaign, read_outlines(table, options)
    covered = covered_districts(campaign, outlines)
    warnings = check_place(campaign, outlines, options) + replacing_notices(covered)
    outcome = Outcome(
        outlines.rows,
        columns={"name": outlines.name_column},
        headings=table.columns,
        notices=table.notices + warnings,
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
    if len(existing) - len(covered) + outcome.added > MAX_DISTRICTS:
        raise FileFault("too_many_districts", limit=MAX_DISTRICTS)
    if outlines.shapes and not dry_run:
        _store(source, changed, covered)
        leaving = set(source.districts.filter(removed=True).values_list("district_id", flat=True))
        moved = place_buildings(campaign, leaving=leaving, source=source, progress=progress)
        outcome.notices.append(note("placed", count=moved))
    return outcome


def check_place(campaign: Campaign, outlines: Outlines, options: ImportOptions) -> list[Note]:
    """Refuse outlines that look swapped, and warn of ones far from the campaign."""
    if not outlines.shapes:
        return []
    west, south, east, north = shapely.total_bounds(list(outlines.shapes.values()))
    centre = ((south + north) / 2, (west + east) / 2)
    known = known_positions(campaign)
    is_swapped = plausibility.orientation(centre, known, campaign.time_zone) == "swapped"
    if is_swapped and options.coordinates is None:
        raise plausibility.in_doubt("all_swapped", centre)
    # A province's outlines are near the campaign, though their centre is not.
    nearest = [(min(max(y, south), north), min(max(x, west), east)) for y, x in known]
    pairs = sorted(zip(nearest, known, strict=True), key=lambda pair: distance_km(*pair))
    return plausibility.far_away([point for point, _ in pairs[:1]], known)


def covered_districts(campaign: Campaign, outlines: Outlines) -> list[District]:
    """Those that the file does not name, and that lie mostly under its outlines."""
    named = {fold(name) for name in outlines.shapes}
    tree = shapely.STRtree(list(outlines.shapes.values()))
    covered = []
    for district in campaign.districts.all():
        if district.geometry and fold(district.name) not in named:
            old = shapely.make_valid(shape(district.geometry))
            under = shapely.union_all(shapely.intersection(tree.geometries[tree.query(old)], old))
            if under.area > COVERED_SHARE * old.area:
                covered.append(district)
    return covered


def replacing_notices(covered: Sequence[District]) -> list[Note]:
    return [note("replaced", names=listed([each.name for each in covered]))] if covered else []


@transaction.atomic
def _store(source: Import, changed: Sequence[District], covered: Sequence[District]) -> None:
    """A covered district only loses its outline here. It goes once its buildings have left."""
    if not (changed or covered):
        return
    outlines_changed(source.campaign)
    wanted = [(each.name, each.geometry) for each in changed] + [(d.name, None) for d in covered]
    for name, outline in wanted:
        district, added = source.campaign.districts.get_or_create(name=name)
        if outline != district.geometry:
            source.districts.create(
                district_id=district.pk,
                name=name,
                added=added,
                removed=outline is None,
                before=district.geometry,
                after=outline,
            )
            district.geometry = outline
            district.save(update_fields=["geometry"])
