"""The SMC format of the USGS: one channel, in cm/s2. Its headers' values are numbered from 1."""

import re

from response_sim.readers.header import Header, is_vertical, refuse_other_quantity
from response_sim.readers.messages import refusal
from response_sim.readers.numbers import check_count, check_last_column, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = (
    r"^(0 UNKNOWN$|[12] (?:UN)?CORRECTED ACCELEROGRAM|3 VELOCITY$|4 DISPLACEMENT$"
    r"|5 RESPONSE SPECTR|6 FOURIER AMPLITUDE SPECTR)"
)
_INTEGER_ROW = re.compile(r"(?:-?\d+[ ,]+){7}-?\d+")
_INTEGER_LINES, _REAL_LINES = 6, 10
_DEGREES_FROM_UP, _COUNT, _RATE_HZ = 13, 17, 2
_WIDTH = 10
_NO_REAL = 1e38


def read(lines: list[Line]) -> Contents:
    header = Header(lines)
    kind = header.require(SIGNATURE, "CORRECTED ACCELEROGRAM")
    refuse_other_quantity(kind.text(), kind.line)
    start = next((i for i, line in enumerate(header.lines) if _INTEGER_ROW.fullmatch(line.text)), 0)
    middle, end = start + _INTEGER_LINES, start + _INTEGER_LINES + _REAL_LINES
    if not start or len(lines) <= end:
        raise refusal("truncated", line=lines[-1].number)
    integers, reals = values(lines[start:middle]), values(lines[middle:end], width=15)
    if (len(integers), len(reals)) != (48, 50) or integers[_COUNT - 1] < 0:
        raise refusal("header_missing", field="number of values")
    rate_hz = float(reals[_RATE_HZ - 1])
    if not 0 < rate_hz < _NO_REAL:
        raise refusal("uneven_samples")

    body = [line for line in lines[end:] if not line.text.lstrip('"').startswith("|")]
    samples = values(body, _WIDTH)
    check_count(len(samples), int(integers[_COUNT - 1]), lines[-1])
    check_last_column(body, _WIDTH)
    name = header.text(r"\bcomponent ?= ?(\S+)")
    from_up = integers[_DEGREES_FROM_UP - 1]
    vertical = from_up in (0, 180) or (from_up != 90 and is_vertical(name))
    unit = None if kind.text().startswith("0") else "cm/s2"
    trace = Trace(name, vertical, samples, unit, 1 / rate_hz)
    return Contents("usgs_smc", [trace], header.text(r"^station ?=(.*?)component"))
