"""Elastic response spectra, exact for ground acceleration that is linear between samples."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from response_sim.errors import SimulationError, require_within
from response_sim.excitation import (
    MOST_STEPS,
    require_samples,
    shaking_channels,
    subdivide,
    substep_count,
)
from response_sim.record import G_M_S2, N_, Channel, Record

DEFAULT_PERIODS_S = tuple(float(f"{period:.3g}") for period in np.geomspace(0.02, 5, 80))
MOST_SUBSTEPS = 8  # shorter periods only follow the ground, whose peaks are at the samples
SHAKEMAP_PERIOD_S = 0.3


@dataclass(frozen=True, eq=False)
class Spectrum:
    """The peak relative displacement of a linear oscillator at each period."""

    periods_s: NDArray[np.float64]
    displacement_m: NDArray[np.float64]

    @property
    def acceleration_m_s2(self) -> NDArray[np.float64]:
        """The pseudo-spectral acceleration."""
        return self.displacement_m * (2 * np.pi / self.periods_s) ** 2


def response_spectrum(
    channel: Channel, periods_s: Iterable[float] = DEFAULT_PERIODS_S, *, damping: float = 0.05
) -> Spectrum:
    """The channel's spectrum, at a share `damping` of critical. It does not need numba."""
    require_samples(channel)
    require_within("damping", damping, 0, 0.99)
    periods, peaks = list(periods_s), []
    for period_s in periods:
        require_within("period_s", period_s, 0.001, 100)
        affordable = max(1, min(MOST_SUBSTEPS, MOST_STEPS // channel.points))
        substeps = min(substep_count(channel.dt_s, period_s), affordable)
        ground_m_s2, dt_s = subdivide(channel, substeps), channel.dt_s / substeps
        peaks.append(np.abs(elastic_displacement_m(ground_m_s2, dt_s, period_s, damping)).max())
    return Spectrum(np.array(periods, np.float64), np.array(peaks, np.float64))


def elastic_displacement_m(
    ground_m_s2: NDArray[np.float64], dt_s: float, period_s: float, damping: float
) -> NDArray[np.float64]:
    """The displacement at each sample, from rest on still ground one step before the first.

    The complex mode q, with q′ = pole·q - ground, gives the displacement Im q / Im pole.
    """
    pole = 2 * math.pi / period_s * complex(-damping, math.sqrt(1 - damping**2))
    decay = cmath.exp(pole * dt_s)
    mean_decay = complex(np.expm1(pole * dt_s)) / (pole * dt_s)
    mode = ground_m_s2 * ((1 - mean_decay) / pole)
    mode[1:] += ground_m_s2[:-1] * ((mean_decay - decay) / pole)
    # q[n] += decay·q[n-1] for every n in turn, done by doubling so that numpy does the looping.
    reach = 1
    while reach < len(mode) and abs(decay) > 1e-12:
        mode[reach:] += decay * mode[:-reach]
        reach, decay = 2 * reach, decay * decay
    return mode.imag / pole.imag


def matching_scale(
    record: Record, *, psa03_g: ArrayLike | None = None, pga_g: ArrayLike | None = None
) -> NDArray[np.float64]:
    """The factor on the record that gives each site's shaking: NaN where that is unknown.

    It matches the 5 % spectral acceleration at 0.3 s, or the peak where that is None or NaN.
    Both are those of the larger horizontal channel, as ShakeMap's are.
    """
    channels = shaking_channels(record)
    sites_g = np.array(np.broadcast_arrays(np.asarray(psa03_g, float), np.asarray(pga_g, float)))
    if ((sites_g < 0) | np.isinf(sites_g)).any():
        raise SimulationError("bad_shaking", N_("A site's shaking cannot be negative or infinite."))
    spectra = [response_spectrum(channel, [SHAKEMAP_PERIOD_S]) for channel in channels]
    by_psa = sites_g[0] * G_M_S2 / max(spectrum.acceleration_m_s2[0] for spectrum in spectra)
    by_pga = sites_g[1] * G_M_S2 / max(channel.pga_m_s2 for channel in channels)
    return np.asarray(np.where(np.isnan(by_psa), by_pga, by_psa))
