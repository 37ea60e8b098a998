"""Swapped coordinates are mostly valid degrees, so they are found by where the others lie."""

import re
from collections import Counter
from collections.abc import Sequence
from importlib.resources import files
from itertools import product
from statistics import median_low

from inspections.imports.readers.coordinates import shown
from inspections.imports.readers.messages import FileFault, Note, note
from inspections.imports.readers.staging import Staging
from inspections.lib.areas import distance_km

Point = tuple[float, float]

# Beyond this lie only a few settlements, and the mirror image of South Asia.
POLAR_LATITUDE = 72
# A file is in doubt when its mirror image is this many times nearer to the campaign.
NEARER = 5
NEAR_BUILDINGS_KM = 300
NEAR_ZONE_CITY_KM = 1500
MIN_SHIFT_KM = 25
FAR_KM = 50
CELL_DEG = 0.1
COARSE_CELL_DEG = 2.0


def check_whole_file(staging: Staging, known: Sequence[Point], time_zone: str) -> None:
    """Ask about a file whose positions seem all to be swapped. `known` is the campaign's."""
    located = staging.value("SELECT COUNT(latitude) FROM entry")
    if staging.value("SELECT COUNT(*) FROM note WHERE code = 'swapped'") > max(located, 1):
        first = next(n.note for n in staging.notes() if n.note.code == "swapped")
        latitude, longitude = first.params["value"].split(", ")
        raise FileFault("all_swapped", option="coordinates", latitude=latitude, longitude=longitude)
    if (centre := centre_of(staging)) is None:
        return
    if orientation(centre, known, time_zone) == "swapped":
        raise in_doubt("all_swapped", centre)


def centre_of(staging: Staging) -> Point | None:
    """The position of the row with the middle latitude."""
    located = staging.value("SELECT COUNT(latitude) FROM entry")
    middle = "SELECT latitude, longitude FROM entry WHERE latitude IS NOT NULL ORDER BY latitude"
    row = staging.db.execute(f"{middle} LIMIT 1 OFFSET ?", (located // 2,)).fetchone()
    return (row[0], row[1]) if row else None


def far_away(points: Sequence[Point], known: Sequence[Point]) -> list[Note]:
    """A warning, if most of a file's `points` lie far from all that is `known` of the campaign."""
    if not (points and known):
        return []
    apart_km = median_low(min(distance_km(point, other) for other in known) for point in points)
    return [note("far_away", distance=round(apart_km))] if apart_km > FAR_KM else []


def in_doubt(code: str, centre: Point) -> FileFault:
    latitude, longitude = (f"{degrees:.2f}" for degrees in centre)
    return FileFault(code, option="coordinates", latitude=latitude, longitude=longitude)


def orientation(centre: Point, known: Sequence[Point], time_zone: str) -> str:
    """One of "right", "swapped" and "unknown"."""
    if abs(centre[1]) > 90:
        return "right"
    for points, near_km, least_km in (
        (known, NEAR_BUILDINGS_KM, 2 * MIN_SHIFT_KM),
        (_zone_city(time_zone), NEAR_ZONE_CITY_KM, 1000),
    ):
        if points:
            as_given, turned = (
                min(distance_km(point, other) for other in points)
                for point in (centre, (centre[1], centre[0]))
            )
            # Where latitude and longitude are alike, the next town may be this one's image.
            reach_km = near_km if as_given > 3 * NEAR_BUILDINGS_KM else 3
            if turned < reach_km and as_given > max(NEARER * turned, least_km):
                return "swapped"
            if as_given < near_km:
                return "right" if NEARER * as_given < turned else "unknown"
    return "swapped" if abs(centre[0]) > POLAR_LATITUDE > abs(centre[1]) else "unknown"


def check_projected(staging: Staging) -> None:
    if not staging.value("SELECT COUNT(latitude) FROM entry"):
        projected = (n.note for n in staging.notes() if n.note.code == "projected")
        if first := next(projected, None):
            raise FileFault("all_projected", option="crs", value=first.params["value"])


def unplace_strays(staging: Staging) -> None:
    """Take the position from each row that lies apart while its mirror image lies in the crowd."""
    positions = "SELECT row, latitude, longitude FROM entry WHERE latitude IS NOT NULL"
    fine, coarse = _Grid(CELL_DEG), _Grid(COARSE_CELL_DEG)
    for _, latitude, longitude in staging.db.execute(positions):
        fine.add(latitude, longitude)
        coarse.add(latitude, longitude)
    total = fine.counts.total()

    def strays(latitude: float, longitude: float) -> bool:
        if abs(latitude - longitude) > 3 * COARSE_CELL_DEG:
            return coarse.around(longitude, latitude) >= 1.5 * coarse.around(latitude, longitude)
        if distance_km((latitude, longitude), (longitude, latitude)) < MIN_SHIFT_KM:
            return False
        image = fine.around(longitude, latitude)
        return image >= 0.65 * total and image >= 2 * fine.around(latitude, longitude)

    staging.db.create_function("strays", 2, strays)
    staging.db.execute(
        f"CREATE TABLE stray AS SELECT row FROM ({positions}) WHERE strays(latitude, longitude)"
    )
    for batch in staging.staged("row IN (SELECT row FROM stray)"):
        for entry, *_ in batch:
            value = shown(entry.details.pop("latitude"), entry.details.pop("longitude"))
            entry.details.pop("footprint", None)
            if "address" in entry.details or entry.uuid:
                entry.notes.append(note("swapped", value=value))
                entry.attributes["doubtful_position"] = value
                staging.add(entry)
            else:
                staging.reject(entry.row, note("swapped", value=value))


class _Grid:
    def __init__(self, cell_deg: float) -> None:
        self.cell_deg = cell_deg
        self.counts: Counter[tuple[float, float]] = Counter()
        self.sums: dict[tuple[float, float], int] = {}

    def add(self, latitude: float, longitude: float) -> None:
        self.counts[latitude // self.cell_deg, longitude // self.cell_deg] += 1

    def around(self, latitude: float, longitude: float) -> int:
        """The count in this cell and its eight neighbours."""
        y, x = latitude // self.cell_deg, longitude // self.cell_deg
        if (y, x) not in self.sums:
            steps = product((-1, 0, 1), repeat=2)
            self.sums[y, x] = sum(self.counts[y + dy, x + dx] for dy, dx in steps)
        return self.sums[y, x]


def _zone_city(time_zone: str) -> list[Point]:
    """The time zone database says where each zone's city is, in degrees and minutes."""
    zones = files("tzdata").joinpath("zoneinfo/zone.tab").read_text(encoding="utf-8")
    found = re.search(rf"\t([+-]\d\d)\d+([+-]\d\d\d)\d+\t{re.escape(time_zone)}\s", zones)
    return [(float(found[1]), float(found[2]))] if found else []
