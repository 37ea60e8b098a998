"""The smallest shaking that takes an oscillator to a ductility.

Response does not grow steadily with shaking: a building can fall at one factor and stand at a
larger one. Bisection could land on the larger, so the search climbs from below.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from response_sim.errors import SimulationError
from response_sim.kernel import Floats
from response_sim.lanes import WIDTH
from response_sim.oscillator import CRACKING_DUCTILITY, Oscillator
from response_sim.record import N_, Channel
from response_sim.shaker import Shaker, at_rest, peak_ductility

CLIMB = 1.02
# Intensities, as `Shaker` counts them. Even at resonance the weakest cracks nothing.
WEAKEST, STRONGEST = 0.01, 1e5
# A damaged oscillator's climb starts this far below the undamaged capacity, if it stands there.
DAMAGED_START = CLIMB**-64

AS_RECORDED, EITHER_SIGN = (1.0,), (1.0, -1.0)


class Shock(NamedTuple):
    """A signed intensity, and the state that it leaves."""

    intensity: float
    state: Floats


class Climb:
    """Rungs 2 % apart from one state, each run once, however many targets are asked for."""

    def __init__(self, shaker: Shaker, state: Floats, start: float, signs: tuple[float, ...]):
        self._shaker, self._state = shaker, state
        self._signs = np.resize(signs, WIDTH)
        self._rungs_per_run = WIDTH // len(signs)
        self._rung_of_lane = np.arange(WIDTH) // len(signs)
        self._start = start
        self._peaks: list[Floats] = []

    def smallest_reaching(self, ductility: float) -> Shock:
        upper = self._first_rung_reaching(ductility)
        shares = (self._rungs_per_run - 1 - self._rung_of_lane) / self._rungs_per_run
        intensities = self._signs * upper / CLIMB**shares
        states = self._shaker.shake(self._state, intensities)
        lane = np.flatnonzero(peak_ductility(states) >= ductility)[0]
        return Shock(float(intensities[lane]), states[:, lane])

    def _first_rung_reaching(self, ductility: float) -> float:
        run = 0
        while (rungs := self._rungs(run))[0] < STRONGEST:
            if run == len(self._peaks):
                states = self._shaker.shake(self._state, self._signs * rungs)
                self._peaks.append(peak_ductility(states))
            reaching = rungs[self._peaks[run] >= ductility]
            if not len(reaching):
                run += 1
            elif reaching[0] == self._start > WEAKEST:
                self._start, self._peaks = self._start * DAMAGED_START, []
            else:
                return float(reaching[0])
        raise SimulationError(
            "too_weak",
            N_("The record has almost no effect at a period of {period_s} s, at any scale."),
            {"period_s": self._shaker.oscillator.period_s},
        )

    def _rungs(self, run: int) -> NDArray[np.float64]:
        return self._start * CLIMB ** (run * self._rungs_per_run + self._rung_of_lane)


class Search:
    """The capacities of one oscillator on one channel, at any damage."""

    def __init__(self, channel: Channel, oscillator: Oscillator) -> None:
        self.shaker = Shaker(channel, oscillator)
        self.undamaged_state = at_rest()
        self._ultimate = oscillator.ultimate_ductility
        # Undamaged, it is symmetric, so one sign will do.
        self._climb = Climb(self.shaker, self.undamaged_state, self._uncracked(), AS_RECORDED)
        self._undamaged = self._climb.smallest_reaching(self._ultimate).intensity

    def mainshock(self, damaged_to: float) -> Shock | None:
        """The record at the least intensity that does this damage; None if nothing cracks."""
        if damaged_to <= CRACKING_DUCTILITY:
            return None
        return self._climb.smallest_reaching(min(damaged_to, self._ultimate))

    def collapse_factor(self, damaged_to: float) -> float:
        """The factor on the record that brings collapse: negative if it does so reversed."""
        mainshock = self.mainshock(damaged_to)
        if mainshock is None:
            return self._undamaged / self.shaker.intensity_as_recorded
        state = self.shaker.rest(mainshock.state, mainshock.intensity)
        if peak_ductility(state) >= self._ultimate:
            return 0.0
        climb = Climb(self.shaker, state, self._undamaged * DAMAGED_START, EITHER_SIGN)
        return climb.smallest_reaching(self._ultimate).intensity / self.shaker.intensity_as_recorded

    def _uncracked(self) -> float:
        """An intensity to climb from: below cracking, the response is linear and hides nothing."""
        intensities = WEAKEST * 1.25 ** np.arange(WIDTH)
        peaks = peak_ductility(self.shaker.shake(self.undamaged_state, intensities))
        return float(intensities[peaks <= CRACKING_DUCTILITY].max(initial=WEAKEST))
