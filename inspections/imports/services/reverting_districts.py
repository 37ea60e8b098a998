"""Takes back what an import did to districts."""

from collections.abc import Sequence

from inspections.imports.services.placing import (
    delete_districts,
    move_buildings,
    outlines_changed,
    place_buildings,
)
from inspections.models.buildings import Building, District
from inspections.models.imports import Import, ImportedBuilding
from inspections.models.undos import Skipped, Undo


def restore_outlines(source: Import, undo: Undo) -> None:
    """Give each district its earlier outline, unless a later import has given it another."""
    campaign = source.campaign
    outlines_changed(campaign)
    overtaken = False
    # The removed come last: they cannot return under a later import's outlines.
    for entry in source.districts.filter(undone=False).order_by("removed", "-pk").iterator(20):
        district = campaign.districts.filter(pk=entry.district_id).first()
        name_is_free = not campaign.districts.filter(name=entry.name).exists()
        if entry.removed and name_is_free and not overtaken:
            district = District(pk=entry.district_id, campaign=campaign, name=entry.name)
        if district and district.geometry == entry.after:
            district.geometry = entry.before
            district.save()
        else:
            overtaken |= not entry.removed
            undo.skipped.create(name=entry.name, why=Skipped.Why.CHANGED)
    source.districts.update(undone=True)


def move_back(source: Import, entries: Sequence[ImportedBuilding]) -> None:
    """Return buildings to their earlier districts. `place_again` then applies the outlines."""
    existing = set(source.campaign.districts.values_list("pk", flat=True))
    buildings = Building.objects.filter(pk__in=[entry.building_id for entry in entries])
    present = dict(buildings.values_list("pk", "district_id"))
    moves = {}
    for entry in entries:
        old = (entry.before or {})["district_id"]
        if (present[entry.building_id] or 0) == entry.left_key:
            moves[entry.building_id] = old if old in existing else None
    move_buildings(moves)


def place_again(source: Import) -> None:
    if source.districts.exists():
        place_buildings(source.campaign, leaving=_added_without_outline(source))


def remove_unused_names(source: Import) -> None:
    """Delete the districts that a register named, where none of their buildings is left."""
    if source.kind == Import.Kind.BUILDINGS:
        for district_id in _added_without_outline(source):
            if not Building.objects.live().filter(district=district_id).exists():
                delete_districts(District.objects.filter(pk=district_id))
        source.districts.update(undone=True)


def _added_without_outline(source: Import) -> set[int]:
    added = source.districts.filter(added=True).values("district_id")
    districts = source.campaign.districts.filter(pk__in=added, geometry__isnull=True)
    return set(districts.values_list("pk", flat=True))
