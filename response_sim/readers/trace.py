"""Samples as a file states them, and their checked conversion to a record in SI units."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from response_sim.readers.messages import excerpt, refusal, warning
from response_sim.readers.numbers import Floats
from response_sim.readers.units import M_S2_PER_UNIT, known_unit
from response_sim.record import G_M_S2, Channel, Option, OptionsNeeded, Record, RecordWarning

UNNAMED = "unnamed"
LEAST_DT_S, COARSE_DT_S, MOST_DT_S = 0.0001, 0.05, 0.5
MAX_DURATION_S = 3600
# The strongest ground motion on record is about 4 g.
LOW_PEAK_G, HIGH_PEAK_G, IMPOSSIBLE_PEAK_G = 0.001, 2, 10


@dataclass(frozen=True)
class Trace:
    """One channel in the file's own unit. None stands for what the file does not say."""

    name: str
    vertical: bool
    samples: Floats
    unit: str | None
    dt_s: float | None
    stated_peak: float | None = None


@dataclass(frozen=True)
class Contents:
    format: str
    traces: list[Trace]
    description: str = ""
    warnings: tuple[RecordWarning, ...] = ()


def to_record(contents: Contents, units: str | None, dt_s: float | None) -> Record:
    given_unit = known_unit(units) if units else None
    channels = []
    warnings = list(contents.warnings)
    names: Counter[str] = Counter()
    for trace in contents.traces:
        unit, step_s = _settle(trace, given_unit, dt_s)
        name = excerpt(trace.name) or UNNAMED
        names[name] += 1
        if names[name] > 1:
            name = f"{name} ({names[name]})"
        channel = _channel(trace, name, unit, step_s)
        channels.append(channel)
        warnings.extend(_doubts(channel, (trace.stated_peak or 0) * M_S2_PER_UNIT[unit]))
    if not any(np.ptp(channel.acceleration_m_s2) for channel in channels):
        raise refusal("no_motion")
    if (coarsest_s := max(channel.dt_s for channel in channels)) > COARSE_DT_S:
        warnings.append(warning("dt_coarse", dt_s=coarsest_s))
    if all(channel.vertical for channel in channels):
        warnings.append(warning("vertical_only"))
    description = excerpt(contents.description.strip(", "), 200)
    return Record(contents.format, tuple(channels), description, tuple(warnings))


def _settle(trace: Trace, unit: str | None, dt_s: float | None) -> tuple[str, float]:
    """The unit and time step: the file's, or else the caller's, and never a guess."""
    if len(trace.samples) < 2:
        raise refusal("too_few_points")
    for step_s in (trace.dt_s, dt_s):
        if step_s is not None and not LEAST_DT_S <= step_s <= MOST_DT_S:
            raise refusal("dt_impossible", dt_s=f"{step_s:g}", least_s=LEAST_DT_S, most_s=MOST_DT_S)
    if trace.unit and unit and trace.unit != unit:
        raise refusal("units_conflict", stated=trace.unit, given=unit)
    if trace.dt_s and dt_s and not math.isclose(trace.dt_s, dt_s, rel_tol=1e-3):
        raise refusal("dt_conflict", stated_s=trace.dt_s, given_s=dt_s)
    unit, dt_s = trace.unit or unit, trace.dt_s or dt_s
    if unit is None or dt_s is None:
        options: dict[Option, object] = {"units": unit, "dt_s": dt_s}
        raise OptionsNeeded(tuple(name for name, value in options.items() if value is None))
    return unit, dt_s


def _channel(trace: Trace, name: str, unit: str, dt_s: float) -> Channel:
    peak_m_s2 = float(np.abs(trace.samples).max()) * M_S2_PER_UNIT[unit]
    if not peak_m_s2 < IMPOSSIBLE_PEAK_G * G_M_S2:
        peak_g = _in_g(peak_m_s2)
        raise refusal(
            "peak_impossible", units=unit, channel=name, peak_g=peak_g, limit_g=IMPOSSIBLE_PEAK_G
        )
    if len(trace.samples) * dt_s > MAX_DURATION_S:
        raise refusal("too_long", limit_s=MAX_DURATION_S)
    return Channel(name, trace.vertical, dt_s, trace.samples * M_S2_PER_UNIT[unit])


def _doubts(channel: Channel, stated_peak_m_s2: float) -> Iterator[RecordWarning]:
    name, peak_m_s2 = channel.name, channel.pga_m_s2
    if peak_m_s2 > HIGH_PEAK_G * G_M_S2:
        yield warning("peak_high", channel=name, peak_g=_in_g(peak_m_s2))
    if peak_m_s2 < LOW_PEAK_G * G_M_S2:
        yield warning("peak_low", channel=name, peak_g=_in_g(peak_m_s2))
    if stated_peak_m_s2 and not math.isclose(peak_m_s2, stated_peak_m_s2, rel_tol=0.02):
        stated_g = _in_g(stated_peak_m_s2)
        yield warning("peak_differs", channel=name, stated_g=stated_g, peak_g=_in_g(peak_m_s2))
    if abs(channel.acceleration_m_s2.mean()) > 0.2 * peak_m_s2:
        yield warning("offset", channel=name)


def _in_g(acceleration_m_s2: float) -> str:
    return f"{acceleration_m_s2 / G_M_S2:.3g}"
