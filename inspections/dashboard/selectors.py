"""What the map draws: buildings, counted cells and district outlines."""

from datetime import datetime
from functools import lru_cache
from typing import Any
from uuid import UUID

from django.db.models import Max, Min
from typing_extensions import TypedDict

from inspections.core.filters import ANY, NONE, Selection
from inspections.counts.definitions import FINEST_LEVEL, STORED_LEVELS, map_cells
from inspections.counts.reading import add_up, counted, scopes_for, stored
from inspections.counts.selectors.summary import TagCounts, size_of, tag_counts
from inspections.lib.areas import within
from inspections.models.buildings import BuildingQuerySet, District
from inspections.models.campaigns import Campaign

MAX_SINGLE_BUILDINGS = 700
# Zoomed out, more than this in one cell would hide each other.
MAX_IN_A_FAR_CELL = 12
NEAR_FROM_ZOOM = 13
MAX_CELLS = 1500
FOOTPRINTS_FROM_ZOOM = 17
# A tile is 256 pixels wide, so this makes a cell 64.
LEVELS_BELOW_ZOOM = 2
CELLS_FOR_BOUNDS = 12
MOST_FOR_EXACT_BOUNDS = 3000

# West, south, east, north.
Box = tuple[float, float, float, float]
# Detail finer than this share of a district's width is dropped.
TOLERANCE = 0.001


class MapCell(TypedDict):
    longitude: float
    latitude: float
    bounds: list[float]
    tags: TagCounts


class MapBuilding(TypedDict):
    id: UUID
    label: str
    longitude: float
    latitude: float
    tag: str | None
    footprint: dict[str, Any] | None


class MapView(TypedDict):
    cells: list[MapCell]
    buildings: list[MapBuilding]


def map_view(selection: Selection, box: Box, zoom: int) -> MapView:
    """The box is widened to whole cells, so that a cell's counts do not depend on the view."""
    level = zoom + LEVELS_BELOW_ZOOM
    while _cell_count(box, level) > MAX_CELLS:
        level -= 1
    west, south, east, north = _cell_range(box, level)
    corners = [_position(west, south, level), _position(east + 1, north + 1, level)]
    in_view = selection.buildings.filter(within(corners))
    cells = _cells(selection, in_view, box, level)
    sizes = [size_of(cell["tags"]) for cell in cells]
    crowded = zoom < NEAR_FROM_ZOOM and max(sizes, default=0) > MAX_IN_A_FAR_CELL
    if crowded or not 0 < sum(sizes) <= MAX_SINGLE_BUILDINGS:
        return {"cells": cells, "buildings": []}
    return {"cells": [], "buildings": _buildings(in_view, zoom >= FOOTPRINTS_FROM_ZOOM)}


def bounds_of(selection: Selection) -> Box | None:
    """A box that holds every building with a position."""
    scopes, unassigned_work = _stored_as(selection.chosen)
    if scopes is None:
        return _exact_bounds(selection.buildings)
    for level in STORED_LEVELS:
        source = stored(selection.campaign, scopes, [map_cells(level, unassigned_work)])
        columns, rows = (
            dict(add_up(source, [axis], ["green + yellow + red + untagged"])) for axis in "xy"
        )
        if not columns or not rows:
            return None
        corners = [
            _position(min(columns), min(rows), level),
            _position(max(columns) + 1, max(rows) + 1, level),
        ]
        if sum(rows.values()) <= MOST_FOR_EXACT_BOUNDS:
            return _exact_bounds(selection.buildings.filter(within(corners)))
        if max(max(columns) - min(columns), max(rows) - min(rows)) >= CELLS_FOR_BOUNDS:
            break
    return (*corners[0], *corners[1])


def _stored_as(chosen: dict[str, Any]) -> tuple[list[str] | None, bool]:
    """The stored scopes, if any, and whether it is their unassigned work, as dispatch shows."""
    if (chosen.get("work"), chosen.get("assigned")) == (ANY, "no"):
        return scopes_for({k: v for k, v in chosen.items() if k not in ("work", "assigned")}), True
    return scopes_for(chosen), False


