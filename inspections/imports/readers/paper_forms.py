"""From a row of the paper-form template to an inspection. A blank cell is left unknown."""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID, uuid5

import orjson
from django.conf import settings
from django.utils import translation

from inspections.exports.columns import ID_COLUMN
from inspections.imports.readers import coordinates
from inspections.imports.readers.cells import Cell, Row, is_placeholder, text_of
from inspections.imports.readers.coordinates import Place
from inspections.imports.readers.messages import FileFault, RowFault, listed
from inspections.imports.readers.numbers import read_small_number, tidy
from inspections.imports.readers.paper_template import COLUMNS, Column
from inspections.imports.readers.staging import place_key
from inspections.lib.text import fold

# Ids are derived from this, so it must never change.
NAMESPACE = UUID("6f0b6c1e-3f0a-4a57-9d57-0c2f5b1d7e42")

_KEY = re.compile(r"(?:.*\[)?(\w+)\]?")
_DATE = re.compile(
    r"(\d{1,4})[./年-](\d{1,2})[./月-](\d{1,4})日?(?: (\d{1,2}):(\d\d)(?::(\d\d))?)?"
)


@dataclass(frozen=True)
class Form:
    """`document` lacks its building, which the other fields name."""

    document: dict[str, Any]
    uuid: UUID | None
    number: str
    name: str
    address: str
    place: Place | None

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
    def __init__(self, columns: Iterable[str]) -> None:
        for name in columns:
            _key_of(name)
        self.codes = {key: _codes_by_word(column) for key, column in COLUMNS.items()}

    def read(self, row: Row) -> Form:
        if row.fault:
            raise RowFault(row.fault.code)
        cells = {
            _key_of(name): cell for name, cell in row.cells.items() if not is_placeholder(cell)
        }
        document: dict[str, Any] = {"inspected_at": _moment(cells.get("inspected_at"))}
        for key, cell in cells.items():
            if path := COLUMNS[key].path:
                part = document
                for step in path[:-1]:
                    part = part.setdefault(step, {})
                part[path[-1]] = self._value(key, cell)
        if "inspector" in cells:
            document["notes"] = f"{document.get('notes', '')}\n— {cells['inspector']}".strip()
        uuid, place = _uuid(cells.get(ID_COLUMN)), _place(cells)
        number, name, address = (
            " ".join(text_of(cells.get(key, "")).split())
            for key in ("external_id", "name", "address")
        )
        if not (uuid or number or address or place):
            raise RowFault("no_building")
        building = uuid or (number, fold(name), fold(address), _place_key(place))
        document["id"] = str(_derived_id("inspection", building, document))
        return Form(document, uuid, number, name, address, place)

    def _value(self, key: str, cell: Cell) -> object:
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
            if abs(number := read_small_number(cell)) < 1e6:
                return int(number) if number.is_integer() else number
        raise RowFault("bad_number", value=cell, name=key)


def _key_of(heading: str) -> str:
    """An unknown column stops the file, since it may be a hazard under a changed heading."""
    found = _KEY.fullmatch(heading.lower())
    if not found or found[1] not in COLUMNS:
        raise FileFault("not_the_template", name=heading)
    return found[1]


def _codes_by_word(column: Column) -> dict[str, str]:
    codes = {}
    for language, _ in settings.LANGUAGES:
        with translation.override(language):
            for code, label in column.choices.items():
                codes[fold(translation.gettext(label).replace(",", ""))] = code
    return codes | {code: code for code in column.choices}


def _moment(cell: Cell | None) -> str:
    if cell is None:
        raise RowFault("no_date")
    text = tidy(str(cell))
    with suppress(ValueError):
        if not (found := _DATE.fullmatch(text)):
            return datetime.fromisoformat(text).isoformat()
        first, second, third, hour, minute, seconds = (int(part or 0) for part in found.groups())
        if len(found[1]) == 4:
            day = f"{first:04}-{second:02}-{third:02}"
        elif len(found[3]) == 4 and (first == second or max(first, second) > 12):
            day = f"{third:04}-{min(first, second):02}-{max(first, second):02}"
        else:
            raise ValueError(text)
        return datetime.fromisoformat(f"{day}T{hour:02}:{minute:02}:{seconds:02}").isoformat()
    raise RowFault("bad_date", value=cell)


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
