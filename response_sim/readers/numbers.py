"""Numbers in lines of text: running values, tables, and columns of time."""

import csv
import math
import re
from array import array

import numpy as np
from numpy.typing import NDArray

from response_sim.readers.messages import excerpt, refusal
from response_sim.readers.text import Line

Floats = NDArray[np.float64]

MAX_POINTS = 500_000

_SPACED = re.compile(r"\d\s+[-+\d]")
_TOUCHING_MINUS = re.compile(r"(?<=[\d.])-")


def as_float(cell: str) -> float | None:
    """A number with a decimal point or comma, and an E or a Fortran D for its exponent."""
    if "_" in cell:  # float() would take it for a digit separator
        return None
    try:
        return float(cell)
    except ValueError:
        try:
            return float(cell.replace(",", ".").lower().replace("d", "e"))
        except ValueError:
            return None


def finite(cell: str, line: Line) -> float:
    value = as_float(cell)
    if value is None or not math.isfinite(value):
        code = "not_a_number" if value is None else "not_finite"
        raise refusal(code, line=line.number, text=excerpt(cell))
    return value


def cells(text: str) -> list[str]:
    """Split a row at its separator, leaving decimal commas alone and dropping empty margins."""
    separator = next((mark for mark in ";|\t" if mark in text.strip()), ",")
    if '"' in text:
        parts = next(csv.reader([text.strip()], delimiter=separator, skipinitialspace=True))
    elif separator in ";|":
        parts = text.split(separator)
    elif "," in text and ("." in text or ", " in text or not _SPACED.search(text)):
        parts = text.split(",")
    else:
        return text.split()
    parts = [part.strip() for part in parts]
    filled = [index for index, part in enumerate(parts) if part]
    return parts[filled[0] : filled[-1] + 1] if filled else []


def is_numeric(line: Line) -> bool:
    return all(as_float(cell) is not None for cell in cells(_apart(line.text)))


def _apart(text: str) -> str:
    return _TOUCHING_MINUS.sub(" -", text) if "-" in text else text


def values(lines: list[Line], width: int | None = None) -> Floats:
    """Numbers that run on from line to line. Those that touch are cut `width` characters wide."""
    found = array("d")
    for line in lines:
        text = line.text.strip(',;"')
        text = text.replace(",", " " if "." in text else ".")
        parts = _apart(text).split()
        if width and text.count(".") > len(parts):
            padded = text.rjust(math.ceil(len(text) / width) * width)
            parts = [padded[start : start + width] for start in range(0, len(padded), width)]
        found.extend([finite(part, line) for part in parts])
        if len(found) > MAX_POINTS:
            raise refusal("too_many_points", limit=MAX_POINTS)
    return np.array(found)


def table(lines: list[Line], columns: int) -> Floats:
    """One row of `columns` numbers from each line."""
    if len(lines) > MAX_POINTS:
        raise refusal("too_many_points", limit=MAX_POINTS)
    found = array("d")
    comma_line = None
    for line in lines:
        parts = cells(line.text)
        if len(parts) < columns:
            parts = cells(_apart(line.text))
        found.extend([finite(part, line) for part in parts])
        if len(parts) != columns:
            raise refusal("ragged_row", line=line.number, expected=columns, found=len(parts))
        if comma_line is None and "," in "".join(parts):
            comma_line = line
    if comma_line and any("." in line.text for line in lines):
        raise refusal("mixed_decimals", line=comma_line.number)
    return np.array(found).reshape(-1, columns)


def check_count(found: int, expected: int, last: Line, spare: int = 0) -> None:
    """Hold the samples to the header's count, of which they may overrun by `spare`."""
    if not expected <= found <= expected + spare:
        code = "values_missing" if found < expected else "values_surplus"
        raise refusal(code, expected=expected, found=found, line=last.number)


def check_last_column(lines: list[Line], width: int) -> None:
    """In columns of fixed width, a cut number falls short of its column's edge."""
    edges = [len(line.text) % width for line in lines]
    if len(set(edges[:-1])) == 1 and edges[-1] != edges[0]:
        raise refusal("truncated", line=lines[-1].number)


def even_step_s(times_s: Floats, lines: list[Line]) -> float:
    """The step of a column of times, which may stray from even only by their rounding."""
    if len(times_s) < 2:
        raise refusal("too_few_points")
    times_s = times_s.clip(-1e15, 1e15)  # so that differences cannot overflow
    even_s, step_s = np.linspace(times_s[0], times_s[-1], len(times_s), retstep=True)
    tolerance_s = 0.01 * step_s
    for digit_s in (1e-2, 1e-3, 1e-4, 1e-5):
        if np.allclose(times_s / digit_s, np.round(times_s / digit_s), rtol=0, atol=1e-4):
            if digit_s <= step_s / 3:
                tolerance_s = max(tolerance_s, 0.99 * digit_s)
            break
    if step_s > 0 and np.abs(times_s - even_s).max() <= tolerance_s:
        return float(f"{step_s:.9g}")
    steps_s = np.diff(times_s)
    strays_s = np.abs(steps_s - np.median(steps_s))
    row = int((strays_s >= strays_s.max() / 2).argmax())
    before_s, after_s = times_s[row : row + 2].tolist()
    raise refusal("uneven_time", line=lines[row + 1].number, before_s=before_s, after_s=after_s)


def last_number_is_cut(lines: list[Line]) -> bool:
    """Whether the last number is shorter than the fixed format of those above it."""
    ends = ["".join(cells(line.text)[-1:]) for line in lines[-60:] if is_numeric(line)]
    if len(ends) < 3 or not is_numeric(lines[-1]):
        return False
    *above, last = (end.replace(",", ".").partition(".")[2].rpartition(".")[2] for end in ends)
    # Only a fixed format writes trailing zeros or an exponent on every line.
    fixed = any(tail.endswith("0") for tail in above) or all("e" in t.lower() for t in above)
    return fixed and {len(tail) for tail in above} == {len(above[0])} and len(last) < len(above[0])
