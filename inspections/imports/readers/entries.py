"""From a row to the building that it describes."""

import re
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from inspections.exports.columns import (
    ATTRIBUTE_PREFIX,
    COLUMNS,
    ID_COLUMN,
    OVERFLOW_COLUMN,
    from_plain_text,
)
from inspections.imports.readers.cells import Cell, Row, is_placeholder, text_of
from inspections.imports.readers.guessing import Mapping
from inspections.imports.readers.limits import MAX_ATTRIBUTE_LENGTH, MAX_NAME_LENGTH
from inspections.imports.readers.messages import Note, RowFault, note
from inspections.imports.readers.numbers import Ambiguous, read_number, read_small_number, tidy
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.places import PlaceReader
from inspections.imports.readers.position_columns import POSITION_FIELDS
from inspections.imports.readers.tables import Table
from inspections.models.buildings import ESSENTIAL_USES
from scoring.survey.limits import MAX_STOREY_COUNT

# Leaves room in the column for the suffix of a separate register.
MAX_NUMBER_LENGTH = 94
TEXT_LENGTHS = {"name": 300, "address": 500, "district": MAX_NAME_LENGTH}
COUNT_RANGES = {
    "storey_count": (1, MAX_STOREY_COUNT),
    "dwellings": (0, 100_000),
    "occupants": (0, 1_000_000),
}

_COUNTER_WORD = re.compile(r"\s*(階建て?|階|层|層|戸|户|人|kat|katlı)\Z", re.I)
_TOTALS = frozenset(
    ("total", "totals", "grand total", "subtotal", "sum", "toplam", "genel toplam", "totale")
) | {"summe", "gesamt", "σύνολο", "jumlah", "合計", "合计", "計", "जम्मा", "итого"}
_NOT_BUILDINGS = ("not_a_building", "too_wide")


@dataclass(slots=True)
class Entry:
    """`details` holds the building's fields that the row gives, and its district's name.

    A vague address cannot tell buildings apart. `former_address` is the parts as the first release
    joined them, where that differs.
    """

    row: int
    uuid: str | None = None
    number: str | None = None
    details: dict[str, Any] = field(default_factory=dict)
    attributes: dict[str, Cell] = field(default_factory=dict)
    is_vague: bool = False
    former_address: str | None = None
    notes: list[Note] = field(default_factory=list)


