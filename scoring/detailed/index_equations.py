"""The seismic index Is: Maeda and Kang (2009), Eq 1 and the appendix."""

from collections.abc import Iterable

from scoring.rounding import under
from scoring.survey import FailureMode

SHORT_COLUMN_F = 0.8
BRITTLE_F = 1.0
DUCTILE_F = 1.27


def is_short(clear_height_mm: float, depth_mm: float) -> bool:
    """An extremely brittle column. The appendix prints shear span; the clear height is ours."""
    return under(clear_height_mm, 2 * depth_mm)


def ductility_index(mode: FailureMode, *, short: bool) -> float:
    """F of the appendix. A ductile member takes the least of its range, 1.27 to 3.2 (ours)."""
    if short:
        return SHORT_COLUMN_F
    return DUCTILE_F if mode == "flexure" else BRITTLE_F


def storey_index(storey_count: int, level: int) -> float:
    """φ of the appendix."""
    return (storey_count + 1) / (storey_count + level)


def basic_index(phi: float, groups: Iterable[tuple[float, float]]) -> float:
    """E0 = φ·C·F of the appendix, from (F, ΣC) pairs.

    It takes the best F, counting at each only the members at least that ductile (ours).
    """
    best = standing = 0.0
    for ductility, strength in sorted(groups, reverse=True):
        standing += strength
        best = max(best, ductility * standing)
    return phi * best


def seismic_index(e0: float, irregularity: float, age: float) -> float:
    """Is = E0·SD·T: Eq 5."""
    return e0 * irregularity * age


def precise_r(before: float, after: float) -> float:
    """R = 100·dIs/Is, in per cent: Eq 1. A storey that never had any capacity has none left."""
    return 100 * (after / before) if before else 0.0
