"""Which column holds what, from its name and its values."""

import re
from dataclasses import dataclass

from inspections.exports.columns import DETAIL_COLUMNS, ID_COLUMN
from inspections.imports.readers import address_parts, position_columns
from inspections.imports.readers.address_parts import AddressPlan
from inspections.imports.readers.cells import Cell, is_placeholder, mostly
from inspections.imports.readers.coordinates import from_one_cell, read_angle
from inspections.imports.readers.messages import FileFault, Note, listed, note
from inspections.imports.readers.numbers import read_small_number
from inspections.imports.readers.options import FIELDS, ImportOptions
from inspections.imports.readers.position_columns import POSITION_FIELDS
from inspections.imports.readers.tables import Table
from inspections.imports.readers.uses import UseColumn, use_column
from inspections.imports.readers.vocabulary import FOREIGN, INEXACT, WEAK, meanings, terms
from inspections.lib.text import fold

_STREET = re.compile(
    r"\b(street|st|road|rd|avenue|ave|lane|sokak|sok|sk|cad|caddesi|cd|mah|via|viale|piazza|calle"
    r"|avenida|av|rua|rue|jalan|jl|marg|οδοσ|ул)\b|strasse|丁目|番地|[路街].*[号號]"
)
# Enough to point a column out, but not to read it.
_HINTS = {
    "name": re.compile(r"name|\bnm\b|title|\badi?\b|isim|ismi|unvan|名"),
    "storey_count": re.compile(r"floor|stor[eiy]|level|\bflr|\bkat|階"),
    "use": re.compile(r"\buse|use\b|usage|occup|kullan|用途"),
}
_OF_A_PLACE = re.compile(r"\b(city|town|county|state|region|country|il|province)\b")


@dataclass(frozen=True)
class Mapping:
    columns: dict[str, str]
    address: AddressPlan
    # Whether the file is one of our exports.
    is_own: bool = False
    # The column of uses, then others that may reveal an essential one, as OpenStreetMap's do.
    uses: tuple[UseColumn, ...] = ()


def map_columns(table: Table, options: ImportOptions) -> Mapping:
    """The user's choices, and a guess for the rest. Doubts are added to the table's notices."""
    chosen = {str(field): _column(table, name) for field, name in options.columns.items()}
    taken = [name for name in chosen.values() if name]
    if twice := next((name for name in taken if taken.count(name) > 1), None):
        raise FileFault("column_twice", option="columns", name=twice)
    values = {
        name: [r.cells[name] for r in table.sample if not is_placeholder(r.cells.get(name, "-"))]
        for name in table.columns
    }
    free = {name: cells for name, cells in values.items() if name not in taken}
    is_own = ID_COLUMN in table.columns
    if is_own:
        # A GeoJSON sample shows no trace of a property that is null throughout.
        present = DETAIL_COLUMNS if table.has_features else free
        guess = {name: name for name in DETAIL_COLUMNS if name in present}
    else:
        guess = _guess(table, free, chosen, options)
    if chosen.get("position"):
        guess |= {"latitude": "", "longitude": ""}
    columns = {field: name for field in FIELDS if (name := (guess | chosen).get(field))}
    if ("latitude" in columns) != ("longitude" in columns) and not (
        chosen.get("latitude") or chosen.get("longitude")
    ):
        columns = {f: name for f, name in columns.items() if f not in ("latitude", "longitude")}
    uses = [columns["use"]] if "use" in columns else []
    if uses and "use" not in chosen and not is_own:
        uses += [name for name in free if "use" in meanings(name) and name not in columns.values()]
    address = address_parts.plan(table, columns, values, is_own=is_own)
    if not is_own:
        used = {*columns.values(), *address.parts.values()}
        unused = {name: cells for name, cells in free.items() if name not in used}
        for field in _HINTS:
            if field not in columns and field not in chosen:
                table.notices += _likely(field, unused)
    return Mapping(columns, address, is_own, tuple(use_column(n, values.get(n, [])) for n in uses))


def _guess(
    table: Table, values: dict[str, list[Cell]], chosen: dict[str, str], options: ImportOptions
) -> dict[str, str]:
    guess = {}
    if not any(chosen.get(field) for field in POSITION_FIELDS):
        guess = position_columns.by_heading(table, values, chosen)
    elif not chosen.get("position"):
        guess = position_columns.other_half(values)
    guess = {field: name for field, name in guess.items() if field not in chosen}
    values = {name: cells for name, cells in values.items() if name not in guess.values()}
    guess |= _by_name(values, chosen)
    values = {name: cells for name, cells in values.items() if name not in guess.values()}
    if "address" not in guess | chosen:
        filled = (name for name in values if 2 * len(values[name]) >= len(table.sample))
        unnamed = (n for n in filled if not _has_a_meaning(n))
        guess["address"] = next((name for name in unnamed if mostly(values[name], _is_street)), "")
    is_placed = any(row.geometry is not None for row in table.sample)
    if not is_placed and not (guess | chosen).keys() & set(POSITION_FIELDS):
        has_address = bool((guess | chosen)["address"])
        guess |= position_columns.by_values(table, values, options, has_address=has_address)
    return guess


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


