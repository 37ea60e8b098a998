"""The equations and table look-ups of Gulay et al. (2011), one function each."""

import math
from collections.abc import Sequence

from scoring.p25 import tables
from scoring.rounding import DECIMALS, over, under
from scoring.survey import Resultant


def area_index(area_m2: float, plan_area_m2: float) -> float:
    """CA: Eq 1."""
    return 1e5 * area_m2 / plan_area_m2


def inertia_index(inertia_m4: float, plan_inertia_m4: float) -> float:
    """CI: Eq 2."""
    return 1e5 * math.pow(inertia_m4 / plan_inertia_m4, 0.2)


def resultant(x: float, y: float, angle_deg: float, form: Resultant) -> float:
    """Eqs 3 to 6 as printed, or with the cosine and sine inside the squares."""
    low, high, angle = min(x, y), max(x, y), math.radians(angle_deg)
    if form == "printed":
        return math.sqrt(math.cos(angle) * low**2 + math.sin(angle) * high**2)
    return math.hypot(math.cos(angle) * low, math.sin(angle) * high)


def rectangle_inertia(along: float, across: float) -> float:
    """Second moment of area about the rectangle's centre, for a load along its first side."""
    return across * along**3 / 12


def height_correction(height_m: float) -> float:
    """h0: Eq 9."""
    return -0.6 * height_m**2 + 39.6 * height_m - 13.4


def basic_score(area: float, inertia: float, factor_product: float, h0: float) -> float:
    """P1: Eq 10, from the resultants of CA and CI."""
    return min(tables.MAX_SCORE, (area + inertia) * factor_product / h0)


def mezzanine_factor(share: float) -> float:
    """f7: Table 1."""
    row = 0 if not over(share, 0) else 1 if under(share, tables.MEZZANINE_SHARE_LIMIT) else 2
    return tables.MEZZANINE_FACTORS[row]


def concrete_factor(concrete_mpa: float) -> float:
    """f9: Table 1."""
    return math.sqrt(concrete_mpa / 20)


def strong_column_factor(column_inertia_m4: float | None, beam_inertia_m4: float) -> float:
    """f10: Table 1; 1 for a storey without columns."""
    if column_inertia_m4 is None:
        return 1.0
    return min(1.0, math.pow(column_inertia_m4 / beam_inertia_m4, 0.15))


def tie_spacing_factor(spacing_mm: float) -> float:
    """f11: Table 1."""
    return min(1.0, max(0.6, math.pow(100 / spacing_mm, 0.25)))


def foundation_depth_factor(depth_m: float) -> float:
    """f14: Table 1."""
    return tables.FOUNDATION_DEPTH_FACTORS[_place(depth_m, tables.FOUNDATION_DEPTH_LIMITS_M)]


def short_column_score(share: float, height_ratio: float) -> float:
    """P2: Table 2."""
    row = sum(not under(share, limit) for limit in tables.SHORT_COLUMN_SHARE_LIMITS)
    return tables.SHORT_COLUMN_SCORES[row][not over(height_ratio, tables.SHORT_COLUMN_HEIGHT_LIMIT)]


def storey_ratio(critical: Sequence[float], above: Sequence[float]) -> float:
    """ra or rr: Eqs 12 and 13, each direction capped at 1 and then the two averaged."""
    return sum(a / b if a < b else 1.0 for a, b in zip(critical, above, strict=True)) / 2


def soft_storey_score(area_ratio: float, inertia_ratio: float, height_ratio: float) -> float:
    """P3: Eq 11. `height_ratio` is the storey above's height over the critical storey's."""
    return min(tables.MAX_SCORE, 100 * math.pow(area_ratio * inertia_ratio * height_ratio**3, 0.6))


def overhang_score(facades: int, perimeter_beams: bool) -> float:
    """P4: Table 3."""
    row = tables.OVERHANG_SCORES["with_beams" if perimeter_beams else "without_beams"]
    return row[min(facades, len(row)) - 1]


def pounding_score(kind: str, eccentric: bool, slabs_level: bool) -> float:
    """P5: Table 4."""
    return tables.POUNDING_SCORES[kind][eccentric][not slabs_level]


def liquefaction_score(potential: str, groundwater_depth_m: float) -> float:
    """P6: Table 5."""
    row = _place(groundwater_depth_m, tables.LIQUEFACTION_DEPTH_LIMITS_M)
    return tables.LIQUEFACTION_SCORES[potential][row]


def soil_movement_score(soil: str, groundwater_depth_m: float) -> float:
    """P7: Table 6."""
    deep = over(groundwater_depth_m, tables.SOIL_MOVEMENT_DEPTH_LIMIT_M)
    return tables.SOIL_MOVEMENT_SCORES[soil][deep]


def final_score(alpha: float, beta: float, lowest_score: float) -> float:
    """P: Eq 14."""
    return min(tables.MAX_SCORE, alpha * beta * lowest_score)


def demand_correction(
    importance: float, ground_acceleration_g: float, live_load_share: float, topography: float
) -> float:
    """α: Eq 15."""
    return (
        (1.4 - ground_acceleration_g) * topography / (importance * (0.4 * live_load_share + 0.88))
    )


def weighted_score(scores: Sequence[float]) -> float:
    """Pw: Eq 16 and Table 7. Among equal lowest scores, the one of least weight takes the 4."""
    weights = list(tables.WEIGHTS)
    ranks = [(round(s, DECIMALS), weight) for s, weight in zip(scores, weights, strict=True)]
    weights[ranks.index(min(ranks))] = tables.LOWEST_SCORE_WEIGHT
    return sum([w * score for w, score in zip(weights, scores, strict=True)]) / sum(weights)


def interaction_correction(weighted: float) -> float:
    """β: Eq 17."""
    return min(1.0, max(0.7, 0.55 + 0.0075 * weighted))


def _place(value: float, limits: tuple[float, float]) -> int:
    """0 under the first limit, 2 over the second, and 1 from one to the other."""
    return 0 if under(value, limits[0]) else 2 if over(value, limits[1]) else 1
