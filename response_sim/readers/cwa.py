"""The text files of Taiwan's Central Weather Administration."""

import math
import re

from response_sim.readers.header import NUMBER, is_vertical, split_header
from response_sim.readers.numbers import check_count, even_step_s, table
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^# ?(?:SampleRate\(Hz\)|AmplitudeUnit|DataSequence|Earthquake Information$)"


def read(lines: list[Line]) -> Contents:
    header, body = split_header(lines)
    unit = header.unit(r"^# ?AmplitudeUnit ?: ?([^ ,;(]*)")
    rate = header.require(rf"^# ?SampleRate\(Hz\) ?: ?({NUMBER})", "SampleRate")
    sequence = header.require(r"^# ?DataSequence ?: ?Time(.+)", "DataSequence")
    names = re.findall(r"[A-Za-z]\w*", sequence.text())
    if not 1 <= len(names) <= 3:
        raise sequence.invalid()

    rate_hz = rate.positive()
    times_s, *columns = table(body, 1 + len(names)).T
    if duration_s := header.positive(rf"^# ?RecordLength\(sec\) ?: ?({NUMBER})"):
        check_count(len(body), round(duration_s * rate_hz), lines[-1], spare=round(rate_hz))
    if not math.isclose(even_step_s(times_s, body) * rate_hz, 1, rel_tol=0.01):
        raise rate.invalid()
    traces = [
        Trace(name, is_vertical(name), samples, unit, 1 / rate_hz)
        for name, samples in zip(names, columns, strict=True)
    ]
    station, time = header.text(r"^#StationCode:(.*)"), header.text(r"^#StartTime[^:]*:(.*)")
    return Contents("cwa", traces, f"{station}, {time}")
