"""From a file's coordinate system to WGS 84. PROJ uses no network and opens no named file."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from inspections.imports.readers import coordinates
from inspections.imports.readers.coordinates import Conversion
from inspections.imports.readers.messages import FileFault, RowFault, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.tables import Table

WGS84 = "EPSG:4326"
WGS84_RADIUS_M = 6378137
# A country often uses one zone well beyond its edge.
MARGIN_DEG = 6

_CODE = re.compile(r"(?:urn:ogc:def:crs:)?(?:(EPSG|ESRI)[: ]*(?:[\d.]*:)?)?(\d{4,6})", re.I)
_OWN_CODE = re.compile(r'(?:AUTHORITY|ID)\["(EPSG|ESRI)",\s*"?(\d{4,6})"?\]\s*\]\Z')
_WKT = re.compile(r"(?:PROJCS|GEOGCS|COMPD_CS|(?:PROJ|GEOG|GEOD|COMPOUND|BOUND)CRS)\s*\[", re.I)
# Each of these can carry the name of a grid or an init file, or a PROJ string that does.
_REFERENCE = re.compile(r'EXTENSION|FILE|REMARK|GEOIDMODEL|"PROJ[ 4-]|[=\\]', re.I)


def conversion_for(
    table: Table, options: ImportOptions, sample: Iterable[object], *, by_x_and_y: bool = False
) -> Conversion | None:
    """None for WGS 84. The `sample` of geometries shows whether the system fits.

    The conversion also does the swap that `options` asks for. `by_x_and_y` is for columns so
    headed, which a surveyor in Japan or Türkiye fills with north and east.
    """
    stated = options.crs or table.crs
    if not stated or stated.upper() == WGS84:
        return None
    # PROJ takes 20 MiB, which most imports never need.
    import pyproj

    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    name = options.crs or table.crs_name
    try:
        system = _system(stated.strip()).to_2d()
        if not (system.is_projected or system.is_geographic):
            raise ValueError(stated)
        to_degrees = pyproj.Transformer.from_crs(system, WGS84, always_xy=True).transform
    except (pyproj.exceptions.ProjError, ValueError):
        raise FileFault("unknown_crs", option="crs", value=name) from None
    if system.ellipsoid.semi_major_metre != WGS84_RADIUS_M:
        try:
            pyproj.Transformer.from_crs(system, WGS84, allow_ballpark=False)
        except pyproj.exceptions.ProjError:
            table.notices.append(note("rough_datum", crs=name))
    if system.is_projected and len(points := _points(sample)):
        _check_fit(system, to_degrees, points, options, name, by_x_and_y=by_x_and_y)
    swaps = options.coordinates == "swap"

    def move(points: Any) -> Any:
        if not points.any():
            raise RowFault("zero_position")
        moved = np.column_stack(to_degrees(*(points.T[::-1] if swaps else points.T)))
        if not np.isfinite(moved).all():
            raise RowFault("out_of_range", value=coordinates.shown(*points[0, ::-1]))
        return moved

    def convert(outline: BaseGeometry) -> BaseGeometry:
        return shapely.transform(outline, move)

    return convert


def _system(stated: str) -> Any:
    import pyproj

    if code := _CODE.fullmatch(stated) or _OWN_CODE.search(stated):
        # Esri's files give a bare number for their own codes too.
        for authority in [code[1].upper()] if code[1] == "ESRI" else ["EPSG", "ESRI"]:
            with suppress(pyproj.exceptions.CRSError):
                return pyproj.CRS.from_authority(authority, code[2])
    if not _WKT.match(stated) or _REFERENCE.search(stated):
        raise ValueError(stated)
    system = pyproj.CRS.from_wkt(stated)
    # Only the registry's entry says where the system is used.
    known = system.to_authority(min_confidence=90)
    return pyproj.CRS.from_authority(*known) if known and not system.is_bound else system


def _points(sample: Iterable[object]) -> Any:
    """A corner of each geometry that can be read, but not 0, 0."""
    corners = []
    for geometry in sample:
        with suppress(RowFault):
            corners.append(shapely.get_coordinates(coordinates.shape_of(geometry))[0])
    return np.array([corner for corner in corners if corner.any()])


def _check_fit(
    system: Any,
    to_degrees: Any,
    points: Any,
    options: ImportOptions,
    name: str | None,
    *,
    by_x_and_y: bool,
) -> None:
    def fits(x: Any, y: Any) -> bool:
        longitude, latitude = to_degrees(x, y)
        inside = np.isfinite(longitude) & np.isfinite(latitude)
        if area := system.area_of_use:
            width = (area.east - area.west) % 360 or 360
            east_of_edge = (np.where(inside, longitude, 0) - area.west + MARGIN_DEG) % 360
            inside &= east_of_edge <= width + 2 * MARGIN_DEG
            inside &= (area.south - MARGIN_DEG <= latitude) & (latitude <= area.north + MARGIN_DEG)
        return bool(inside.mean() >= 0.5)

    x, y = points.T[::-1] if options.coordinates == "swap" else points.T
    value = f"{points[0, 0]:.10g}, {points[0, 1]:.10g}"
    if abs(points).max() <= 180 and not options.coordinates:
        raise FileFault("not_in_crs", option="crs", value=value, crs=name)
    x_is_north = by_x_and_y and system.axis_info[0].direction == "north"
    if not options.coordinates and fits(y, x) and (x_is_north or not fits(x, y)):
        raise FileFault("which_axis", option="coordinates", value=value, crs=name)
    if not fits(x, y):
        raise FileFault("not_in_crs", option="crs", value=value, crs=name)
