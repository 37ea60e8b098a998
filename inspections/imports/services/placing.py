"""Places a campaign's buildings in its districts, after their outlines have changed."""

from collections import defaultdict
from collections.abc import Mapping, Set

from django.db import transaction
from django.db.models import F, QuerySet

from inspections.core.services.buildings import lock_buildings
from inspections.imports.readers.outcome import Progress
from inspections.imports.services import journal
from inspections.models.buildings import Building, District
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, ImportedBuilding

BATCH_SIZE = 1000


def outlines_changed(campaign: Campaign) -> None:
    Campaign.objects.filter(pk=campaign.pk).update(districts_revision=F("districts_revision") + 1)


def place_buildings(
    campaign: Campaign,
    *,
    leaving: Set[int],
    source: Import | None = None,
    progress: Progress = lambda share: None,
) -> int:
    """Place every building, delete the districts that are `leaving`, and count the moves.

    One outside every outline keeps a district that is only a name, and loses any other.
    The moves are kept in the journal of `source`.
    """
    # Shapely is slow to load.
    from inspections.core.selectors.districts import district_ids_at

    campaign.refresh_from_db(fields=["districts_revision"])
    outlined = set(campaign.districts.filter(geometry__isnull=False).values_list("pk", flat=True))
    buildings = Building.objects.filter(campaign=campaign).order_by("pk")
    total = buildings.count()
    rows = buildings.values_list("pk", "district_id", "longitude", "latitude")
    after = seen = moved = 0
    while batch := list(rows.filter(pk__gt=after)[:BATCH_SIZE]):
        after, seen = batch[-1][0], seen + len(batch)
        olds = {pk: old for pk, old, *_ in batch}
        located = {pk: (x, y) for pk, _, x, y in batch if x is not None and y is not None}
        found = zip(located, district_ids_at(campaign, [*located.values()]), strict=True)
        moves: dict[int, int | None] = {pk: None for pk, old in olds.items() if old in leaving}
        moves |= {pk: new for pk, new in found if new != olds[pk] and (new or olds[pk] in outlined)}
        if moves:
            with transaction.atomic():
                move_buildings(moves)
                if source:
                    journal.record(source, [_move(source, pk, olds[pk], moves[pk]) for pk in moves])
        moved += len(moves)
        progress(min(1.0, seen / total))
    delete_districts(campaign.districts.filter(pk__in=leaving, geometry__isnull=True))
    return moved


@transaction.atomic
def delete_districts(districts: QuerySet[District]) -> None:
    """Any building that is still in one leaves it through the change feed."""
    for district in districts.select_for_update():
        left = Building.objects.filter(campaign=district.campaign_id, district=district)
        move_buildings(dict.fromkeys(left.values_list("pk", flat=True)))
        district.delete()


def move_buildings(district_ids: Mapping[int, int | None]) -> None:
    """Set each building's district. Call inside a transaction."""
    # All at once and in order, as scoring takes them, so that neither deadlocks.
    lock_buildings(district_ids.keys())
    moves = defaultdict(list)
    for pk, district_id in district_ids.items():
        moves[district_id].append(pk)
    for district_id, ids in moves.items():
        Building.objects.filter(pk__in=ids).change(district_id=district_id)


def _move(source: Import, building_id: int, old: int | None, new: int | None) -> ImportedBuilding:
    before = {"district_id": old}
    return ImportedBuilding(
        source=source, building_id=building_id, before=before, left_key=new or 0
    )
