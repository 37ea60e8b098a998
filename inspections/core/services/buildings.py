from collections.abc import Collection, Sequence
from typing import Any
from uuid import UUID

from django.db.models import Q

from inspections.core.documents import InspectionDocument
from inspections.core.services.events import record_event
from inspections.core.services.retiring import restore_buildings
from inspections.lib.bulk import by_uuid, insert_objects
from inspections.lib.search_words import search_text
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign

_FILLABLE = ("name", "address", "latitude", "longitude", "use", "dwellings", "occupants")


def set_search_text_and_district(campaign: Campaign, buildings: Sequence[Building]) -> None:
    """Set what follows from a building's details: its search text, and its district if unset."""
    for building in buildings:
        building.search_text = search_text(building.name, building.address, building.external_id)
    if campaign.districts_revision:
        # Shapely is loaded only by campaigns that have districts.
        from inspections.core.selectors.districts import district_ids_at

        placed = [b for b in buildings if b.district_id is None and b.latitude is not None]
        positions = [(b.longitude or 0.0, b.latitude or 0.0) for b in placed]
        for building, district_id in zip(placed, district_ids_at(campaign, positions), strict=True):
            building.district_id = district_id


def buildings_named_in(
    campaign: Campaign, documents: Sequence[InspectionDocument]
) -> tuple[dict[UUID, Building], list[Building]]:
    """Find or create the documents' buildings. Blanks are filled, and nothing overwritten.

    A retired one is restored, so that its new inspection is not hidden. Gives them all by id,
    and those that were known.
    """
    reported: dict[UUID, Building] = {}
    for document in documents:
        seen = _unsaved_building(campaign, document)
        if earlier := reported.get(seen.uuid):
            vars(seen).update(_blanks_filled(seen, earlier))
            seen.attributes = earlier.attributes | seen.attributes
        reported[seen.uuid] = seen
    found = by_uuid(Building, campaign.pk, reported)
    # In one order everywhere, so that racing batches cannot deadlock.
    for uuid in sorted(found):
        _fill_blanks(campaign, found[uuid], reported[uuid])
    if retired := [building.pk for building in found.values() if building.retired_at]:
        restore_buildings(lock_buildings(retired), None)
    new = [reported[uuid] for uuid in sorted(reported.keys() - found.keys())]
    set_search_text_and_district(campaign, new)
    insert_objects(new)
    return found | {building.uuid: building for building in new}, list(found.values())


def lock_buildings(ids: Collection[int]) -> list[Building]:
    """Lock these buildings, or those that they were merged into, until the transaction ends."""
    locked: dict[int, Building] = {}
    wanted = set(ids)
    while wanted:
        rows = Building.objects.filter(pk__in=wanted).order_by("pk").select_for_update(no_key=True)
        locked |= {building.pk: building for building in rows}
        wanted = {b.merged_into_id for b in locked.values() if b.merged_into_id} - locked.keys()
    return [building for building in locked.values() if building.merged_into_id is None]


def _unsaved_building(campaign: Campaign, document: InspectionDocument) -> Building:
    details = {name: getattr(document.building, name) for name in _FILLABLE}
    return Building(
        campaign=campaign,
        uuid=document.building.id,
        storey_count=document.survey.storey_count,
        attributes=document.building.attributes,
        **details | {"use": details["use"] or ""},
    )


def _blanks_filled(building: Building, seen: Building) -> dict[str, Any]:
    return {
        name: getattr(seen, name)
        for name in (*_FILLABLE, "storey_count")
        if getattr(building, name) in (None, "") and getattr(seen, name) not in (None, "")
    }


def _fill_blanks(campaign: Campaign, building: Building, seen: Building) -> None:
    filled = _blanks_filled(building, seen)
    if not filled:
        return
    still_blank = Q(**{name: getattr(building, name) for name in filled})
    for name, value in filled.items():
        setattr(building, name, value)
    set_search_text_and_district(campaign, [building])
    derived = {"search_text": building.search_text, "district_id": building.district_id}
    unchanged = Building.objects.filter(still_blank, pk=building.pk)
    if locked := unchanged.select_for_update(no_key=True).first():
        is_placed_now = building.district_id != locked.district_id
        placed = {"district_id": building.district_id} if is_placed_now else {}
        record_event(
            "building.completed",
            campaign=campaign,
            actor=None,
            building=locked,
            after=filled | placed,
            changes=filled | derived,
        )
