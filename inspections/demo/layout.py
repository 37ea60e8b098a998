"""The streets and buildings of an invented town, far out at sea so that it is nobody's."""

import math
from dataclasses import dataclass
from random import Random
from typing import Any

from inspections.models.buildings import Use

ORIGIN_LATITUDE, ORIGIN_LONGITUDE = 34.2, 18.6
METRES_PER_DEGREE = 111_320
BLOCK_M = (150, 84)
BLOCKS = (6, 8)
LOTS_A_SIDE = 4
HARBOUR_M = (150, 80)
FADES_IN_M = 420
TURN_RAD = math.radians(14)

DISTRICTS = ("Harbour", "Old Town", "Mill Quarter", "Riverside", "Orchard Hill", "Station")
STREETS = ("Quay", "Anchor", "Market", "Fountain", "Cedar", "Lantern", "Olive", "Summit", "Ridge")
USES = {Use.RESIDENTIAL: 68, Use.MIXED: 20, Use.COMMERCIAL: 8, Use.INDUSTRIAL: 2, Use.PUBLIC: 2}
LANDMARKS = {
    17: ("Harbour Primary School", Use.SCHOOL),
    90: ("Town Hospital", Use.HOSPITAL),
    141: ("Sports Hall", Use.SHELTER),
    166: ("Fire Station", Use.EMERGENCY),
    230: ("Orchard Secondary School", Use.SCHOOL),
    301: ("Station Clinic", Use.HOSPITAL),
    377: ("Ridge Nursery", Use.SCHOOL),
}


@dataclass(frozen=True)
class Lot:
    name: str
    address: str
    district: str
    use: Use
    east_m: float
    north_m: float
    plan_x_m: int
    plan_y_m: int
    storey_count: int
    # 0 on rock, 1 on the soft ground by the harbour.
    shaking: float

    @property
    def position(self) -> list[float]:
        return longitude_latitude(self.east_m, self.north_m)

    @property
    def footprint(self) -> dict[str, Any]:
        west, south = self.east_m - self.plan_x_m / 2, self.north_m - self.plan_y_m / 2
        return _rectangle(west, south, self.plan_x_m, self.plan_y_m)


def district_outlines() -> dict[str, dict[str, Any]]:
    width_m, depth_m = 2 * BLOCK_M[0], 4 * BLOCK_M[1]
    return {
        name: _rectangle(index % 3 * width_m, index // 3 * depth_m, width_m, depth_m)
        for index, name in enumerate(DISTRICTS)
    }


def lots(random: Random) -> list[Lot]:
    places = [
        (column, row, side, place)
        for row in range(BLOCKS[1])
        for column in range(BLOCKS[0])
        for side in (0, 1)
        for place in range(LOTS_A_SIDE)
    ]
    return [_lot(random, index, *place) for index, place in enumerate(places)]


def _lot(random: Random, index: int, column: int, row: int, side: int, place: int) -> Lot:
    east_m = column * BLOCK_M[0] + 27 + place * 32 + random.uniform(-3, 3)
    north_m = row * BLOCK_M[1] + 26 + side * 32 + random.uniform(-3, 3)
    name, use = LANDMARKS.get(index) or ("", random.choices(list(USES), list(USES.values()))[0])
    return Lot(
        name=name,
        address=f"{2 * (column * LOTS_A_SIDE + place) + 1 + side} {STREETS[row + side]} Street",
        district=DISTRICTS[row // 4 * 3 + column // 2],
        use=use,
        east_m=east_m,
        north_m=north_m,
        plan_x_m=random.randint(14, 24),
        plan_y_m=random.randint(11, 17),
        storey_count=random.randint(2, 4) if name else random.choice((1, 2, 2, 3, 3, 4, 4, 5, 6)),
        shaking=math.exp(-math.hypot(east_m - HARBOUR_M[0], north_m - HARBOUR_M[1]) / FADES_IN_M),
    )


def _rectangle(west_m: float, south_m: float, width_m: float, depth_m: float) -> dict[str, Any]:
    corners = ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))
    ring = [longitude_latitude(west_m + x * width_m, south_m + y * depth_m) for x, y in corners]
    return {"type": "Polygon", "coordinates": [ring]}


def longitude_latitude(east_m: float, north_m: float) -> list[float]:
    x_m = east_m * math.cos(TURN_RAD) - north_m * math.sin(TURN_RAD)
    y_m = east_m * math.sin(TURN_RAD) + north_m * math.cos(TURN_RAD)
    longitude_m = METRES_PER_DEGREE * math.cos(math.radians(ORIGIN_LATITUDE))
    return [
        round(ORIGIN_LONGITUDE + x_m / longitude_m, 7),
        round(ORIGIN_LATITUDE + y_m / METRES_PER_DEGREE, 7),
    ]
