"""The single-degree-of-freedom building of Maeda and Kang (2009), section 4.

Displacement is in yield displacements (ductility) and force in yield forces.
"""

import math
from dataclasses import dataclass

from response_sim.errors import require_within
from response_sim.record import G_M_S2

INITIAL_STIFFNESS = 1 / 0.3
CRACKING_DUCTILITY = 0.1
CRACKING_FORCE = 1 / 3
CRACKED_STIFFNESS = (1 - CRACKING_FORCE) / (1 - CRACKING_DUCTILITY)
YIELDED_STIFFNESS = 0.01 * INITIAL_STIFFNESS
UNLOADING_STIFFNESS_AT_YIELD = (CRACKING_FORCE + 1) / (CRACKING_DUCTILITY + 1)
ULTIMATE_FORCE_SHARE = 0.8
DAMPING_RATIO = 0.05  # of critical, at the yield secant stiffness

MOST_DUCTILITY = 20
YIELD_COEFFICIENT_RANGE = (1e-6, 1e6)


@dataclass(frozen=True, slots=True)
class Oscillator:
    """A building: its uncracked period, yield strength over weight, and ductility at collapse."""

    period_s: float
    yield_coefficient: float
    ultimate_ductility: float

    def __post_init__(self) -> None:
        require_within("period_s", self.period_s, 0.01, 20)
        require_within("yield_coefficient", self.yield_coefficient, *YIELD_COEFFICIENT_RANGE)
        require_within("ultimate_ductility", self.ultimate_ductility, 1.01, MOST_DUCTILITY)

    @property
    def yield_acceleration_m_s2(self) -> float:
        return self.yield_coefficient * G_M_S2

    @property
    def yield_frequency_rad_s(self) -> float:
        """The circular frequency at the yield secant stiffness."""
        return 2 * math.pi / self.period_s / math.sqrt(INITIAL_STIFFNESS)

    @property
    def ductility_at_peak_force(self) -> float:
        """The paper's μmax."""
        return (1 + self.ultimate_ductility) / 2

    @property
    def peak_force(self) -> float:
        return 1 + YIELDED_STIFFNESS * (self.ductility_at_peak_force - 1)

    @property
    def softening_stiffness(self) -> float:
        """The backbone's slope, negative, from μmax through 80 % of the peak force at μu."""
        fall = (1 - ULTIMATE_FORCE_SHARE) * self.peak_force
        return -fall / (self.ultimate_ductility - self.ductility_at_peak_force)

    @property
    def class_ends(self) -> dict[str, float]:
        """The ductility at which each damage class ends."""
        at_peak = self.ductility_at_peak_force
        return {
            "I": 1.0,
            "II": (1 + at_peak) / 2,
            "III": at_peak,
            "IV": (at_peak + self.ultimate_ductility) / 2,
        }

    def backbone(self, ductility: float) -> float:
        """The force under a one-way push to a positive ductility (Figs 6a and 7)."""
        if ductility <= CRACKING_DUCTILITY:
            return INITIAL_STIFFNESS * ductility
        if ductility <= 1:
            return CRACKING_FORCE + CRACKED_STIFFNESS * (ductility - CRACKING_DUCTILITY)
        past_peak = ductility - self.ductility_at_peak_force
        if past_peak <= 0:
            return 1 + YIELDED_STIFFNESS * (ductility - 1)
        return max(0.0, self.peak_force + self.softening_stiffness * past_peak)
