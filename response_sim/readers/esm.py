"""The DYNA 1.2 layout of ESM and ITACA, which AFAD's .asc files follow too."""

from response_sim.readers.header import NUMBER, is_vertical, refuse_other_quantity, split_header
from response_sim.readers.numbers import as_float, check_count, values
from response_sim.readers.text import Line
from response_sim.readers.trace import Contents, Trace

SIGNATURE = r"^(?:EVENT_DATE_YYYYMMDD|SAMPLING_INTERVAL_S|NDATA) ?:"


def read(lines: list[Line]) -> Contents:
    header, body = split_header(lines)
    if kind := header.find(r"^DATA_TYPE ?:(.*)"):
        refuse_other_quantity(kind.text(), kind.line)
    unit = header.unit(r"^UNITS ?:(.*)")
    dt_s = header.positive(r"^SAMPLING_INTERVAL_S ?:(.*)")
    count = int(header.require(r"^NDATA ?:(.*)", "NDATA").positive())
    samples = values(body)
    check_count(len(samples), count, lines[-1])

    stream = header.text(r"^(?:STREAM|COMPONENT) ?:(.*)")
    vertical = is_vertical(stream) or stream.upper().endswith(("Z", "U"))
    peak = as_float(header.text(rf"^PGA_CM/S\^2 ?: ?({NUMBER})")) if unit == "cm/s2" else None
    trace = Trace(stream, vertical, samples, unit, dt_s, abs(peak) if peak else None)
    # ESM also hands out records that AFAD made, but then names itself as their creator.
    from_afad = header.find(r"^AAD_|^DATA_CREATOR ?:.*AFAD|^EVENT_DATE_YYYYMMDD ?: ?\d+/")
    keys = ("EVENT_NAME", "EVENT_DATE_YYYYMMDD", "STATION_CODE", "STATION_NAME")
    description = ", ".join(filter(None, (header.text(rf"^{key} ?:(.*)") for key in keys)))
    return Contents("afad_asc" if from_afad else "esm_ascii", [trace], description)
