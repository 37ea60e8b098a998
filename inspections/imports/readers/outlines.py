"""Districts, from the polygons of a GIS file."""

import re
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from inspections.imports.readers import coordinates, limits
from inspections.imports.readers.cells import Row, text_of
from inspections.imports.readers.coordinates import Conversion
from inspections.imports.readers.messages import FileFault, RowFault, RowNote, listed, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.projection import conversion_for
from inspections.imports.readers.tables import Table, check_size
from inspections.imports.readers.vocabulary import meanings, words_of
from inspections.lib.text import fold

# Nominatim's name for a place, followed by those of the regions that hold it.
DISPLAY_NAME = "display_name"
PAIRS_AT_ONCE = 2_000_000
_NAME_WORD = re.compile(r"name|^(nom|nome|nombre|nama|adi?|adm\d)$|名")


@dataclass
class Outlines:
    name_column: str
    rows: int = 0
    shapes: dict[str, BaseGeometry] = field(default_factory=dict)
    notes: list[RowNote] = field(default_factory=list)


def read_outlines(table: Table, options: ImportOptions) -> Outlines:
    if not table.has_features:
        raise FileFault("districts_need_geojson")
    check_size(table.size_bytes, limits.MAX_DISTRICT_FILE_BYTES)
    found = Outlines(_name_column(table, options.columns.get("name")))
    convert = conversion_for(table, options, (row.geometry for row in table.sample))
    spellings: dict[str, str] = {}
    for row in table.rows:
        found.rows += 1
        if found.rows > 5 * limits.MAX_DISTRICTS:
            raise FileFault("too_many_districts", limit=limits.MAX_DISTRICTS)
        try:
            outline = _area(row, convert, swap=options.coordinates == "swap")
            name = _name(row, found.name_column)
            name = spellings.setdefault(fold(name), name)
            if name in found.shapes:
                _check_crossings(outline, found.shapes[name])
        except RowFault as fault:
            found.notes.append(RowNote(row.number, True, fault.note))
            continue
        if name in found.shapes:
            outline = _polygons(shapely.union(found.shapes[name], outline))
            found.notes.append(RowNote(row.number, False, note("joined", value=name)))
        found.shapes[name] = outline
    projected = [item.note for item in found.notes if item.note.code == "projected"]
    if projected and not found.shapes:
        raise FileFault("all_projected", option="crs", value=projected[0].params["value"])
    return found


def _name_column(table: Table, chosen: str | None) -> str:
    if chosen and chosen not in table.columns:
        raise FileFault(
            "no_such_column", option="columns", name=chosen, names=listed(table.columns)
        )

    def name_score(column: str) -> tuple[bool, int, bool, int]:
        """Every district has the same province, so the name is the text that varies most."""
        texts = {str(row.cells[column]) for row in table.sample if column in row.cells}
        ranks = [rank for name, rank in meanings(column).items() if name in ("name", "district")]
        is_named = bool(ranks) or any(map(_NAME_WORD.search, words_of(column)))
        worded = sum(any(letter.isalpha() for letter in text) for text in texts)
        return is_named, worded, bool(ranks), -min(ranks, default=0)

    best = chosen or max(table.columns, key=name_score, default="")
    if not chosen and not (best and any(name_score(best)[:2])):
        raise FileFault("no_name_column", option="columns", names=listed(table.columns))
    return best


def _name(row: Row, column: str) -> str:
    name = text_of(row.cells.get(column, ""))
    name = " ".join((name.partition(",")[0] if column == DISPLAY_NAME else name).split())
    if not name:
        raise RowFault("no_name")
    return name[: limits.MAX_NAME_LENGTH]


def _area(row: Row, convert: Conversion | None, *, swap: bool) -> BaseGeometry:
    if row.geometry is None:
        raise RowFault("not_an_area")
    outline = coordinates.shape_of(row.geometry)
    if convert:
        outline = convert(outline)
    elif swap:
        outline = coordinates.with_axes_swapped(outline)
    west, south, east, north = outline.bounds
    coordinates.check_range(max(south, north, key=abs), max(west, east, key=abs))
    if not (outline.geom_type.endswith("Polygon") and outline.is_valid):
        _check_crossings(outline, outline)
    area = _polygons(shapely.union_all(shapely.get_parts(_polygons(shapely.make_valid(outline)))))
    if area.is_empty:
        raise RowFault("not_an_area")
    return area


def _polygons(outline: BaseGeometry) -> BaseGeometry:
    """Mending or joining can leave a sliver as a line."""
    parts = shapely.get_parts(shapely.get_parts(outline))
    polygons = [part for part in parts if part.geom_type == "Polygon" and not part.is_empty]
    return polygons[0] if len(polygons) == 1 else shapely.MultiPolygon(polygons)


def _check_crossings(one: BaseGeometry, other: BaseGeometry) -> None:
    """Mending or joining outlines takes memory for each crossing, and n sides can have n²."""
    sides, others = _sides(one), shapely.STRtree(_sides(other))
    step = max(1, PAIRS_AT_ONCE // max(1, len(others)))
    crossings = 0
    for start in range(0, len(sides), step):
        crossings += others.query(sides[start : start + step], "crosses").shape[1]
        if crossings > limits.MAX_CROSSINGS * (2 if one is other else 1):
            raise RowFault("tangled", limit=limits.MAX_CROSSINGS)


def _sides(outline: BaseGeometry) -> Any:
    parts = shapely.get_parts(shapely.get_parts(outline))
    lines = np.concatenate([shapely.get_rings(parts), parts[shapely.get_dimensions(parts) == 1]])
    corners, line = shapely.get_coordinates(lines, return_index=True)
    return shapely.linestrings(np.stack([corners[:-1], corners[1:]], 1)[line[:-1] == line[1:]])
