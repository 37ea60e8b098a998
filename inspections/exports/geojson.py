"""GeoJSON, as RFC 7946 has it."""

from collections.abc import Iterator
from typing import Any
from zoneinfo import ZoneInfo

import orjson

from inspections.core.privacy import Hidden
from inspections.exports.columns import COLUMNS, attribute_column
from inspections.exports.rows import Row, batches
from inspections.models.buildings import BuildingQuerySet


def geojson_pieces(
    buildings: BuildingQuerySet, zone: ZoneInfo, *, footprints: bool, hidden: Hidden
) -> Iterator[bytes]:
    """Stream GeoJSON: points unless `footprints` are asked for, so that QGIS sees one layer."""
    yield b'{"type":"FeatureCollection","features":['
    separator = b"\n"
    for batch in batches(buildings, zone, *["footprint"] * footprints, hidden=hidden):
        yield separator + b",\n".join(orjson.dumps(feature_of(row)) for row in batch)
        separator = b",\n"
    yield b"\n]}\n"


def feature_of(row: Row) -> dict[str, Any]:
    attributes, *footprint = row[len(COLUMNS) :]
    properties = {name: None if v == "" else v for name, v in zip(COLUMNS, row, strict=False)}
    properties |= {attribute_column(key): value for key, value in attributes.items()}
    geometry = footprint[0] if footprint else None
    if geometry is None and properties["latitude"] is not None:
        position = [properties["longitude"], properties["latitude"]]
        geometry = {"type": "Point", "coordinates": position}
    return {"type": "Feature", "geometry": geometry, "properties": properties}
