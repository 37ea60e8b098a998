"""A record's channels, checked and cut into the steps that an oscillator needs."""

import math

import numpy as np
from numpy.typing import NDArray

from response_sim.errors import SimulationError, require_within
from response_sim.record import N_, Channel, Record

STEPS_PER_PERIOD = 40
REST_S = 5.0
MOST_STEPS = 4_000_000
WEAKEST_PEAK_M_S2 = 1e-6


def shaking_channels(record: Record) -> list[Channel]:
    """The horizontal channels that move. One dead sensor does not spoil the other's record."""
    if not record.horizontal:
        raise SimulationError("no_horizontal", N_("The record has no horizontal channel."))
    for channel in record.horizontal:
        require_samples(channel)
    channels = [channel for channel in record.horizontal if channel.pga_m_s2 >= WEAKEST_PEAK_M_S2]
    if not channels:
        raise SimulationError(
            "no_shaking", N_("The record holds no shaking: its samples are zero, or nearly so.")
        )
    return channels


def require_samples(channel: Channel) -> None:
    """Readers check their files, but a channel may also be built in code."""
    require_within("dt_s", channel.dt_s, 1e-6, 10)
    if channel.points < 2 or not np.isfinite(channel.acceleration_m_s2).all():
        raise SimulationError(
            "bad_samples",
            N_("Channel {channel} needs at least two samples, and all must be finite numbers."),
            {"channel": channel.name},
        )


def substep_count(dt_s: float, period_s: float) -> int:
    """The fewest whole substeps that are each at most T/40."""
    return max(1, math.ceil(round(STEPS_PER_PERIOD * dt_s / period_s, 9)))


def subdivide(channel: Channel, substeps: int) -> NDArray[np.float64]:
    """The ground at the end of each substep, linear between samples, after one added zero."""
    samples = np.concatenate([[0.0], channel.acceleration_m_s2])
    shares = np.arange(1, substeps + 1) / substeps
    return np.ravel(samples[:-1, None] + np.diff(samples)[:, None] * shares)


def ground_steps(channel: Channel, period_s: float) -> tuple[NDArray[np.float64], float]:
    """The ground acceleration at each of this oscillator's steps, and the step in seconds."""
    substeps = substep_count(channel.dt_s, period_s)
    steps = math.ceil(substeps * (channel.points + REST_S / channel.dt_s))
    if steps > MOST_STEPS:
        raise SimulationError(
            "too_many_steps",
            N_(
                "A period of {period_s} s on this record needs {steps} steps, and the limit is "
                "{limit}. Trim the record, or check the period and the time step."
            ),
            {"period_s": period_s, "steps": steps, "limit": MOST_STEPS},
        )
    return subdivide(channel, substeps), channel.dt_s / substeps
