"""One oscillator on one channel, run through the kernel at many factors at once."""

import numpy as np
from numpy.typing import ArrayLike

from response_sim import kernel
from response_sim.excitation import REST_S, ground_steps
from response_sim.kernel import Floats
from response_sim.lanes import WIDTH
from response_sim.oscillator import CRACKING_DUCTILITY, DAMPING_RATIO, Oscillator
from response_sim.record import Channel

# Far too small to matter, yet it keeps a dying vibration out of the slow, subnormal numbers.
DITHER = 1e-12
_NO_TRACE = np.empty((0, 2), np.float32)


def at_rest() -> Floats:
    """The state of one undamaged oscillator."""
    state = np.zeros(kernel.ROWS, np.float32)
    state[kernel.POSITIVE_PEAK] = CRACKING_DUCTILITY
    state[kernel.NEGATIVE_PEAK] = -CRACKING_DUCTILITY
    return state


def peak_ductility(states: Floats) -> Floats:
    """The largest ductility so far, of one state or of each lane: at least that of cracking."""
    peaks: Floats = np.maximum(states[kernel.POSITIVE_PEAK], -states[kernel.NEGATIVE_PEAK])
    return peaks


class Shaker:
    """Shaking is given as an intensity: peak ground acceleration over yield acceleration.

    So strength drops out, and the record's own size cannot strain single precision.
    """

    def __init__(self, channel: Channel, oscillator: Oscillator) -> None:
        ground_m_s2, self.dt_s = ground_steps(channel, oscillator.period_s)
        self.oscillator = oscillator
        self.intensity_as_recorded = channel.pga_m_s2 / oscillator.yield_acceleration_m_s2

        padded = np.pad(ground_m_s2 / -channel.pga_m_s2, (2, round(REST_S / self.dt_s)))
        loads = np.convolve(padded, [0.25, 0.5, 0.25], "valid").astype(np.float32)
        loads[::2] += DITHER
        self.loads, self.rest_loads = np.split(loads, [len(ground_m_s2)])

        step = oscillator.yield_frequency_rad_s * self.dt_s
        self._constants = kernel.Constants(
            (1 - DAMPING_RATIO * step) / (1 + DAMPING_RATIO * step),
            step**2 / (1 + DAMPING_RATIO * step),
            float(oscillator.ductility_at_peak_force),
            float(oscillator.peak_force),
            float(oscillator.softening_stiffness),
            float(oscillator.ultimate_ductility),
        )

    def shake(self, state: Floats, intensities: ArrayLike) -> Floats:
        """The states, a column each, after the record at `WIDTH` intensities (or at one)."""
        return self._run(state, intensities, self.loads, _NO_TRACE)

    def rest(self, state: Floats, intensity: float) -> Floats:
        """The state after the rest that follows the record at this intensity."""
        return self._run(state, intensity, self.rest_loads, _NO_TRACE)[:, 0]

    def trace(self, state: Floats, intensity: float, loads: Floats) -> tuple[Floats, Floats]:
        """The state after these loads, and a row of ductility and force for every step."""
        trace = np.empty((len(loads), 2), np.float32)
        return self._run(state, intensity, loads, trace)[:, 0], trace

    def _run(self, state: Floats, intensities: ArrayLike, loads: Floats, trace: Floats) -> Floats:
        # The kernel checks no bounds, so its arrays are made here, in the shapes that it assumes.
        states, factors = np.empty((kernel.ROWS, WIDTH), np.float32), np.empty(WIDTH, np.float32)
        states[:], factors[:] = state[:, None], intensities
        kernel.advance(states, factors, loads, self._constants, trace)
        return states
