"""A cell's value, whatever kind of file it came from."""

import json
import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime, time

from inspections.imports.readers.messages import Note, RowFault

Cell = str | int | float | bool

VALUES_TRIED = 100

_INVISIBLE = re.compile(
    "\x1b\\[[0-9;]{0,20}m|[\0-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\u200e\u200f\ud800-\udfff\ufeff]"
)
_PLACEHOLDERS = frozenset(
    ("-", "--", "–", "—", "?", "n/a", "#n/a", "na", "n.a.", "n.d.", "nan", "null", "<null>", "\\n")
)


@dataclass(slots=True)
class Row:
    """`number` is as a spreadsheet shows it, or a feature's place. `cells` has no blanks."""

    number: int
    cells: dict[str, Cell]
    geometry: object = None
    fault: Note | None = None


def clean(value: object) -> Cell:
    """Clean a cell's value; a blank becomes the empty string."""
    if isinstance(value, str):
        if not (value.isascii() and value.isprintable()):
            plain = _INVISIBLE.sub("", value).replace("\xa0", " ").replace("\r\n", "\n")
            value = unicodedata.normalize("NFC", plain)
        return value.strip()
    if isinstance(value, float):
        if value.is_integer() and abs(value) < 2**53:
            return int(value)
        return value if math.isfinite(value) else ""
    if isinstance(value, int):
        return value if abs(value) < 2**53 else str(value)
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ")
    if isinstance(value, list | dict):
        return clean(json.dumps(value, ensure_ascii=False)) if value else ""
    return "" if value is None else str(value)


def text_of(cell: Cell) -> str:
    return str(cell).lower() if isinstance(cell, bool) else str(cell)


def is_placeholder(cell: Cell) -> bool:
    """What people and programs write for "not known". The word "None" is an answer."""
    return isinstance(cell, str) and cell.lower() in _PLACEHOLDERS


def mostly(values: Sequence[Cell], test: Callable[[Cell], object]) -> bool:
    """Whether half of a column's first values pass. One that the test cannot read fails."""

    def passes(value: Cell) -> bool:
        try:
            return bool(test(value))
        except (ValueError, RowFault):
            return False

    tried = values[:VALUES_TRIED]
    return bool(tried) and 2 * sum(map(passes, tried)) >= len(tried)