def _by_name(values: dict[str, list[Cell]], chosen: dict[str, str]) -> dict[str, str]:
    candidates = []
    for index, (name, cells) in enumerate(values.items()):
        for field, rank in _ranks(index, name, values).items():
            if field not in chosen and _fits(field, name, cells, weak=rank >= WEAK):
                if field == "use" and rank >= WEAK:
                    rank = 3 * WEAK - sum(map(bool, map(use_column(name, cells).read, cells)))
                candidates.append((not cells, rank, index, field, name))
    guess: dict[str, str] = {}
    for *_, field, name in sorted(candidates):
        if field not in guess and name not in guess.values():
            guess[field] = name
    if "address" not in guess | chosen:
        guess.pop("house_number", None)
    return guess


def _ranks(index: int, name: str, values: dict[str, list[Cell]]) -> dict[str, int]:
    """What the heading may mean, given its values and its neighbours."""
    ranks = {f: rank for f, rank in meanings(name).items() if f not in POSITION_FIELDS}
    if address_parts.part_named(name) not in (None, "quarter", "city", "ward", "avenue", "street"):
        return {}
    is_whole = "address" in ranks and not address_parts.is_street_heading(name)
    if is_whole and mostly(values[name], address_parts.is_house_number):
        return {"house_number": WEAK + ranks["address"]}
    if "address" in ranks and not is_whole and _has_whole_address(name, values):
        ranks["address"] += 2 * INEXACT
    if (rank := ranks.pop("number", None)) is None:
        return ranks
    beside = list(values)[max(0, index - 1) : index + 2]
    streets = [other for other in beside if address_parts.is_street_heading(other)]
    # A first column numbers the rows if it counts up, or if the streets have their own numbers.
    is_needed = not all(mostly(values[other], address_parts.has_house_number) for other in streets)
    if streets and (index or (is_needed and not _counts_up(values[name]))):
        return {"house_number": WEAK // 2 - index, "external_id": rank + 2 * WEAK}
    by_address = index and not ranks and any("address" in meanings(other) for other in beside)
    return {"house_number" if by_address else "external_id": rank + 2 * WEAK} | ranks


def _has_whole_address(street: str, values: dict[str, list[Cell]]) -> bool:
    """Whether another column has the house numbers that the column of streets lacks."""
    is_numbered = address_parts.has_house_number
    whole = (name for name in values if meanings(name).get("address", WEAK) < WEAK)
    return not mostly(values[street], is_numbered) and any(
        mostly(values[name], is_numbered) for name in whole
    )


def _counts_up(cells: list[Cell]) -> bool:
    """Or has what is no house number."""
    texts = [str(cell) for cell in cells]
    if not all(text.isdecimal() and len(text) < 6 for text in texts):
        return not mostly(cells, address_parts.is_house_number)
    return all(int(text) == int(texts[0]) + step for step, text in enumerate(texts))


def _fits(field: str, name: str, values: list[Cell], *, weak: bool) -> bool:
    if not values:
        return not weak
    match field:
        case "external_id":
            # A few repeats in an "id" are mistakes; many mean that it is something else.
            # A property's id may be that of several buildings.
            is_exact = not weak and meanings(name)[field] < INEXACT
            return len(set(values)) >= len(values) * (0.5 if is_exact else 1)
        case "use":
            return not weak or any(map(use_column(name, values).read, values))
        case "storey_count" | "dwellings" | "occupants":
            return not weak or mostly(values, lambda value: read_small_number(value) >= 0)
        case "name" if weak:
            return not mostly(values, read_angle)
        case "address" if weak:
            return not mostly(values, from_one_cell) and not mostly(values, read_angle)
    return True


def _likely(field: str, unused: dict[str, list[Cell]]) -> list[Note]:
    def is_likely(name: str, cells: list[Cell]) -> bool:
        heading = " ".join(terms(name))
        is_hinted = bool(_HINTS[field].search(heading))
        if not cells or FOREIGN.intersection(terms(name)):
            return False
        if field == "storey_count":
            return is_hinted and mostly(cells, lambda v: read_small_number(v) in range(1, 100))
        if field == "use":
            is_text = mostly(cells, lambda v: str(v).lower() not in ("yes", "no", "true", "false"))
            return (is_hinted and is_text) or mostly(cells, use_column(name, cells).read)
        is_varied = 2 * len(set(cells)) > len(cells) and not mostly(cells, read_angle)
        return is_hinted and is_varied and not (meanings(name) or _OF_A_PLACE.search(heading))

    names = [name for name, cells in unused.items() if is_likely(name, cells)]
    return [note(f"likely_{field}", names=listed(names[:5]))] if names else []


def _has_a_meaning(heading: str) -> bool:
    is_part = address_parts.part_named(heading) in ("kind", "line")
    return is_part or bool(meanings(heading) or FOREIGN.intersection(terms(heading)))


def _is_street(value: Cell) -> bool:
    return bool(_STREET.search(fold(str(value)[:300])))
