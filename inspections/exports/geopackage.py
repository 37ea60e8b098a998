"""GeoPackage, with the style that QGIS applies on opening it.

It is a database, so it is built in a temporary folder before any of it is sent.
"""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import shapely
from pyogrio.raw import write
from shapely.geometry import shape

from inspections.core.privacy import Hidden
from inspections.exports.rows import Row, as_text, distinct, table, type_of
from inspections.exports.styles import qgis_style
from inspections.models.buildings import BuildingQuerySet

PIECE_BYTES = 2**18
# The GDAL of a long-term QGIS warns of later versions.
VERSION = "1.2"
_GEOMETRY = "geom"
_GDAL_UTC = 100
_DTYPES = {int: np.int64, float: np.float64, bool: np.bool_}


def geopackage_pieces(
    buildings: BuildingQuerySet, zone: ZoneInfo, *, footprints: bool, hidden: Hidden
) -> Iterator[bytes]:
    """The layer `buildings` has every building as a point, and `footprints` the known outlines."""
    with TemporaryDirectory(prefix="quaketag-export-") as folder:
        path = Path(folder, "buildings.gpkg")
        _write_layer(path, "buildings", buildings, zone, hidden)
        if footprints:
            outlined = buildings.exclude(footprint__isnull=True)
            _write_layer(path, "footprints", outlined, zone, hidden)
        _write_styles(path, ["buildings", *["footprints"] * footprints])
        with path.open("rb") as file:
            while piece := file.read(PIECE_BYTES):
                yield piece


def _write_layer(
    path: Path, layer: str, buildings: BuildingQuerySet, zone: ZoneInfo, hidden: Hidden
) -> None:
    areas = layer == "footprints"
    header, batches = table(buildings, zone, *["footprint"] * areas, hidden=hidden)
    names = distinct(header, ("fid", _GEOMETRY))
    # The first is empty, so that the layer exists even if no building does.
    for number, batch in enumerate(chain([[]], batches)):
        columns = [
            _column([row[i] for row in batch], type_of(name)) for i, name in enumerate(header)
        ]
        write(
            str(path),
            _outlines(batch) if areas else _points(batch, header),
            [values for values, _nulls in columns],
            names,
            field_mask=[nulls for _values, nulls in columns],
            layer=layer,
            driver="GPKG",
            geometry_type="MultiPolygon" if areas else "Point",
            promote_to_multi=areas,
            crs="EPSG:4326",
            append=number > 0,
            dataset_options={"VERSION": VERSION},
            layer_options={"GEOMETRY_NAME": _GEOMETRY},
        )


def _column(values: list[Any], kind: type) -> tuple[Any, Any]:
    """The values, and which of them are null."""
    if kind is str:
        return np.array([as_text(value) or None for value in values], dtype=object), None
    nulls = np.array([value is None for value in values], dtype=bool)
    return np.array([value or 0 for value in values], dtype=_DTYPES[kind]), nulls


def _points(batch: list[Row], header: list[str]) -> Any:
    x, y = (
        np.array([row[index] for row in batch], dtype=float)
        for index in map(header.index, ("longitude", "latitude"))
    )
    return np.where(np.isnan(x), np.array(None), shapely.to_wkb(shapely.points(x, y)))


def _outlines(batch: list[Row]) -> Any:
    return np.array([row[-1] and shape(row[-1]).wkb for row in batch], dtype=object)


def _write_styles(path: Path, layers: Sequence[str]) -> None:
    """QGIS looks for a row by these columns, and an empty text is not null to it."""
    rows = [
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": layer,
            "f_geometry_column": _GEOMETRY,
            "styleName": "tags",
            "styleQML": qgis_style(areas=layer == "footprints"),
            "styleSLD": "",
            "useAsDefault": True,
            "description": "",
            "owner": "",
            "ui": "",
            "update_time": np.datetime64("now", "ms"),
        }
        for layer in layers
    ]
    columns = [
        np.array([row[name] for row in rows], dtype=object if isinstance(first, str) else None)
        for name, first in rows[0].items()
    ]
    write(
        str(path),
        None,
        columns,
        list(rows[0]),
        layer="layer_styles",
        driver="GPKG",
        layer_options={"FID": "id"},
        gdal_tz_offsets={"update_time": np.full(len(rows), _GDAL_UTC)},
    )
