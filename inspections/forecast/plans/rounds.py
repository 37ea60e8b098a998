"""A plan's rounds as they are stored, and what can be said of one."""

import math
import re
from itertools import pairwise
from typing import TypedDict

from inspections.lib.text import fold

EARTH_RADIUS_KM = 6371


class Stop(TypedDict):
    """`held_by` is the team that had the building when it was planned, or 0."""

    id: int
    latitude: float | None
    longitude: float | None
    chance: float
    essential: bool
    held_by: int


class Round(TypedDict):
    team: int
    stops: list[Stop]


def team_order(name: str) -> list[str]:
    """Puts Team 2 before Team 10."""
    return [part.zfill(9) if part.isdecimal() else part for part in re.split(r"(\d+)", fold(name))]


def path_of(stops: list[Stop]) -> list[tuple[float, float]]:
    places = ((stop["latitude"], stop["longitude"]) for stop in stops)
    return [(north, east) for north, east in places if north is not None and east is not None]


def distance_km(one: Stop, other: Stop) -> float:
    """0 where either has no position."""
    if len(ends := path_of([one, other])) < 2:
        return 0
    (latitude, longitude), (to_latitude, to_longitude) = ends
    north = math.radians(to_latitude - latitude)
    east = math.radians((to_longitude - longitude + 180) % 360 - 180)
    return EARTH_RADIUS_KM * math.hypot(north, east * math.cos(math.radians(latitude)))


def length_km(stops: list[Stop]) -> float:
    """In straight lines from stop to stop."""
    return sum(distance_km(*leg) for leg in pairwise(stops))


def with_stop(stops: list[Stop], added: Stop) -> list[Stop]:
    """With the new stop where it lengthens the walk least."""

    def detour_km(place: int) -> float:
        beside = stops[max(place - 1, 0) : place + 1]
        return sum(distance_km(stop, added) for stop in beside) - length_km(beside)

    place = min(range(len(stops) + 1), key=detour_km)
    return [*stops[:place], added, *stops[place:]]
