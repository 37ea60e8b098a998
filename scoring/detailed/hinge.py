"""A member's force-displacement curve, sound and damaged: Chiu et al. (2019), section 5.3."""

from typing import NamedTuple

from scoring.detailed.capacity import Capacity
from scoring.survey import FailureMode

SHEAR_COLUMN_DRIFT_LIMIT = 0.04
WALL_PEAK_DRIFT = 1 / 250
WALL_COLLAPSE_DRIFT = 1 / 100


class Hinge(NamedTuple):
    """The curve rises to the strength at yield, holds to the plateau's end, and falls to zero."""

    strength_kn: float
    yield_mm: float
    plateau_end_mm: float
    collapse_mm: float


class ChiuFactors(NamedTuple):
    """ηE, ηV and ηK."""

    energy: float
    strength: float
    stiffness: float


class ItoFactors(NamedTuple):
    """ηs, ηd and ηh."""

    strength: float
    deformation: float
    damping: float


LOST = Hinge(0.0, 0.0, 0.0, 0.0)

# Chiu et al. (2019), Table 13, for classes 0 to V. The paper's abstract swaps ηV and ηK.
_CHIU: dict[FailureMode, tuple[tuple[float, float, float], ...]] = {
    "flexure": ((1, 1, 1), (0.95, 1, 1), (0.75, 1, 0.8), (0.5, 1, 0.7), (0.1, 0.6, 0.5), (0, 0, 0)),
    "flexure_shear": (
        (1, 1, 1), (0.95, 1, 1), (0.7, 1, 0.8), (0.4, 1, 0.7), (0.1, 0.6, 0.5), (0, 0, 0),
    ),
    "shear": ((1, 1, 1), (0.95, 1, 1), (0.6, 1, 0.8), (0.3, 1, 0.7), (0, 0, 0), (0, 0, 0)),
}  # fmt: skip

# Ito et al. (2015), as Table 3 of Chiu et al. (2019) gives them, for classes 0 to V.
_ITO_FLEXURE = (
    (1, 1, 1), (1, 1, 0.95), (1, 0.95, 0.8), (1, 0.85, 0.75), (0.6, 0.75, 0.7), (0, 0, 0),
)  # fmt: skip
_ITO_SHEAR = ((1, 1, 1), (1, 1, 0.9), (1, 0.85, 0.7), (1, 0.75, 0.6), (0.4, 0.7, 0.5), (0, 0, 0))


def chiu_factors(mode: FailureMode, damage_rank: int) -> ChiuFactors:
    """Table 13 of Chiu et al. (2019), for a class counted from 0 to 5."""
    return ChiuFactors(*_CHIU[mode][damage_rank])


def ito_factors(mode: FailureMode, damage_rank: int) -> ItoFactors:
    """Table 3 of Chiu et al. (2019). It lacks flexure-shear, which counts as shear (ours)."""
    return ItoFactors(*(_ITO_FLEXURE if mode == "flexure" else _ITO_SHEAR)[damage_rank])


def _in_order(
    strength_kn: float, yield_mm: float, plateau_end_mm: float, collapse_mm: float
) -> Hinge:
    if strength_kn == 0:
        return LOST
    plateau_end_mm = max(yield_mm, plateau_end_mm)
    return Hinge(strength_kn, yield_mm, plateau_end_mm, max(plateau_end_mm, collapse_mm))


def column_hinge(capacity: Capacity, clear_height_mm: float) -> Hinge:
    """An undamaged column, after Fig 18 of Chiu et al. (2019). The plateau's end is ours."""
    yield_mm = capacity.strength_n / capacity.stiffness_n_mm
    shear_mm = capacity.shear_drift * clear_height_mm
    axial_mm = capacity.axial_drift * clear_height_mm
    if capacity.mode == "flexure":
        plateau_end_mm = max(shear_mm, axial_mm)
    elif capacity.mode == "flexure_shear":
        plateau_end_mm = shear_mm
    else:
        plateau_end_mm = yield_mm
        axial_mm = min(axial_mm, SHEAR_COLUMN_DRIFT_LIMIT * clear_height_mm)
    return _in_order(capacity.strength_n / 1000, yield_mm, plateau_end_mm, axial_mm)


def wall_hinge(strength_kn: float, storey_height_mm: float) -> Hinge:
    """An undamaged wall: a shear hinge that peaks at 1/250 and is gone at 1/100 (ours)."""
    peak_mm = WALL_PEAK_DRIFT * storey_height_mm
    return _in_order(strength_kn, peak_mm, peak_mm, WALL_COLLAPSE_DRIFT * storey_height_mm)


def damaged_strength_kn(hinge: Hinge, eta: ChiuFactors) -> float:
    """VDmax of Chiu et al. (2019), Eq 12."""
    return eta.strength * hinge.strength_kn


def damaged_yield_mm(hinge: Hinge, eta: ChiuFactors) -> float:
    """ΔyD of Chiu et al. (2019), Eq 15, with Δr = 0: Eq 12's strength over Eq 13's stiffness."""
    return eta.strength / eta.stiffness * hinge.yield_mm


def damaged_plateau_end_mm(hinge: Hinge, eta: ChiuFactors) -> float:
    """ΔsD of Chiu et al. (2019), Eq 16, with Δr = 0: it leaves the share ηE of Eq 14's energy."""
    yield_factor = eta.strength / (2 * eta.stiffness) - eta.energy / (2 * eta.strength)
    return eta.energy / eta.strength * hinge.plateau_end_mm + yield_factor * hinge.yield_mm


def damaged_collapse_mm(hinge: Hinge, eta: ChiuFactors) -> float:
    """ΔaD of Chiu et al. (2019), Eq 17, with VDmax/Vb = ηV: the fall keeps its slope."""
    fall_mm = hinge.collapse_mm - hinge.plateau_end_mm
    return eta.strength * fall_mm + damaged_plateau_end_mm(hinge, eta)


def damaged_by_chiu(hinge: Hinge, eta: ChiuFactors) -> Hinge:
    """Eqs 12 to 17. Only after Eq 17 is a corner that runs backwards raised."""
    if eta.strength == 0:
        return LOST
    return _in_order(
        damaged_strength_kn(hinge, eta),
        damaged_yield_mm(hinge, eta),
        damaged_plateau_end_mm(hinge, eta),
        damaged_collapse_mm(hinge, eta),
    )


def damaged_by_ito(hinge: Hinge, eta: ItoFactors) -> Hinge:
    """Ito's factors: Ky stays, ηs scales the strength and ηd the later corners (ours)."""
    return _in_order(
        eta.strength * hinge.strength_kn,
        eta.strength * hinge.yield_mm,
        eta.deformation * hinge.plateau_end_mm,
        eta.deformation * hinge.collapse_mm,
    )
