"""From a row of the paper-form template to an inspection. A blank cell is left unknown."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from uuid import UUID, uuid5

import orjson
from django.conf import settings
from django.utils import translation

from inspections.exports.columns import ID_COLUMN
from inspections.imports.readers import coordinates
from inspections.imports.readers.cells import Cell, Row, is_placeholder, text_of
from inspections.imports.readers.coordinates import Place
from inspections.imports.readers.dates import DateReader
from inspections.imports.readers.messages import FileFault, Note, RowFault, listed
from inspections.imports.readers.numbers import read_slope, read_small_number
from inspections.imports.readers.paper_template import COLUMNS, Column
from inspections.imports.readers.staging import place_key
from inspections.lib.text import fold

# Ids are derived from this, so it must never change.
NAMESPACE = UUID("6f0b6c1e-3f0a-4a57-9d57-0c2f5b1d7e42")

_KEY = re.compile(r"(?:.*\[)?(\w+)\]?")


@dataclass(frozen=True)
class Form:
    """`document` lacks its building, which the other fields name."""

    document: dict[str, Any]
    uuid: UUID | None
    number: str
    name: str
    address: str
    place: Place | None
    # What forbids a green, such as a value that was left unknown because it could not be read.
    unread: Sequence[Note] = ()
    warnings: Sequence[Note] = ()
    # Whether the address could be that of many buildings.
    is_vague: bool = False
    # Whether its position, if it has one, was taken at the building rather than typed.
    is_on_site: bool = False

    @property
    def new_building(self) -> dict[str, Any]:
        known_by = (self.number, fold(self.name), fold(self.address), _place_key(self.place))
        position = self.place._asdict() if self.place else {}
        return {
            "id": str(_derived_id("building", *known_by)),
            **{name: position.get(name) for name in ("latitude", "longitude")},
            "name": self.name,
            "address": self.address,
            "register_number": self.number or None,
        }


class FormReader:
    def __init__(self, columns: Collection[str], sample: Sequence[Row], order: str | None) -> None:
        dated = [name for name in columns if _key_of(name) == "inspected_at"]
        self.dates = DateReader((row.cells.get(n, "") for row in sample for n in dated), order)
        self.codes = {key: codes_by_word(column) for key, column in COLUMNS.items()}

    def read(self, row: Row) -> Form:
        if row.fault:
            raise RowFault(row.fault.code)
        cells = {
            _key_of(name): cell for name, cell in row.cells.items() if not is_placeholder(cell)
        }
        if "inspected_at" not in cells:
            raise RowFault("no_date")
        document: dict[str, Any] = {"inspected_at": self.dates.read(cells["inspected_at"])}
        for key, cell in cells.items():
            if path := COLUMNS[key].path:
                part = document
                for step in path[:-1]:
                    part = part.setdefault(step, {})
                part[path[-1]] = self.value(key, cell)
        if "inspector" in cells:
            document["notes"] = f"{document.get('notes', '')}\n— {cells['inspector']}".strip()
        uuid, place = _uuid(cells.get(ID_COLUMN)), _place(cells)
        number, name, address = (
            " ".join(text_of(cells.get(key, "")).split())
            for key in ("external_id", "name", "address")
        )
        if not (uuid or number or name or address or place):
            raise RowFault("no_building")
        building = uuid or (number, fold(name), fold(address), _place_key(place))
        document["id"] = str(_derived_id("inspection", building, document))
        return Form(document, uuid, number, name, address, place)

    def value(self, key: str, cell: Cell) -> object:
        column = COLUMNS[key]
        if column.choices:
            code = self.codes[key].get(fold(text_of(cell)))
            if column.is_number and code is None:
                with suppress(ValueError):
                    code = self.codes[key].get(f"{read_small_number(cell):g}")
            if code:
                return int(code) if column.is_number else code
            choices = listed([translation.gettext(label) for label in column.choices.values()])
            raise RowFault("bad_choice", value=cell, name=key, choices=choices)
        if not column.is_number:
            return text_of(cell)
        with suppress(ValueError):
            number = read_slope(cell) if key == "tilt_rad" else read_small_number(cell)
            if abs(number) < 1e6:
                return int(number) if number.is_integer() else number
        raise RowFault("bad_number", value=cell, name=key)


def is_template(headings: Collection[str]) -> bool:
    """Whether these are the template's headings, with their labels or as bare keys."""
    lowered = {heading.lower() for heading in headings}
    is_bare = {"inspected_at", "collapse"} <= lowered <= COLUMNS.keys()
    return is_bare or any(heading.endswith("[inspected_at]") for heading in lowered)


def next_id(withdrawn: str) -> str:
    """The id of a form that is imported again, after its import was undone."""
    return str(_derived_id("again", withdrawn))


def _key_of(heading: str) -> str:
    """An unknown column stops the file, since it may be a hazard under a changed heading."""
    found = _KEY.fullmatch(heading.lower())
    if not found or found[1] not in COLUMNS:
        raise FileFault("not_the_template", name=heading)
    return found[1]


def codes_by_word(column: Column) -> dict[str, str]:
    codes = {}
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            for code, label in column.choices.items():
                codes[fold(translation.gettext(label).replace(",", ""))] = code
    return codes | {code: code for code in column.choices}


def _uuid(cell: Cell | None) -> UUID | None:
    try:
        return None if cell is None else UUID(str(cell))
    except ValueError:
        raise RowFault("bad_id", value=cell) from None


def _place(cells: dict[str, Cell]) -> Place | None:
    given = [cells[key] for key in ("latitude", "longitude") if key in cells]
    if len(given) == 1:
        raise RowFault("half_position")
    if not given:
        return None
    place = coordinates.from_two_cells(*given)
    coordinates.check_range(place.latitude, place.longitude)
    return place


def _place_key(place: Place | None) -> int | None:
    return place_key(place.latitude, place.longitude) if place else None


def _derived_id(*parts: object) -> UUID:
    return uuid5(NAMESPACE, orjson.dumps(parts, option=orjson.OPT_SORT_KEYS).decode())
