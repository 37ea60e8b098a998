"""COSMOS 1.20, of one channel or several. Its headers' values are numbered from 1."""

from response_sim.readers.header import Header, is_vertical, refuse_other_quantity
from response_sim.readers.messages import refusal
from response_sim.readers.numbers import Floats, check_count, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace
from response_sim.record import RecordError

SIGNATURE = r"\(Format v ?\d+\.\d+ with|^\d+ Integer-header values follow"
_AZIMUTH, _RAW_STEP_S, _STEP_MS = 54, 34, 62
_UP_OR_DOWN = (400, 401, 402)


def read(lines: list[Line]) -> Contents:
    ends = [i for i, line in enumerate(lines) if line.text.lower().startswith("end-of-data")]
    starts = [0, *(end + 1 for end in ends[:-1])]
    if not ends or ends[-1] != len(lines) - 1:
        _refuse_other_series(lines)
        raise refusal("truncated", line=lines[-1].number)
    traces, others = [], []
    for start, end in zip(starts, ends, strict=True):
        # A channel's velocity and displacement may follow its acceleration.
        try:
            _refuse_other_series(lines[start:end])
        except RecordError as other:
            others.append(other)
        else:
            traces.append(_trace(lines[start:end]))
    if not traces:
        raise others[0]
    header = Header(lines)
    named = (header.text(r"^Record of (.*)"), header.text(r"^Statn No.*Code: ?(\S+)"))
    return Contents("cosmos", traces, ", ".join(filter(None, named)))


def _refuse_other_series(lines: list[Line]) -> None:
    if title := Header(lines).find(r"(.*)\(Format v"):
        refuse_other_quantity(title.text(), title.line)


def _trace(lines: list[Line]) -> Trace:
    header = Header(lines)
    integers, reals = _numbers(header, lines, "Integer"), _numbers(header, lines, "Real")
    sizes = header.require(r"^(\d+) ([^|]*?) (?:pts|points)\b", "acceleration pts")
    refuse_other_quantity(sizes.text(2), sizes.line)
    layout = Header([sizes.line])
    unit = layout.unit(r"units ?= ?([^(,]+)")
    body = lines[header.lines.index(sizes.line) + 1 :]
    samples = values(body, width=int(layout.text(r"\(\d+[feg]([1-9]\d?)\.") or 0))
    check_count(len(samples), int(sizes.positive()), lines[-1])

    # Processing may resample, so the recorder's step counts only where there is no other.
    steps_s = (reals[_STEP_MS - 1] / 1000, reals[_RAW_STEP_S - 1])
    dt_s = next((float(step_s) for step_s in steps_s if step_s > 0), None)
    name = header.text(r"^Sta Chan ?\d* ?: ?([^ (]+(?: ?Deg)?)")
    vertical = integers[_AZIMUTH - 1] in _UP_OR_DOWN or is_vertical(name)
    return Trace(name, vertical, samples, unit, dt_s)


def _numbers(header: Header, lines: list[Line], kind: str) -> Floats:
    field = header.require(rf"^\d+ {kind}-header values follow on ?(\d+) lines", f"{kind}-header")
    start = header.lines.index(field.line) + 1
    width = Header([field.line]).text(r"\(\d+[feg]([1-9]\d?)\.")
    found = values(lines[start : start + int(field.positive())], width=int(width or 0))
    if len(found) < _STEP_MS:
        raise field.invalid()
    return found
