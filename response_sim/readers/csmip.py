"""Volume 2 files of the California Strong Motion Instrumentation Program, old and new."""

import re

from response_sim.readers.header import NUMBER, Header, is_vertical
from response_sim.readers.messages import refusal, warning
from response_sim.readers.numbers import as_float, check_count, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

_BLOCK = rf"^(\d+) points of accel\w* data equally spaced at ({NUMBER}) ?sec"
SIGNATURE = (
    rf"^Corrected accelerogram.* Chan|^Uncorrected accelerogram data|^Response and Fourier|{_BLOCK}"
)
_NEXT_BLOCK = re.compile(r"points of", re.IGNORECASE)


def read(lines: list[Line]) -> Contents:
    header = Header(lines)
    if spectra := header.find(r"^Response (?:and Fourier|spectr)"):
        raise refusal("spectrum", line=spectra.line.number)
    if header.find("^Uncorrected") and not header.find(f"^Corrected|{_BLOCK}"):
        raise refusal("uncorrected")
    ends = [index for index, line in enumerate(lines) if line.text.startswith("/&")]
    if not ends or ends[-1] != len(lines) - 1:
        raise refusal("truncated", line=lines[-1].number)
    starts = [0, *(end + 1 for end in ends[:-1])]
    traces = [_trace(lines[start:end]) for start, end in zip(starts, ends, strict=True)]

    # Channels are also published one to a file, and a building's dead sensors are left out,
    # so only two channels of a triaxial station prove a cut.
    found, expected = len(traces), int(header.text(r"\( ?(\d{1,3}) Chns of") or 0)
    if (found, expected) == (2, 3):
        raise refusal("channels_missing", expected=expected, found=found)
    partial = warning("some_channels", expected=expected, found=found)
    description = ", ".join(text.strip().split("  ")[0] for _, text in lines[2:3] + lines[6:7])
    return Contents("csmip_v2", traces, description, (partial,) if found < expected else ())


def _trace(lines: list[Line]) -> Trace:
    header = Header(lines)
    block = header.require(_BLOCK, "points of accel data")
    rest = lines[header.lines.index(block.line) + 1 :]
    end = next((i for i, line in enumerate(rest) if _NEXT_BLOCK.search(line.text)), len(rest))
    layout = Header([block.line])
    samples = values(rest[:end], width=int(layout.text(r"\(\d+[fe]([1-9]\d?)\.") or 10))
    check_count(len(samples), int(block.positive(1)), rest[end - 1] if end else block.line)

    unit = layout.unit(r"(?:, in|UNITS:) ?([^ ()]+)")
    unit = unit or header.unit(rf"^Peak acceleration ?= ?{NUMBER} (\S+)")
    peak = as_float(header.text(rf"^Peak acceleration ?= ?-?({NUMBER}) cm/sec/sec"))
    name = header.text(r"\bChan ?\d+ ?: ?(\S+(?: Deg)?)")
    return Trace(
        name, is_vertical(name), samples, unit, block.positive(2), peak if unit == "cm/s2" else None
    )