def _exact_bounds(buildings: BuildingQuerySet) -> Box | None:
    edges = buildings.aggregate(
        w=Min("longitude"), s=Min("latitude"), e=Max("longitude"), n=Max("latitude")
    )
    return None if None in edges.values() else (edges["w"], edges["s"], edges["e"], edges["n"])


def _cells(selection: Selection, in_view: BuildingQuerySet, box: Box, level: int) -> list[MapCell]:
    others = dict(selection.chosen)
    shown = others.pop("tag", None)
    scopes, unassigned_work = _stored_as(others)
    if scopes and level <= STORED_LEVELS[-1]:
        source_level = min(stored_level for stored_level in STORED_LEVELS if stored_level >= level)
        source = stored(selection.campaign, scopes, [map_cells(source_level, unassigned_work)])
    else:
        source_level, source = level, counted(in_view, [map_cells(level)])
    ratio = 2 ** (source_level - level)
    west, south, east, north = _cell_range(box, level)
    rows = add_up(
        source,
        [f"x / {ratio}", f"y / {ratio}"],
        ["x_sum", "y_sum", "green", "yellow", "red", "untagged"],
        f"x >= {west * ratio} AND x < {(east + 1) * ratio}"
        f" AND y >= {south * ratio} AND y < {(north + 1) * ratio}",
    )
    cells: list[MapCell] = []
    for x, y, x_sum, y_sum, *counts in rows:
        longitude, latitude = _position(x_sum / sum(counts), y_sum / sum(counts), FINEST_LEVEL)
        named = zip(("green", "yellow", "red", NONE), counts, strict=True)
        tags = tag_counts(*(count if not shown or tag in shown else 0 for tag, count in named))
        if size_of(tags):
            bounds = [*_position(x, y, level), *_position(x + 1, y + 1, level)]
            cells.append(MapCell(longitude=longitude, latitude=latitude, bounds=bounds, tags=tags))
    return cells


def _buildings(in_view: BuildingQuerySet, with_footprints: bool) -> list[MapBuilding]:
    names = ["uuid", "name", "address", "external_id", "longitude", "latitude", "tag"]
    # No LIMIT: the cells have counted them, and one would tempt the planner to scan.
    return [
        {
            "id": row["uuid"],
            "label": row["name"] or row["address"] or row["external_id"],
            "longitude": row["longitude"],
            "latitude": row["latitude"],
            "tag": row["tag"] or None,
            "footprint": row.get("footprint"),
        }
        for row in in_view.values(*names, *["footprint"] * with_footprints)
    ]


def _cell_range(box: Box, level: int) -> list[int]:
    offsets = (180, 90, 180, 90)
    return [
        int((edge + offset) / 360 * 2**level) for edge, offset in zip(box, offsets, strict=True)
    ]


def _cell_count(box: Box, level: int) -> int:
    west, south, east, north = _cell_range(box, level)
    return (east - west + 1) * (north - south + 1)


def _position(x: float, y: float, level: int) -> tuple[float, float]:
    return min(x * 360 / 2**level - 180, 180), min(y * 360 / 2**level - 90, 90)


def district_outlines(campaign: Campaign) -> dict[str, Any]:
    """The campaign's districts as GeoJSON."""
    revision = campaign.districts_revision
    features = _features(campaign.pk, campaign.created_at, revision) if revision else []
    return {"type": "FeatureCollection", "features": features}


@lru_cache(maxsize=8)
def _features(campaign_id: int, created_at: datetime, revision: int) -> list[dict[str, Any]]:
    # Shapely is loaded only by campaigns that have districts.
    from shapely.geometry import mapping, shape

    features = []
    for district in District.objects.filter(campaign_id=campaign_id, geometry__isnull=False):
        if not district.geometry or (outline := shape(district.geometry)).is_empty:
            continue
        west, _, east, _ = outline.bounds
        centre = outline.representative_point()
        features.append(
            {
                "type": "Feature",
                "id": district.pk,
                "properties": {"name": district.name, "centre": [centre.x, centre.y]},
                "geometry": mapping(outline.simplify(TOLERANCE * (east - west))),
            }
        )
    return features
