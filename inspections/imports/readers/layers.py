"""What the readers of GIS files share: a layer, the choice of one, and reading through GDAL.

GDAL chooses a driver by a file's content, and some drivers follow references. So it is given only
files in our own folder, whose content has been checked or which we have written.
"""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from inspections.imports.readers import limits
from inspections.imports.readers.cells import Cell, Row, clean
from inspections.imports.readers.messages import FileFault, Note, listed
from inspections.lib.text import fold

BATCH_FEATURES = 2000
BATCH_BYTES = 4 * limits.MIB
# Stands for a geometry that is there but cannot be read.
DAMAGED = {"type": "damaged"}

# GDAL remarks on what it mends, such as a ring that is not closed, and pyogrio on heights.
warnings.filterwarnings("ignore", module=r"pyogrio\.")


@dataclass
class Progress:
    share: float = 0


@dataclass
class Layer:
    """`names` are those of all the file's layers. `crs` is a code or a WKT definition."""

    format: str
    rows: Iterator[Row]
    crs: str | None = None
    columns: list[str] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    notices: list[Note] = field(default_factory=list)
    encoding: str | None = None
    size_bytes: int = 0
    progress: Progress | None = None


@dataclass
class Batch:
    ids: list[int]
    shapes: list[object]
    columns: dict[str, list[Any]]

    def rows(self, first: int, decode: Callable[[str], str] = str) -> Iterator[Row]:
        names = column_names(map(decode, self.columns))
        for number, (shape, *values) in enumerate(
            zip(self.shapes, *self.columns.values(), strict=True), first
        ):
            cells: dict[str, Cell] = {}
            for name, value in zip(names, values, strict=True):
                if value is not None and not isinstance(value, bytes):
                    cell = clean(decode(value) if isinstance(value, str) else value)
                    if cell != "":
                        cells[name] = cell
            yield Row(number, cells, shape)


def choose_layer(names: list[str], chosen: str | None) -> str:
    """Parcels would pass for buildings, so a choice among several layers is never guessed."""
    if not chosen and len(names) == 1:
        return names[0]
    if not chosen:
        raise FileFault("which_layer", option="layer", choices=names, names=listed(names))
    if chosen in names:
        return chosen
    stems = {name: (name, name.rpartition("/")[2].rpartition(".")[0]) for name in names}
    found = [name for name in names if fold(chosen) in map(fold, stems[name])]
    if len(found) != 1:
        shown = listed(names)
        raise FileFault("no_such_layer", option="layer", choices=names, name=chosen, names=shown)
    return found[0]


def column_names(headings: Iterator[str]) -> list[str]:
    names: list[str] = []
    for heading in headings:
        name = str(clean(heading))[: limits.MAX_NAME_LENGTH] or "_"
        names.append(f"{name} ({len(names) + 1})" if name in names else name)
    return names


def check_counts(features: int, columns: int) -> None:
    if features > limits.MAX_ROWS:
        raise FileFault("too_many_rows", limit=limits.MAX_ROWS)
    if columns > limits.MAX_COLUMNS:
        raise FileFault("too_many_columns", row=1, limit=limits.MAX_COLUMNS)


def batch_length(sizes_bytes: Sequence[int], first_row: int) -> int:
    """How many of the next features can be held at once."""
    if sizes_bytes[0] > limits.MAX_FEATURE_BYTES:
        limit = limits.MAX_FEATURE_BYTES // limits.MIB
        raise FileFault("feature_too_large", row=first_row, limit=limit)
    fitting = np.cumsum(sizes_bytes) <= min(BATCH_BYTES, limits.MAX_FEATURE_BYTES)
    return max(1, int(fitting.sum()))


def read_batch(source: str, encoding: str | None = None, **which: object) -> Batch:
    meta, ids, geometries, arrays = _read(source, encoding=encoding, **which)
    columns = {}
    for name, stated, array in zip(meta["fields"], meta["dtypes"], arrays, strict=True):
        values = columns[name] = array.tolist()
        # A column that has a blank comes as floats, which lose the last digits of a long id.
        if stated == "int64" != array.dtype and (large := np.flatnonzero(abs(array) >= 2**53)).size:
            exact = _read(source, encoding=encoding, fids=ids[large], columns=[name])[3][0]
            for index, value in zip(large, exact.tolist(), strict=True):
                values[index] = value
        elif stated == "bool":
            columns[name] = [None if np.isnan(value) else bool(value) for value in values]
        elif array.dtype == "float32":
            columns[name] = [float(str(value)) for value in array]
    if geometries is None:
        return Batch(ids.tolist(), [None] * len(ids), columns)
    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(geometries, on_invalid="fix")
    damaged = shapely.is_missing(shapes) & geometries.astype(bool)
    shapes[shapely.is_empty(shapes)] = None
    shapes[damaged] = DAMAGED
    return Batch(ids.tolist(), shapes.tolist(), columns)


def _read(source: str, **which: object) -> Any:
    # GDAL takes 40 MiB, which an import of a spreadsheet never needs.
    from pyogrio import raw

    try:
        return raw.read(source, force_2d=True, return_fids=True, datetime_as_string=True, **which)
    except MemoryError:
        raise
    except Exception as error:
        # pyogrio's errors for a damaged file share no class.
        raise FileFault("bad_layer") from error
