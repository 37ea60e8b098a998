"""Esri JSON. GDAL would hold the whole file and follow its pages, so it gets only shapes."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import orjson

from inspections.imports.readers import layers
from inspections.imports.readers.archives import Scratch
from inspections.imports.readers.cells import Row, clean

_SYSTEM = re.compile(r'"spatialReference"\s*:\s*(\{[^{}]*\})')
_FIELDS = b'[{"name": "row", "type": "esriFieldTypeInteger"}]'
_SHAPE_KEYS = ("x", "y", "rings", "paths", "points")


def is_feature(feature: object) -> bool:
    if not isinstance(feature, dict) or "properties" in feature:
        return False
    geometry = feature.get("geometry")
    return "attributes" in feature or (isinstance(geometry, dict) and "type" not in geometry)


def as_geojson(feature: Any) -> Any:
    """Its geometry stays Esri's, until `with_shapes`."""
    if not isinstance(feature, dict):
        return feature
    return {"properties": feature.get("attributes"), "geometry": feature.get("geometry")}


def stated_system(text: str) -> str | None:
    with suppress(orjson.JSONDecodeError):
        stated = orjson.loads(found[1]) if (found := _SYSTEM.search(text)) else {}
        system = stated.get("latestWkid") or stated.get("wkid") or stated.get("wkt")
        return str(clean(system)) if system else None
    return None


def with_shapes(rows: Iterator[Row], scratch: Scratch) -> Iterator[Row]:
    batch: list[Row] = []
    features: list[bytes] = []
    size_bytes = 0
    for row in rows:
        geometry, row.geometry = row.geometry, None
        if _is_given(geometry):
            row.geometry = layers.DAMAGED
            feature = {"attributes": {"row": len(batch)}, "geometry": _plain(geometry)}
            with suppress(orjson.JSONEncodeError):
                features.append(orjson.dumps(feature))
                size_bytes += len(features[-1])
        batch.append(row)
        size_bytes += sum(len(str(cell)) for cell in row.cells.values())
        # GDAL's parser takes many times the text's size.
        if len(batch) == layers.BATCH_FEATURES or size_bytes > layers.BATCH_BYTES / 8:
            yield from _decoded(batch, features, scratch)
            batch, features, size_bytes = [], [], 0
    yield from _decoded(batch, features, scratch)


def _is_given(geometry: Any) -> bool:
    if isinstance(geometry, dict):
        return bool(geometry) and geometry.get("x", 0) not in (None, "NaN")
    return geometry is not None


def _plain(geometry: Any) -> dict[str, Any]:
    given = geometry if isinstance(geometry, dict) else {}
    plain = {key: given[key] for key in _SHAPE_KEYS if key in given}
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        plain |= {axis: float(plain[axis]) for axis in "xy"}
    with suppress(KeyError, TypeError, IndexError):
        plain["rings"] = [r if r[0] == r[-1] else [*r, r[0]] for r in plain["rings"]]
    return plain


def _decoded(batch: list[Row], features: list[bytes], scratch: Scratch) -> list[Row]:
    if features:
        path = scratch.path("shapes.json")
        content = b'{"fields": %s, "features": [%s]}' % (_FIELDS, b",".join(features))
        path.write_bytes(content)
        found = layers.read_batch(f"ESRIJSON:{path}")
        for index, shape in zip(found.columns["row"], found.shapes, strict=True):
            batch[index].geometry = layers.DAMAGED if shape is None else shape
    return batch
