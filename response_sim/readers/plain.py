"""Plain text or CSV: acceleration alone, or time and acceleration."""

import math
import re
from itertools import pairwise
from statistics import mode

from response_sim.readers.captions import Captions
from response_sim.readers.header import MAX_HEADER_LINES
from response_sim.readers.messages import refusal, warning
from response_sim.readers.numbers import as_float, cells, check_count, even_step_s, table
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

_COMMA_NUMBER = re.compile(r"\s*[-+]?\d+(?:,\d+)?(?:[eE][-+]?\d+)?")
_NUMBER_FIRST = re.compile(r"[-+]?\.?\d")
_MISSING = re.compile(r"(?i:n/?a|null|none)|#(?:N/A|[A-Z/0]+[!?])")


def read(lines: list[Line]) -> Contents:
    start = _first_row(lines)
    body = [line for line in lines[start:] if not _is_comment(line.text.strip())]
    if _has_lone_decimal_commas(body):
        body = [Line(number, text.replace(",", ".")) for number, text in body]
    columns = mode(len(cells(line.text)) for line in body[:9])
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
    if len(rows) > 10 and (rows[1:] > rows[:-1]).all():
        raise refusal("only_times")
    # With no times to check against, a blank line may be a lost sample.
    gaps = [after for before, after in pairwise(body) if after.number > before.number + 1]
    warnings = tuple(warning("blank_rows", line=line.number) for line in gaps[:1])
    return Contents("one_column", [trace], captions.title, warnings)


def _is_comment(text: str) -> bool:
    return text.startswith(("#", "%", "//")) and not _MISSING.match(text)


def _first_row(lines: list[Line]) -> int:
    """Where the samples begin. A faulty first sample must not pass for a heading."""
    rows = [cells(line.text) for line in lines[:MAX_HEADER_LINES]]
    numeric = [[as_float(cell) is not None for cell in row] for row in rows]
    start = next((index for index, row in enumerate(numeric) if row and all(row)), None)
    if start is None:
        # Rows of numbers with words among them: reading them will name the cell at fault.
        if len(rows) > 2 and all(row and _NUMBER_FIRST.match(row[0]) for row in rows[1:]):
            return 1
        raise refusal("unknown_format")
    while start and len(rows[start - 1]) == len(rows[start]):
        under_headings = start > 1 and numeric[start - 2] == [False] * len(rows[start])
        missing = any(_MISSING.fullmatch(cell) for cell in rows[start - 1])
        if not (missing or (under_headings and any(numeric[start - 1]))):
            break
        start -= 1
    return start


def _has_lone_decimal_commas(body: list[Line]) -> bool:
    """Whether "0,25" is one number. It is, if what precedes the commas cannot be times."""
    if not all(_COMMA_NUMBER.fullmatch(text) for _, text in body):
        return False
    wholes = [float(text.partition(",")[0]) for _, text in body]
    return sum(after <= before for before, after in pairwise(wholes)) > len(body) / 4
