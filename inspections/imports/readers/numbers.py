"""Numbers as people write them."""

import math
import re
import unicodedata

from inspections.imports.readers.cells import Cell

_MINUS = str.maketrans("−–‐", "---")
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?\d{1,3}(?:([., '’])\d{3})(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_ACCOUNTING = re.compile(r"\A(?:\(([\d.,]+)\)|([\d.,]+)-)\Z")
_FRACTION = re.compile(r"([\d.,]+) ?([/⁄∕:]|in|分の) ?([\d.,]+)")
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


def read_slope(cell: Cell) -> float:
    """Parse a tilt, as offset over height: 0.02, 1/50, 1:50, 1 in 50, 50分の1, 2% or 1.15°."""
    if not isinstance(cell, str) or len(cell) > MAX_DIGITS:
        return read_small_number(cell)
    text = tidy(cell.replace("º", "°")).lower().removesuffix("rad").strip()
    if fraction := _FRACTION.fullmatch(text):
        offset, height = fraction[1], fraction[3]
        if fraction[2] == "分の":
            offset, height = height, offset
        # No tilt is measured so finely that 1/1,000 could mean one in one.
        run = read_number(height, "point" if "," in height else "comma")
        if not run:
            raise ValueError(cell)
        return read_small_number(offset) / run
    if text.endswith("°"):
        return math.radians(read_small_number(text[:-1]))
    # Turkish puts the sign first.
    return read_small_number(text.strip("%")) / (100 if "%" in text else 1)
