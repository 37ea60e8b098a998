"""PEER AT2: the old database, NGA-West1, and NGA-West2 and its successors."""

import re

from response_sim.readers.header import NUMBER, Header, is_vertical, refuse_other_quantity
from response_sim.readers.numbers import check_count, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

_COUNT_AND_STEP = (
    rf"^(?:NPTS ?= ?(\d+)[,; ]*DT ?= ?({NUMBER})|(\d+)[,; ]+({NUMBER})[,; ]+NPTS[,; ]+DT)"
)
_QUANTITY = r"^(\w+ (?:TIME|SPECTR).*)|IN UNITS OF"
SIGNATURE = rf"^PEER .*DATABASE RECORD|^PACIFIC ENGINEERING AND|{_COUNT_AND_STEP}"
_PER_LINE = 5


def read(lines: list[Line]) -> Contents:
    start = Header(lines)
    if quantity := Header(start.lines[::-1]).find(_QUANTITY):
        refuse_other_quantity(quantity.text(), quantity.line)
    sizes = start.require(_COUNT_AND_STEP, "NPTS, DT")
    group = 1 if sizes.text() else 3
    count, dt_s = int(sizes.positive(group)), sizes.positive(group + 1)
    end = start.lines.index(sizes.line)

    samples = values(lines[end + 1 :])
    # The last line may be filled out with zeros.
    check_count(len(samples), count, lines[-1], 0 if samples[count:].any() else _PER_LINE - 1)
    title = lines[end - 2].text.strip('",; ') if end >= 2 else ""
    name = _component(title)
    unit = Header(lines[:end]).unit(r"UNITS OF ([^ ,;]+)")
    trace = Trace(name, is_vertical(name), samples[:count], unit, dt_s)
    return Contents("peer_at2", [trace], title)


def _component(title: str) -> str:
    """What follows the last comma, less the station's owner in brackets."""
    _, comma, component = re.sub(r"\([^()]*\)?", "", title).strip(", ").rpartition(",")
    return component.strip() if comma else ""
