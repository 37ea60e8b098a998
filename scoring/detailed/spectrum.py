"""From a pushover's ultimate point to the ground acceleration Ap: Chiu et al. (2019), 5.2."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from scoring.detailed.shear_building import Push

GRAVITY_MM_S2 = 9806.65
VISCOUS_DAMPING = 0.05
POOR_HYSTERESIS = 0.33

# The damping ratio, Bs and B1, from Taiwan's seismic design code.
_DAMPING_FACTORS = (
    (0.02, 0.80, 0.80),
    (0.05, 1.00, 1.00),
    (0.10, 1.33, 1.25),
    (0.20, 1.60, 1.50),
    (0.30, 1.79, 1.63),
    (0.40, 1.87, 1.70),
    (0.50, 1.93, 1.75),
)


class Performance(NamedTuple):
    """The ultimate point on the capacity spectrum, and the steps from it to Ap."""

    sd_mm: float
    sa_g: float
    period_s: float
    damping: float
    bs: float
    b1: float
    corner_period_s: float
    ap_g: float


def spectral_point(
    base_shear_kn: float, weights_kn: Sequence[float], displacements_mm: Sequence[float]
) -> tuple[float, float]:
    """Sd in mm and Sa in g, by ATC-40's conversion, with the displaced shape as the mode."""
    first = sum(w * u for w, u in zip(weights_kn, displacements_mm, strict=True))
    second = sum(w * u**2 for w, u in zip(weights_kn, displacements_mm, strict=True))
    if second == 0:
        return 0.0, 0.0
    return second / first, base_shear_kn * second / first**2


def secant_period_s(sd_mm: float, sa_g: float) -> float:
    """Teq of Chiu et al. (2019), under Eq 11."""
    return 2 * math.pi * math.sqrt(sd_mm / (sa_g * GRAVITY_MM_S2))


def equivalent_damping(
    area_kn_mm: float, base_shear_kn: float, roof_mm: float, hysteresis: float
) -> float:
    """ξeq in ATC-40's form, from the area under the capacity curve. Its κ is `hysteresis`."""
    fullness = 4 * area_kn_mm / (base_shear_kn * roof_mm) - 2
    return VISCOUS_DAMPING + hysteresis * max(0.0, fullness) / math.pi


def damping_factors(damping: float) -> tuple[float, float]:
    """Bs and B1 of Taiwan's seismic design code, interpolated linearly and held at the ends."""
    above = bisect_left(_DAMPING_FACTORS, (damping,), lo=1, hi=len(_DAMPING_FACTORS) - 1)
    (xi0, bs0, b10), (xi1, bs1, b11) = _DAMPING_FACTORS[above - 1 : above + 1]
    part = min(1.0, max(0.0, (damping - xi0) / (xi1 - xi0)))
    return bs0 + part * (bs1 - bs0), b10 + part * (b11 - b10)


def corner_period_s(sds_g: float, sd1_g: float, bs: float, b1: float) -> float:
    """T0 of Taiwan's seismic design code: where the damped spectrum's plateau ends."""
    return sd1_g / sds_g * bs / b1


def ground_acceleration_g(sa_g: float, period_s: float, corner_period_s: float, bs: float) -> float:
    """Ap of Chiu et al. (2019), Eq 11. The first branch has 2.5/Bs − 1, to meet the second."""
    if period_s <= 0.2 * corner_period_s:
        return sa_g / (1 + (2.5 / bs - 1) * period_s / (0.2 * corner_period_s))
    if period_s <= corner_period_s:
        return bs / 2.5 * sa_g
    return bs * period_s / (2.5 * corner_period_s) * sa_g


def demand_g(sds_g: float) -> float:
    """AT of Taiwan's seismic design code: the design ground acceleration."""
    return 0.4 * sds_g


def performance(
    push: Push, weights_kn: Sequence[float], sds_g: float, sd1_g: float, hysteresis: float
) -> Performance | None:
    """Ap and its working, or None for a building that carries no lateral load."""
    shear_kn, displacements_mm = push.ultimate
    if shear_kn == 0:
        return None
    sd_mm, sa_g = spectral_point(shear_kn, weights_kn, displacements_mm)
    period_s = secant_period_s(sd_mm, sa_g)
    damping = equivalent_damping(push.area_kn_mm, shear_kn, displacements_mm[-1], hysteresis)
    bs, b1 = damping_factors(damping)
    corner_s = corner_period_s(sds_g, sd1_g, bs, b1)
    ap_g = ground_acceleration_g(sa_g, period_s, corner_s, bs)
    return Performance(sd_mm, sa_g, period_s, damping, bs, b1, corner_s, ap_g)
