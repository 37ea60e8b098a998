"""GeoNet's uncorrected (V1A) and corrected (V2A) accelerograms."""

import math
import re
from itertools import pairwise

from response_sim.readers.header import NUMBER, Header, is_vertical, split_header
from response_sim.readers.messages import refusal
from response_sim.readers.numbers import as_float, check_count, check_last_column, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^(?:Un)?corrected accelerogram .*(?:GNS|Nuclear)|^Number of points ?\d+ Duration"
_TITLE = re.compile(r"\s*(un)?corrected accelerogram", re.IGNORECASE)
_CHANNELS, _NUMERIC_HEADER_LINES, _PER_LINE, _WIDTH = 3, 10, 10, 8


def read(lines: list[Line]) -> Contents:
    header = Header(lines)
    if spectra := header.find(r"^(?:Response|Fourier).* spectr"):
        raise refusal("spectrum", line=spectra.line.number)
    corrected = not header.require(_TITLE.pattern, "accelerogram").text()
    starts = [index for index, line in enumerate(lines) if _TITLE.match(line.text)]
    traces = [_trace(lines[start:end], corrected) for start, end in pairwise([*starts, len(lines)])]
    if len(traces) < _CHANNELS:
        raise refusal("channels_missing", expected=_CHANNELS, found=len(traces))
    site, time = header.text(r"^Site (\w+)"), header.text(r"^(\d{4} .* UT)$")
    return Contents("geonet_v2a" if corrected else "geonet_v1a", traces, f"{site}, {time}")


def _trace(lines: list[Line], corrected: bool) -> Trace:
    header, numeric = split_header(lines)
    count = int(header.require(r"^Number of points ?(\d+)", "Number of points").positive())
    body = numeric[_NUMERIC_HEADER_LINES:]
    rows = body[: math.ceil(count / _PER_LINE)]
    samples = values(rows, _WIDTH)
    check_count(len(samples), count, (rows or lines)[-1])
    check_last_column(body, _WIDTH)
    if corrected:
        _check_later_blocks(body[len(rows) :], counts=numeric[3], last=lines[-1])

    dt_s = header.positive(rf"(?:data at|intervals of) ({NUMBER}) ?s")
    # The text rounds the step to 0.001 s; the numeric header has one more digit.
    for finer_s in values([numeric[6]], _WIDTH)[5:6].tolist():
        if dt_s and abs(finer_s - dt_s) < 0.00051:
            dt_s = finer_s
    peak = header.find(rf"^Acceleration: peak ?-?({NUMBER}) (\S+)")
    unit = peak.unit(2) if peak else None
    if raw := header.find(rf"in units of ({NUMBER}) (\S+)"):
        samples, unit = samples.clip(-1e30, 1e30) * raw.positive(1), raw.unit(2)
    name = header.require(r"^Component (\S+)", "Component").text()
    stated_peak = as_float(peak.text()) if peak else None
    return Trace(name, is_vertical(name), samples, unit, dt_s, stated_peak)


def _check_later_blocks(rows: list[Line], counts: Line, last: Line) -> None:
    """Velocity and displacement go unused, but a shortfall in them betrays lost lines."""
    sizes = [int(size) for size in values([counts])[4:6] if size > 0]
    if not sizes:
        return
    lines_short = len(rows) < sum(math.ceil(size / _PER_LINE) for size in sizes)
    if lines_short or last.text.count(".") < (sizes[-1] - 1) % _PER_LINE + 1:
        raise refusal("truncated", line=last.number)
