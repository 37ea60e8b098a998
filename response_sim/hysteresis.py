"""The cyclic rules, after Takeda, with pinching and strength loss, written to be read.

Maeda and Kang give them only as their Fig. 6, so the formulas are ours.
"""

import math
from typing import NamedTuple

from response_sim.oscillator import (
    CRACKING_DUCTILITY,
    CRACKING_FORCE,
    UNLOADING_STIFFNESS_AT_YIELD,
    Oscillator,
)


class Spring(NamedTuple):
    """Where the spring is, and all that it remembers. The default is at rest and undamaged."""

    ductility: float = 0.0
    force: float = 0.0
    zero_force_ductility: float = 0.0
    positive_peak: float = CRACKING_DUCTILITY
    negative_peak: float = CRACKING_DUCTILITY

    def peak(self, side: int) -> float:
        return self.positive_peak if side > 0 else self.negative_peak


def move(oscillator: Oscillator, spring: Spring, ductility: float) -> Spring:
    """The spring after a one-way move to this ductility."""
    side = 1 if spring.force >= 0 else -1
    slope = unloading_slope(oscillator, spring.peak(side))
    zero = spring.zero_force_ductility
    on_slope = side * (spring.force + slope * (ductility - spring.ductility))
    if on_slope < 0:
        side, zero, on_slope = -side, spring.ductility - spring.force / slope, math.inf

    positive_peak = max(spring.positive_peak, ductility)
    negative_peak = max(spring.negative_peak, -ductility)
    cap = strength_left(oscillator, max(positive_peak, negative_peak))
    on_curve = reloading_force(oscillator, side * ductility, side * zero, spring.peak(side), cap)
    return Spring(ductility, side * min(on_slope, on_curve), zero, positive_peak, negative_peak)


def unloading_slope(oscillator: Oscillator, peak: float) -> float:
    """Up to yield it aims at the other side's cracking point; beyond, it degrades."""
    if peak <= 1:
        return (CRACKING_FORCE + oscillator.backbone(peak)) / (CRACKING_DUCTILITY + peak)
    return UNLOADING_STIFFNESS_AT_YIELD * math.pow(peak, -0.4)


def strength_left(oscillator: Oscillator, larger_peak: float) -> float:
    """Strength lost on one side is lost on both."""
    return oscillator.backbone(max(larger_peak, oscillator.ductility_at_peak_force))


def reloading_force(
    oscillator: Oscillator, ductility: float, zero: float, peak: float, cap: float
) -> float:
    """The curve from the zero-force point to the peak and on, mirrored to the positive side."""
    if ductility >= peak:
        return min(oscillator.backbone(ductility), cap)
    aim = min(oscillator.backbone(peak), cap)
    line = aim * (ductility - zero) / (peak - zero)
    if peak <= 1:
        return line
    return min(line, max(line / math.sqrt(peak), aim * ductility / peak))
