"""The Japan Meteorological Agency's CSV files."""

from response_sim.readers.header import NUMBER, is_vertical, split_header
from response_sim.readers.numbers import cells, table
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^SITE CODE ?=|^NS[,; ]+EW[,; ]+UD$"


def read(lines: list[Line]) -> Contents:
    header, body = split_header(lines)
    rate_hz = header.positive(rf"^SAMPLING (?:RATE|FREQ) ?= ?({NUMBER})")
    unit = header.unit(r"^UNIT ?=([^(,;]*)")
    names = cells(header.require(r"^((?:(?:N-?S|E-?W|U-?D)[,;| ]*){1,3})$", "NS,EW,UD").text())
    traces = [
        Trace(name, is_vertical(name), samples, unit, 1 / rate_hz if rate_hz else None)
        for name, samples in zip(names, table(body, len(names)).T, strict=True)
    ]
    site, time = header.text(r"^SITE CODE ?=([^,;]*)"), header.text(r"^INITIAL TIME ?=([^,;]*)")
    return Contents("jma_csv", traces, f"{site}, {time}")