class EntryReader:
    def __init__(
        self, table: Table, mapping: Mapping, options: ImportOptions, *, by_number: bool = False
    ) -> None:
        """`by_number` admits a row that has nothing but a register number."""
        self.columns, self.by_number = mapping.columns, by_number
        self.is_own, self.uses, self.address = mapping.is_own, mapping.uses, mapping.address
        self.is_escaped = mapping.is_own and table.format == "csv"
        self.decimal = options.decimal or self._decimal_of_coordinates(table)
        self.places = PlaceReader(table, mapping.columns, options, is_own=mapping.is_own)
        self.not_attributes = set(self.columns.values())
        if mapping.is_own:
            self.not_attributes |= {*COLUMNS, OVERFLOW_COLUMN}
        else:
            # Our value says less than the register's own words.
            self.not_attributes -= {self.columns.get("use"), self.columns.get("district")}

    def read(self, row: Row) -> Entry:
        """Read one row as an entry. Raises `RowFault` if it is to be rejected."""
        if row.fault:
            raise RowFault(row.fault.code, **row.fault.params)
        cells = row.cells
        first = next(iter(cells.values()), "")
        # Its sums of latitudes and longitudes could pass for a position.
        if row.geometry is None and str(first).lower().rstrip(":") in _TOTALS:
            raise RowFault("total_row")
        if self.is_escaped:
            plain = from_plain_text
            cells = {plain(k): plain(v) if isinstance(v, str) else v for k, v in cells.items()}
        given = {
            field: cells[name]
            for field, name in self.columns.items()
            if name in cells and (self.is_own or not is_placeholder(cells[name]))
        }
        entry = Entry(row.number, self._uuid(cells), self._number(given))
        for name, cell in cells.items():
            if name not in self.not_attributes:
                key = name.removeprefix(ATTRIBUTE_PREFIX) if self.is_own else name
                self._keep(entry, key, cell)
        self._read_texts(entry, given, cells)
        self._read_use(entry, cells)
        self._read_counts(entry, given)
        self._read_place(entry, given, row.geometry)
        return entry

    def _uuid(self, cells: dict[str, Cell]) -> str | None:
        given = cells.get(ID_COLUMN) if self.is_own else None
        try:
            return None if given is None else UUID(str(given)).hex
        except ValueError:
            raise RowFault("bad_id", value=given) from None

    def _number(self, given: dict[str, Cell]) -> str | None:
        number = text_of(given.get("external_id", ""))
        if len(number) > (100 if self.is_own else MAX_NUMBER_LENGTH):
            raise RowFault("long_number", limit=MAX_NUMBER_LENGTH)
        # A data frame with a blank among its ids writes 17 as 17.0.
        whole = number.removesuffix(".0")
        return (whole if whole.isdecimal() else number) or None

    def _read_texts(self, entry: Entry, given: dict[str, Cell], cells: dict[str, Cell]) -> None:
        texts = {name: text_of(given[name]) for name in TEXT_LENGTHS if name in given}
        if len(self.address.parts) > 1 and (joined := self.address.join(cells)):
            former = f"{texts.get('address', '')} {text_of(given.get('house_number', ''))}".strip()
            texts["address"], entry.former_address = joined, None if former == joined else former
        if "address" in texts:
            entry.is_vague = self.address.is_vague(texts["address"], cells)
        elif "house_number" in given:
            self._keep(entry, self.columns["house_number"], given["house_number"])
        for name, text in texts.items():
            line = text if self.is_own else " ".join(text.split())
            entry.details[name] = self._cut(entry, self.columns[name], line, TEXT_LENGTHS[name])

    def _read_use(self, entry: Entry, cells: dict[str, Cell]) -> None:
        if found := [column.read(cells.get(column.name, "")) for column in self.uses]:
            use = next((use for use in found if use in ESSENTIAL_USES), found[0])
            if use:
                entry.details["use"] = use

    def _read_counts(self, entry: Entry, given: dict[str, Cell]) -> None:
        for name, (low, high) in COUNT_RANGES.items():
            if name not in given:
                continue
            cell, code = given[name], "bad_count"
            bare = _COUNTER_WORD.sub("", cell[:100]) if isinstance(cell, str) else cell
            try:
                count = read_small_number(bare) if high < 1000 else read_number(bare, self.decimal)
                if low <= count <= high and count.is_integer():
                    entry.details[name] = int(count)
                    continue
            except Ambiguous:
                code = "ambiguous_count"
            except ValueError:
                pass
            column = self.columns[name]
            self._keep(entry, column, cell)
            entry.notes.append(note(code, value=cell, name=column, low=low, high=high))

    def _read_place(self, entry: Entry, given: dict[str, Cell], geometry: object) -> None:
        can_be_found = "address" in entry.details or entry.uuid or (self.by_number and entry.number)
        try:
            place = self.places.read(given, geometry)
        except RowFault as fault:
            if not can_be_found or fault.note.code in _NOT_BUILDINGS:
                raise
            entry.notes.append(fault.note)
            for name in given.keys() & POSITION_FIELDS:
                self._keep(entry, self.columns[name], given[name])
            return
        if place:
            entry.details |= {k: v for k, v in place._asdict().items() if v is not None}
        elif not can_be_found:
            raise RowFault("no_place")

    def _keep(self, entry: Entry, name: str, cell: Cell) -> None:
        if isinstance(cell, str):
            cell = self._cut(entry, name, cell, MAX_ATTRIBUTE_LENGTH)
        entry.attributes[name] = cell

    @staticmethod
    def _cut(entry: Entry, column: str, text: str, limit: int) -> str:
        if len(text) > limit:
            entry.notes.append(note("shortened", name=column, limit=limit))
        return text[:limit]

    def _decimal_of_coordinates(self, table: Table) -> str | None:
        """A file writes all its numbers one way, and a latitude's mark is surely decimal."""
        cells = (row.cells.get(self.columns.get("latitude", "")) for row in table.sample)
        texts = "".join(tidy(cell) for cell in cells if isinstance(cell, str))
        return {(True, False): "point", (False, True): "comma"}.get(("." in texts, "," in texts))
