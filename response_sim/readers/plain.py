"""Plain text or CSV: acceleration alone, or time and acceleration."""

import math
import re
from itertools import pairwise

from response_sim.readers.captions import Captions
from response_sim.readers.header import MAX_HEADER_LINES
from response_sim.readers.messages import refusal, warning
from response_sim.readers.numbers import as_float, cells, check_count, even_step_s, table
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

_COMMA_NUMBER = re.compile(r"\s*[-+]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?")


def read(lines: list[Line]) -> Contents:
    start = _first_row(lines)
    body = [line for line in lines[start:] if not line.text.lstrip().startswith(("#", "%", "//"))]
    if _has_lone_decimal_commas(body):
        body = [Line(number, text.replace(",", ".")) for number, text in body]
    columns = len(cells(body[0].text))
    if columns > 2:
        raise refusal("too_many_columns", line=body[0].number, found=columns)
    captions = Captions(lines[:start], columns)
    captions.refuse_other_quantities()
    rows = table(body, columns)[:, :: -1 if captions.time_is_last else 1]
    if count := captions.count:
        check_count(len(rows), count, body[-1], spare=1)

    dt_s = captions.dt_s
    if columns == 2:
        stated_s, dt_s = dt_s, even_step_s(rows[:, 0] * captions.time_unit_s, body)
        if stated_s and not math.isclose(stated_s, dt_s, rel_tol=0.01):
            raise refusal("dt_conflict", stated_s=stated_s, given_s=dt_s)
    trace = Trace("", captions.vertical, rows[:, -1], captions.unit, dt_s)
    if columns == 2:
        return Contents("two_column", [trace], captions.title)
    # With no times to check against, a blank line may be a lost sample.
    gaps = [after for before, after in pairwise(body) if after.number > before.number + 1]
    warnings = tuple(warning("blank_rows", line=line.number) for line in gaps[:1])
    return Contents("one_column", [trace], captions.title, warnings)


def _first_row(lines: list[Line]) -> int:
    for index, line in enumerate(lines[:MAX_HEADER_LINES]):
        row = cells(line.text)
        if row and all(as_float(cell) is not None for cell in row):
            return index
    raise refusal("unknown_format")


def _has_lone_decimal_commas(body: list[Line]) -> bool:
    """Whether "0,25" is one number. It is, if several rows begin "0,": times would not."""
    fractions = sum(text.lstrip(" +-").startswith("0,") for _, text in body)
    exponents = any("e" in text.lower() for _, text in body)
    return (fractions > 1 or exponents) and all(_COMMA_NUMBER.fullmatch(text) for _, text in body)
