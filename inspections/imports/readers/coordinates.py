"""Positions from decimal degrees, degrees-minutes-seconds, pairs, WKT and GeoJSON."""

import json
import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import shapely
from shapely.geometry import shape
from shapely.geometry.base import BaseGeometry

from inspections.imports.readers.cells import Cell
from inspections.imports.readers.messages import RowFault
from inspections.imports.readers.numbers import read_small_number, tidy
from inspections.lib.areas import distance_km

MAX_BUILDING_KM = 2
# No slip of the finger in degrees is this large.
PROJECTED_FROM = 1000
MAX_TEXT_LENGTH = 100

_N = r"\d+(?:[.,]\d+)?"
# O is left out: it is west in Spanish, Italian and French, and east in German.
_SIDE = r"[NSEW]|北緯|南緯|東経|西経|北纬|南纬|东经|西经|LU|LS|BT|BB|[KD]"
_ANGLE = re.compile(
    rf"(?P<before>{_SIDE})?\s*(?P<sign>[+-])?(?P<d>{_N})"
    rf"(?:(?:\s*[°O度:]\s*|\s+)(?:(?P<m>{_N})(?:(?:\s*['′’分:]\s*|\s+)"
    rf"(?:(?P<s>{_N})\s*(?:[\"”秒]|['′’]{{2}})?)?)?)?)?\s*(?P<after>{_SIDE})?"
)
_NORTH_SOUTH = {"N": 1, "K": 1, "北緯": 1, "北纬": 1, "LU": 1}
_NORTH_SOUTH |= {"S": -1, "南緯": -1, "南纬": -1, "LS": -1}
_WEST = ("W", "西経", "西经", "BB")
_WKT_START = re.compile(
    r"(?:SRID=\d+;)?\s*(?=(?:MULTI)?(?:POINT|POLYGON|LINESTRING)[ ZM]*\()", re.I
)
_ODK_CORNER = r"(-?\d+(?:\.\d+)?) +(-?\d+(?:\.\d+)?)(?: +-?[\d.E-]+){0,2}"
_GEOSHAPE = re.compile(rf"(?:{_ODK_CORNER} *; *){{2}}{_ODK_CORNER}")

# Brings a shape from a file's coordinate system into degrees.
Conversion = Callable[[BaseGeometry], BaseGeometry]


class Place(NamedTuple):
    latitude: float
    longitude: float
    footprint: dict[str, Any] | None = None


class Angle(NamedTuple):
    degrees: float
    # "latitude" or "longitude", if a letter such as N says so.
    axis: str = ""


def read_angle(cell: Cell) -> Angle:
    try:
        degrees = read_small_number(cell)
    except ValueError:
        pass
    else:
        if math.isfinite(degrees):
            return Angle(degrees)
    text = tidy(str(cell).replace("º", "°").replace("˚", "°")).upper()
    found = len(text) <= MAX_TEXT_LENGTH and not text.endswith("O") and _ANGLE.fullmatch(text)
    if not found or (found["before"] and found["after"]):
        raise ValueError(cell)
    degrees, minutes, seconds = (float((found[part] or "0").replace(",", ".")) for part in "dms")
    fraction_before_end = (found["m"] and degrees % 1) or (found["s"] and minutes % 1)
    if minutes >= 60 or seconds > 60 or fraction_before_end:
        raise ValueError(cell)
    side = found["before"] or found["after"]
    negative = found["sign"] == "-" or side in _WEST or _NORTH_SOUTH.get(side) == -1
    axis = "" if not side else "latitude" if side in _NORTH_SOUTH else "longitude"
    return Angle((degrees + minutes / 60 + seconds / 3600) * (-1 if negative else 1), axis)


def from_two_cells(latitude: Cell, longitude: Cell) -> Place:
    try:
        return _ordered(read_angle(latitude), read_angle(longitude))
    except ValueError:
        raise RowFault("bad_position", value=f"{latitude}, {longitude}") from None


def from_one_cell(cell: Cell, *, longitude_first: bool = False) -> Place:
    text = str(cell)
    if is_geometry_text(text):
        return from_shape(shape_in(text))
    pair = tidy(text.replace("º", "°")).removeprefix("geo:").strip("()[] ")
    if len(pair) <= MAX_TEXT_LENGTH:
        parts = pair.split()
        # ODK and KoboToolbox add the altitude and the accuracy.
        if len(parts) in (3, 4) and all(re.fullmatch(r"-?\d+\.\d+", part) for part in parts[:2]):
            pair = " ".join(parts[:2])
        for separator in (r"\s*[;/|]\s*", r",\s+", r"\s+", r",", r"(?<=[NSns])"):
            readings = set()
            for gap in re.finditer(separator, pair):
                try:
                    first, second = read_angle(pair[: gap.start()]), read_angle(pair[gap.end() :])
                    angles = (second, first) if longitude_first else (first, second)
                    readings.add(_ordered(*angles)[:2])
                except ValueError:
                    continue
            # "37,5" is one number, not latitude 37 and longitude 5.
            if len(readings) == 1 and not re.fullmatch(r"-?\d+,\d+", pair):
                return Place(*readings.pop())
    raise RowFault("bad_position", value=text)


