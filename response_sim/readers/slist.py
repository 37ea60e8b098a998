"""SLIST and TSPAIR, as seismic data centres and ObsPy write them. Each channel has one heading."""

from response_sim.readers.header import NUMBER, Header, is_vertical
from response_sim.readers.numbers import check_count, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^TIMESERIES \S+, ?\d+ samples"
_HEADING = (
    rf"^TIMESERIES (\S+), ?(\d+) samples, ?({NUMBER}) sps,[^,]*, ?(SLIST|TSPAIR)"
    r"(?:,[^,]*(?:,([^,]*))?)?"
)


def read(lines: list[Line]) -> Contents:
    starts = [i for i, line in enumerate(lines) if "TIMESERIES" in line.text[:20].upper()]
    ends = [*starts[1:], len(lines)]
    traces = [_trace(lines[start:end]) for start, end in zip(starts, ends, strict=True)]
    return Contents("slist", traces, Header(lines).text(r"^TIMESERIES ([^_ ]*_[^_ ]*)"))


def _trace(lines: list[Line]) -> Trace:
    heading = Header(lines[:1]).require(_HEADING, "TIMESERIES")
    unit, body = heading.unit(5), lines[1:]
    if heading.text(4).upper() == "TSPAIR":
        body = [Line(number, text.split()[-1]) for number, text in body]
    samples = values(body)
    check_count(len(samples), int(heading.positive(2)), lines[-1])
    # Network, station, location, channel and quality.
    source = heading.text().split("_")
    name = source[3] if len(source) > 3 else source[-1]
    return Trace(name, is_vertical(name), samples, unit, 1 / heading.positive(3))
