"""GeoJSON and Esri JSON, read a feature at a time."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO, Any

import ijson
import numpy as np

from inspections.imports.readers import esri, limits
from inspections.imports.readers.archives import Scratch
from inspections.imports.readers.cells import Cell, Row, clean
from inspections.imports.readers.decoding import as_text
from inspections.imports.readers.layers import Layer
from inspections.imports.readers.messages import FileFault, note

HEAD_LENGTH = 2**18
TAIL_BYTES = 2**16

_CRS = re.compile(r'"crs"\s*:\s*\{[^}]{0,200}?(EPSG|ESRI)[^}]{0,30}?(\d{4,6})\s*["}]', re.I)
_ESCAPE = re.compile(rb"\\.", re.S)
_NAN = re.compile(b"NaN")
_STEP = np.zeros(256, np.int8)
_STEP[list(b"[{")], _STEP[list(b"]}")] = 1, -1


class _Guarded:
    """Hands text to the parser as UTF-8, once its nesting and size are known to be bearable."""

    def __init__(self, text: IO[str]) -> None:
        self.text = text
        self.features = self.feature_bytes = self.depth = self.quotes = 0
        self.open_escape = b""

    def read(self, size: int) -> bytes:
        if not size:
            return b""
        text = self.text.read(size)
        while text[-1:] in ("N", "a") and len(text) < size + 2 and (more := self.text.read(1)):
            text += more
        # GeoJSON sequences put a record separator before each feature.
        chunk = text.replace("\x1e", " ").encode(errors="replace")
        self.feature_bytes += len(chunk)
        if self.feature_bytes > limits.MAX_FEATURE_BYTES:
            limit = limits.MAX_FEATURE_BYTES // limits.MIB
            raise FileFault("feature_too_large", row=self.features + 1, limit=limit)
        plain = _ESCAPE.sub(b"__", self.open_escape + chunk)[len(self.open_escape) :]
        self.open_escape = b"\\" if plain.endswith(b"\\") else b""
        if plain:
            codes = np.frombuffer(plain, np.uint8)
            quotes = (self.quotes + np.cumsum(codes == ord('"'))) % 2
            depths = self.depth + np.cumsum(_STEP[codes] * (1 - quotes))
            if depths.max() > limits.MAX_NESTING:
                raise FileFault("too_deep", limit=limits.MAX_NESTING)
            self.quotes, self.depth = int(quotes[-1]), int(depths[-1])
            # Python writes a missing number as NaN, which is not JSON.
            return _NAN.sub(lambda nan: nan[0] if quotes[nan.start()] else b"null", chunk)
        return chunk


def json_layer(file: IO[bytes], encoding: str, scratch: Scratch) -> Layer:
    """Read rows from a collection, a bare list of features, one feature, or one a line."""
    file.seek(max(0, file.seek(0, 2) - TAIL_BYTES))
    tail = file.read().decode("ascii", "ignore")
    with as_text(file, encoding) as text:
        head = text.read(HEAD_LENGTH).lstrip()
    ends = head + tail
    in_collection = re.search(r'"features"\s*:\s*\[', head)
    path = "item" if head[:1] == "[" else "features.item" if in_collection else ""
    features = _features(file, encoding, path)
    first = list(islice(features, 1))
    features = chain(first, features)
    if first and esri.is_feature(first[0]):
        rows = (_row(number, esri.as_geojson(f)) for number, f in enumerate(features, 1))
        layer = Layer("esri_json", esri.with_shapes(rows, scratch), esri.stated_system(ends))
        # Every feature names every field, but a row leaves out those that are null.
        if isinstance(fields := first[0].get("attributes"), dict):
            layer.columns = [name for name, _ in _flattened(dict.fromkeys(fields, 0), "")]
    else:
        crs = _CRS.search(ends)
        rows = (_row(number, feature) for number, feature in enumerate(features, 1))
        layer = Layer("geojson", rows, f"{crs[1]}:{crs[2]}" if crs else None)
    if re.search(r'"exceededTransferLimit"\s*:\s*true', ends):
        layer.notices.append(note("part_of_service"))
    return layer


def _features(file: IO[bytes], encoding: str, path: str) -> Iterator[Any]:
    with as_text(file, encoding) as text:
        source = _Guarded(text)
        try:
            for feature in ijson.items(source, path, use_float=True, multiple_values=True):
                source.features += 1
                source.feature_bytes = 0
                if not path and not _is_feature(feature) and source.features == 1:
                    raise FileFault("not_geojson")
                yield feature
        except (ijson.JSONError, ValueError, OverflowError):
            raise FileFault("bad_json", row=source.features) from None


def _is_feature(feature: object) -> bool:
    return isinstance(feature, dict) and ("geometry" in feature or "properties" in feature)


def _row(number: int, feature: Any) -> Row:
    if not _is_feature(feature):
        return Row(number, {}, fault=note("not_a_feature"))
    properties = feature.get("properties")
    cells = dict(_flattened(properties, "")) if isinstance(properties, dict) else {}
    if (feature_id := clean(feature.get("id"))) != "":
        cells.setdefault("id", feature_id)
    if len(cells) > limits.MAX_COLUMNS:
        raise FileFault("too_many_columns", row=number, limit=limits.MAX_COLUMNS)
    return Row(number, cells, feature.get("geometry"))


def _flattened(properties: dict[str, Any], prefix: str) -> Iterator[tuple[str, Cell]]:
    for key, value in properties.items():
        name = f"{prefix}{clean(key)}"[: limits.MAX_NAME_LENGTH]
        if isinstance(value, dict):
            yield from _flattened(value, f"{name}.")
        elif (cell := clean(value)) != "":
            yield name or "_", cell
