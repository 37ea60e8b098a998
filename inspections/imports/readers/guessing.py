"""Which column holds what, from its name and its values."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from inspections.exports.columns import DETAIL_COLUMNS, ID_COLUMN
from inspections.imports.readers.cells import Cell, is_placeholder
from inspections.imports.readers.coordinates import from_one_cell, is_geometry_text, read_angle
from inspections.imports.readers.messages import FileFault, RowFault, listed, note
from inspections.imports.readers.numbers import read_small_number
from inspections.imports.readers.options import FIELDS, ImportOptions
from inspections.imports.readers.tables import Table
from inspections.imports.readers.uses import use_named
from inspections.imports.readers.vocabulary import WEAK, axes, meanings
from inspections.lib.text import fold

POSITION_FIELDS = ("latitude", "longitude", "position")
VALUES_TRIED = 100

_PRECISE = re.compile(r"\d[.,]\d{4}|[°º度]")
_STREET = re.compile(
    r"\b(street|st|road|rd|avenue|ave|lane|sokak|sok|sk|cad|caddesi|cd|mah|via|viale|piazza|calle"
    r"|avenida|av|rua|rue|jalan|jl|marg|οδοσ|ул)\b|strasse|丁目|番地|[路街].*[号號]"
)


@dataclass(frozen=True)
class Mapping:
    columns: dict[str, str]
    # Whether the file is one of our exports.
    is_own: bool = False
    # Whether only their values suggest the coordinates, so that their order is in doubt.
    unlabelled: bool = False
    # Other columns that may reveal a hospital, school or shelter, as OpenStreetMap's amenity does.
    more_uses: tuple[str, ...] = ()


def map_columns(table: Table, options: ImportOptions) -> Mapping:
    """The user's choices, and a guess for the rest."""
    chosen = {str(field): _column(table, name) for field, name in options.columns.items()}
    taken = [name for name in chosen.values() if name]
    if twice := next((name for name in taken if taken.count(name) > 1), None):
        raise FileFault("column_twice", option="columns", name=twice)
    values = {
        name: [r.cells[name] for r in table.sample if not is_placeholder(r.cells.get(name, "-"))]
        for name in table.columns
        if name not in taken
    }
    is_own = ID_COLUMN in table.columns
    unlabelled = False
    if is_own:
        # A GeoJSON sample shows no trace of a property that is null throughout.
        present = DETAIL_COLUMNS if table.has_features else values
        guess = {name: name for name in DETAIL_COLUMNS if name in present}
    else:
        guess = _by_name(values, settled=set(chosen))
        if len((guess | chosen).keys() & {"latitude", "longitude"}) == 1:
            guess = {f: name for f, name in guess.items() if f not in ("latitude", "longitude")}
        placed = any(row.geometry is not None for row in table.sample)
        if not placed and not (guess | chosen).keys() & set(POSITION_FIELDS):
            positions = _position_by_values(
                {n: values[n] for n in values.keys() - guess.values()}, table
            )
            first = next(iter(values.get(positions.get("position", ""), [])), "")
            if first and not is_geometry_text(str(first)):
                table.notices.append(note("latitude_first", name=positions["position"]))
            unlabelled = "latitude" in positions and not any(map(axes, positions.values()))
            guess |= positions
        if "address" not in guess | chosen:
            filled = (name for name in values if 2 * len(values[name]) >= len(table.sample))
            free = (name for name in filled if name not in guess.values() and not meanings(name))
            streets = (name for name in free if _mostly(values[name], _is_street))
            guess["address"] = next(streets, "")
    if chosen.get("position"):
        guess |= {"latitude": "", "longitude": ""}
    columns = {field: name for field in FIELDS if (name := (guess | chosen).get(field))}
    if ("latitude" in columns) != ("longitude" in columns) and not (
        chosen.get("latitude") or chosen.get("longitude")
    ):
        columns = {f: name for f, name in columns.items() if f not in ("latitude", "longitude")}
    guesses_use = "use" in columns and "use" not in chosen and not is_own
    more_uses = tuple(name for name in values if guesses_use and "use" in meanings(name))
    return Mapping(columns, is_own, unlabelled, more_uses)


