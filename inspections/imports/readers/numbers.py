"""Numbers as people write them."""

import re
import unicodedata

from inspections.imports.readers.cells import Cell

_MINUS = str.maketrans("−–‐", "---")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?\d{1,3}(?:([., '’])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_ACCOUNTING = re.compile(r"\A(?:\(([\d.,]+)\)|([\d.,]+)-)\Z")
MAX_DIGITS = 60


class Ambiguous(ValueError):
    """Such as 1.234, which is about one in London and over a thousand in Rome."""


def tidy(text: str) -> str:
    """Remove full-width forms, typographic minus signs, and Excel's marks for text."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_MINUS)
    return text.removeprefix("'").strip()


def read_number(cell: Cell, decimal: str | None = None) -> float:
    """Parse a number. `decimal` is "point" or "comma", and matters only if it is ambiguous."""
    if isinstance(cell, bool) or len(str(cell)) > MAX_DIGITS:
        raise ValueError(cell)
    if not isinstance(cell, str):
        return float(cell)
    text = _ACCOUNTING.sub(r"-\1\2", tidy(cell))
    if ambiguous := _AMBIGUOUS.fullmatch(text):
        if decimal is None:
            raise Ambiguous(cell)
        is_decimal = ambiguous[1] == ("," if decimal == "comma" else ".")
        return float(text.replace(ambiguous[1], "." if is_decimal else ""))
    if _PLAIN.fullmatch(text):
        return float(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    raise ValueError(cell)


def read_small_number(cell: Cell) -> float:
    """Parse what is never in the thousands, such as degrees: a single mark is the decimal one."""
    return read_number(cell, "comma" if isinstance(cell, str) and "," in cell else "point")