def is_geometry_text(text: str) -> bool:
    """Whether it is WKT, GeoJSON or an ODK geoshape, none of which can be anything else."""
    is_json = text[:1] == "{" and '"coordinates"' in text
    return is_json or bool(_WKT_START.match(text) or _GEOSHAPE.match(text))


def from_geometry(geometry: object, convert: Conversion | None = None) -> Place | None:
    match geometry:
        case None | {"coordinates": [] | None}:
            return None
        case {"type": "Point", "coordinates": [int() | float() as x, int() | float() as y, *_]} if (
            not convert
        ):
            return Place(float(y), float(x))
    outline = shape_of(geometry)
    return from_shape(convert(outline) if convert else outline)


def shape_of(geometry: Any) -> BaseGeometry:
    try:
        return _flat(geometry if isinstance(geometry, BaseGeometry) else shape(geometry))
    except (shapely.errors.ShapelyError, ValueError, TypeError, LookupError, AttributeError):
        raise RowFault("bad_geometry") from None


def from_shape(outline: Any) -> Place:
    if outline.geom_type in ("GeometryCollection", "MultiPoint") and len(outline.geoms) == 1:
        outline = outline.geoms[0]
    # A footprint often comes with a point for its label.
    if outline.geom_type == "GeometryCollection":
        parts = shapely.get_parts(shapely.get_parts(outline))
        if areas := [part for part in parts if part.geom_type == "Polygon"]:
            outline = shapely.MultiPolygon(areas) if areas[1:] else areas[0]
    if outline.is_empty:
        raise RowFault("bad_geometry")
    if outline.geom_type == "Point":
        return Place(outline.y, outline.x)
    if outline.geom_type not in ("Polygon", "MultiPolygon"):
        raise RowFault("not_a_building", value=outline.geom_type)
    west, south, east, north = outline.bounds
    if max(map(abs, outline.bounds)) > 180:
        return Place(north, east)
    if distance_km((south, west), (north, east)) > MAX_BUILDING_KM:
        raise RowFault("too_wide", limit=MAX_BUILDING_KM)
    # The centre of an L or of a courtyard lies outside the building.
    point = outline.centroid
    if outline.is_valid and not outline.contains(point):
        point = outline.representative_point()
    if point.is_empty:
        raise RowFault("bad_geometry")
    return Place(point.y, point.x, as_geojson(outline))


def as_geojson(outline: BaseGeometry) -> dict[str, Any]:
    geometry: dict[str, Any] = json.loads(shapely.to_geojson(shapely.orient_polygons(outline)))
    return geometry


def with_axes_swapped(outline: BaseGeometry) -> BaseGeometry:
    return shapely.transform(outline, lambda points: points[:, ::-1])


def swapped(place: Place) -> Place:
    footprint = place.footprint and as_geojson(with_axes_swapped(shape(place.footprint)))
    return Place(place.longitude, place.latitude, footprint)


def check_range(latitude: float, longitude: float) -> None:
    if latitude == longitude == 0:
        raise RowFault("zero_position")
    if abs(latitude) <= 90 and abs(longitude) <= 180:
        return
    value = shown(latitude, longitude)
    if max(abs(latitude), abs(longitude)) >= PROJECTED_FROM:
        raise RowFault("projected", value=value)
    fits_turned = abs(latitude) <= 180 and abs(longitude) <= 90
    raise RowFault("swapped" if fits_turned else "out_of_range", value=value)


def shown(latitude: float, longitude: float) -> str:
    return f"{latitude:.10g}, {longitude:.10g}"


def _ordered(first: Angle, second: Angle) -> Place:
    if first.axis and first.axis == second.axis:
        raise ValueError(first.axis)
    if first.axis == "longitude" or second.axis == "latitude":
        first, second = second, first
    return Place(first.degrees, second.degrees)


def shape_in(text: str) -> BaseGeometry:
    try:
        if _GEOSHAPE.match(text):
            return _geoshape(text)
        if text[0] == "{":
            return shape_of(json.loads(text))
        return _flat(shapely.from_wkt(_WKT_START.sub("", text, count=1)))
    except (shapely.errors.ShapelyError, ValueError, RecursionError):
        raise RowFault("bad_geometry") from None


def _geoshape(text: str) -> BaseGeometry:
    """Each corner is latitude, longitude, altitude and accuracy. An open one is a geotrace."""
    corners = [part.split()[:2] for part in text.strip("; ").split(";")]
    points = [(float(longitude), float(latitude)) for latitude, longitude in corners]
    return _flat(shapely.Polygon(points) if points[0] == points[-1] else shapely.LineString(points))


def _flat(outline: BaseGeometry) -> BaseGeometry:
    if outline.is_empty or not (abs(shapely.get_coordinates(outline)) < 1e15).all():
        raise ValueError("no coordinates")
    return shapely.force_2d(outline)
