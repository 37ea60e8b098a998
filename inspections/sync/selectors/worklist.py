"""Which buildings a tablet holds, and what it knows of each. Every query here is bounded."""

import math
from collections.abc import Collection
from uuid import UUID

from django.db.models import F

from inspections.core.selectors.buildings import buildings_of
from inspections.models.buildings import Building, BuildingQuerySet
from inspections.models.campaigns import Campaign, Membership
from inspections.models.inspections import Inspection

WHOLE_CAMPAIGN = 2000
MAX_ASSIGNED = 2000
MAX_OWN_VISITS = 500
NEARBY_RADII_M = (60, 400)
METRES_PER_DEGREE = 111_320


def worklist(membership: Membership) -> tuple[dict[UUID, str], bool]:
    """Each building's stamp, and whether these are all of the campaign's.

    They are those assigned to the user or their team, and those that they inspected lately.
    """
    buildings = buildings_of(membership.campaign).only("uuid", "revision", "assignee", "team")
    chosen = list(buildings[: WHOLE_CAMPAIGN + 1])
    whole = len(chosen) <= WHOLE_CAMPAIGN
    if not whole:
        chosen = [*buildings.filter(pk__in=_lately_inspected(membership))]
        chosen += _most_pressing(buildings.filter(assignee=membership.user_id))
        if membership.team_id:
            chosen += _most_pressing(buildings.filter(team=membership.team_id))
    chosen.sort(key=lambda building: building.pk)
    return {building.uuid: stamp_of(building, membership) for building in chosen}, whole


def assignment_of(building: Building, membership: Membership) -> str | None:
    if building.assignee_id == membership.user_id:
        return "user"
    if building.team_id and building.team_id == membership.team_id:
        return "colleague" if building.assignee_id else "team"
    return None


def stamp_of(building: Building, membership: Membership) -> str:
    """Changes with the building, and when the user joins or leaves its team."""
    return f"{building.revision}{assignment_of(building, membership) or ''}"


def _most_pressing(assigned: BuildingQuerySet) -> list[Building]:
    return list(assigned.order_by("inspection_count", "pk")[:MAX_ASSIGNED])


def _lately_inspected(membership: Membership) -> set[int]:
    # Across campaigns, since naming one would have the database walk all of its inspections.
    own = Inspection.objects.filter(inspector=membership.user_id).order_by("-pk")
    visited = own.values_list("building", "building__merged_into")[:MAX_OWN_VISITS]
    return {survivor or pk for pk, survivor in visited}


def survivors_of(campaign: Campaign, ids: Collection[UUID]) -> dict[UUID, Building]:
    """The building that each known id now stands for."""
    rows = Building.objects.filter(campaign=campaign, uuid__in=ids).select_related("merged_into")
    return {building.uuid: building.merged_into or building for building in rows}


def nearby(campaign: Campaign, latitude: float, longitude: float, limit: int) -> list[Building]:
    """The nearest first, within some hundreds of metres."""
    shrink = max(math.cos(math.radians(latitude)), 0.01)
    north, east = F("latitude") - latitude, (F("longitude") - longitude) * shrink
    found: list[Building] = []
    for radius_m in NEARBY_RADII_M:
        reach = radius_m / METRES_PER_DEGREE
        box = buildings_of(campaign).filter(
            latitude__range=(latitude - reach, latitude + reach),
            longitude__range=(longitude - reach / shrink, longitude + reach / shrink),
        )
        found = list(box.order_by(north * north + east * east)[:limit])
        if len(found) == limit:
            break
    return found