def check_mapping(table: Table, mapping: Mapping) -> None:
    fields = mapping.columns.keys()
    if ("latitude" in fields) != ("longitude" in fields):
        raise FileFault("half_a_position", option="columns")
    if not (fields & {"address", *POSITION_FIELDS} or mapping.is_own or table.has_features):
        raise FileFault("no_place_columns", option="columns", names=listed(table.columns))


def _column(table: Table, name: str) -> str:
    if not name or name in table.columns:
        return name
    for column in table.columns:
        if fold(column) == fold(name):
            return column
    raise FileFault("no_such_column", option="columns", name=name, names=listed(table.columns))


def _by_name(values: dict[str, list[Cell]], settled: set[str]) -> dict[str, str]:
    candidates = []
    names = list(values)
    for index, name in enumerate(names):
        for field, rank in meanings(name).items():
            if field == "number":
                beside = names[max(0, index - 1) : index + 2 * (index > 0)]
                by_street = any("address" in meanings(other) for other in beside)
                field, rank = ("house_number" if by_street else "external_id"), rank + 2 * WEAK
            if field not in settled and _fits(field, values[name], weak=rank >= WEAK):
                if field == "use" and rank >= WEAK:
                    rank = 3 * WEAK - sum(bool(use_named(str(value))) for value in values[name])
                candidates.append((not values[name], rank, index, field, name))
    guess: dict[str, str] = {}
    for *_, field, name in sorted(candidates):
        if field not in guess and name not in guess.values():
            guess[field] = name
    if "address" not in guess.keys() | settled:
        guess.pop("house_number", None)
    return guess


def _fits(field: str, values: list[Cell], *, weak: bool) -> bool:
    if not values:
        return not weak
    match field:
        case "external_id":
            # A few repeats in an "id" are mistakes; many mean that it is something else.
            return len(set(values)) >= len(values) * (1 if weak else 0.5)
        case "latitude" | "longitude":
            # A device with no fix writes 0.
            fixed = [value for value in values if str(value).strip("0.,")]
            return not (weak and fixed) or (
                _mostly(fixed, read_angle) and not _mostly(fixed, _is_small_count)
            )
        case "position":
            return _mostly(values, from_one_cell) or is_geometry_text(str(values[0]))
        case "use":
            return not weak or any(use_named(str(value)) for value in values)
        case "storey_count" | "dwellings" | "occupants":
            return not weak or _mostly(values, lambda value: read_small_number(value) >= 0)
        case "address" if weak:
            return not _mostly(values, from_one_cell) and not _mostly(values, read_angle)
    return True


def _position_by_values(values: dict[str, list[Cell]], table: Table) -> dict[str, str]:
    names = [name for name in table.columns if name in values]
    for name in names:
        if _mostly(values[name], lambda v: is_geometry_text(str(v)) or _is_precise_pair(v)):
            return {"position": name}
    for first, second in pairwise(names):
        if _is_coordinate(values[first]) and _is_coordinate(values[second]):
            if axes(first) == {"longitude"} or axes(second) == {"latitude"}:
                first, second = second, first
            return {"latitude": first, "longitude": second}
    return {}


def _is_precise_pair(value: Cell) -> object:
    return _PRECISE.search(str(value)) and from_one_cell(value)


def _is_coordinate(values: list[Cell]) -> bool:
    return _mostly(values, lambda v: _PRECISE.search(str(v)) and abs(read_angle(v).degrees) <= 180)


def _is_small_count(value: Cell) -> bool:
    return str(value).isdecimal() and len(str(value)) <= 3


def _is_street(value: Cell) -> bool:
    return bool(_STREET.search(fold(str(value)[:300])))


def _mostly(values: list[Cell], test: Callable[[Cell], object]) -> bool:
    def passes(value: Cell) -> bool:
        try:
            return bool(test(value))
        except (ValueError, RowFault):
            return False

    tried = values[:VALUES_TRIED]
    return bool(tried) and 2 * sum(map(passes, tried)) >= len(tried)
