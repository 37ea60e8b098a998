"""Other records that may be the same building."""

import math
from dataclasses import dataclass

from django.db.models import F

from inspections.core.selectors.buildings import buildings_of
from inspections.lib.distances import M_PER_DEGREE, distance_km
from inspections.lib.text import fold
from inspections.models.buildings import Building

# A tablet's position between tall buildings is often out by some tens of metres.
NEAR_M = 50.0
MAX_SUGGESTIONS = 10
MAX_NEIGHBOURS = 200


@dataclass(frozen=True)
class Candidate:
    building: Building
    distance_m: float | None
    same_words: bool


def candidate(building: Building, other: Building) -> Candidate:
    pairs = ((building.name, other.name), (building.address, other.address))
    same_words = any(fold(one) and fold(one) == fold(two) for one, two in pairs)
    return Candidate(other, _distance_m(building, other), same_words)


def likely_duplicates(building: Building) -> list[Candidate]:
    """Those within `NEAR_M`: first any of the same name or address, then the nearest."""
    latitude, longitude = building.latitude, building.longitude
    if latitude is None or longitude is None:
        return []
    narrowing = max(math.cos(math.radians(latitude)), 0.01)
    north = NEAR_M / M_PER_DEGREE
    east = north / narrowing
    dy, dx = F("latitude") - latitude, (F("longitude") - longitude) * narrowing
    near = (
        buildings_of(building.campaign)
        .filter(
            latitude__range=(latitude - north, latitude + north),
            longitude__range=(longitude - east, longitude + east),
        )
        .exclude(pk=building.pk)
        .order_by(dx * dx + dy * dy, "pk")
    )
    found = [candidate(building, other) for other in near[:MAX_NEIGHBOURS]]
    within = [each for each in found if (each.distance_m or 0) <= NEAR_M]
    return sorted(within, key=lambda each: not each.same_words)[:MAX_SUGGESTIONS]


def _distance_m(one: Building, two: Building) -> float | None:
    if one.latitude is None or two.latitude is None:
        return None
    here, there = (one.latitude, one.longitude or 0), (two.latitude, two.longitude or 0)
    return 1000 * distance_km(here, there)
