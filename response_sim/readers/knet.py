"""NIED's K-NET and KiK-net ASCII files."""

from response_sim.readers.header import NUMBER, split_header
from response_sim.readers.messages import warning
from response_sim.readers.numbers import as_float, check_count, check_last_column, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^Sampling Freq\(Hz\)|^Station Height\(m\)"
_DIRECTIONS = ("N-S", "E-W", "U-D")
_WIDTH = 9


def read(lines: list[Line]) -> Contents:
    header, body = split_header(lines)
    rate_hz = header.require(rf"^Sampling Freq\(Hz\) ?({NUMBER})", "Sampling Freq").positive()
    duration_s = header.require(rf"^Duration Time\(s\) ?({NUMBER})", "Duration Time").positive()
    scale = header.require(rf"^Scale Factor ({NUMBER}) ?\((.+)\) ?/ ?({NUMBER})", "Scale Factor")
    direction = header.require(r"^Dir\. ?([1-6]|N-?S|E-?W|U-?D)$", "Dir.").text().upper()

    counts = values(body).clip(-1e30, 1e30)  # so that their sum cannot overflow
    check_count(len(counts), round(duration_s * rate_hz), lines[-1], spare=round(rate_hz))
    check_last_column(body, _WIDTH)
    samples = (counts - counts.mean()) * scale.positive(1) / scale.positive(3)

    # KiK-net numbers its sensors: 1 to 3 down the borehole, 4 to 6 at the surface.
    name = _DIRECTIONS[(int(direction) - 1) % 3] if direction.isdigit() else direction
    warnings = (warning("borehole"),) if direction in ("1", "2", "3") else ()
    peak = as_float(header.text(rf"^Max\. Acc\. \(gal\) ?({NUMBER})"))
    trace = Trace(name, name.startswith("U"), samples, scale.unit(2), 1 / rate_hz, peak)
    station, time = header.text(r"^Station Code(.*)"), header.text(r"^Origin Time(.*)")
    return Contents("knet", [trace], f"{station}, {time}", warnings)
