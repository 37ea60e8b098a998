"""AFAD's older text files, with three components side by side."""

import re

from response_sim.readers.header import NUMBER, is_vertical, split_header
from response_sim.readers.numbers import as_float, cells, check_count, table
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^STRONG GROUND MOTION RECORDS OF T|^RAW PGA VALUES"


def read(lines: list[Line]) -> Contents:
    header, body = split_header(lines)
    count = int(header.require(r"^NUMBER OF DATA ?:(.*)", "NUMBER OF DATA").positive())
    dt_s = header.positive(r"^SAMPLING INTERVAL \(sec\) ?:(.*)")
    unit = header.unit(r"PGA VALUES \(([^()]*)\)")
    names = cells(header.require(r"^((?:(?:N-S|E-W|U-D)[,; ]*){1,3})$", "N-S E-W U-D").text())
    columns = table(body, len(names)).T
    check_count(len(body), count, lines[-1])

    traces = []
    for name, samples in zip(names, columns, strict=True):
        peak = as_float(header.text(rf"\({re.escape(name)}\) ?-?({NUMBER})"))
        traces.append(Trace(name, is_vertical(name), samples, unit, dt_s, peak))
    place, date = header.text(r"^PLACE ?:(.*)"), header.text(r"^EARTHQUAKE DATE ?:(.*)")
    return Contents("afad_txt", traces, f"{place}, {date}")
