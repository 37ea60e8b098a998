"""A column's strength, failure mode and drift capacities: Chiu et al. (2019), Eqs 5 to 10.

Everything is in N, mm and MPa, with compression positive.
"""

import math
from functools import lru_cache
from typing import NamedTuple

from scoring.detailed.flexure import bar_area_mm2, bar_layers, nominal_moment_nmm
from scoring.rounding import over, under
from scoring.survey import FailureMode
from scoring.survey.limits import MAX_MEMBER_ROWS

CRACK_ANGLE_DEG = 65.0
HOOK_FACTORS = {90: 0.7, 135: 1.0}


class LoadedSection(NamedTuple):
    """A column as one direction of load sees it: the depth lies along the load."""

    width_mm: float
    depth_mm: float
    clear_height_mm: float
    concrete_mpa: float
    axial_load_n: float
    cover_mm: float
    bar_diameter_mm: float
    bars_along_depth: int
    bars_along_width: int
    bar_yield_mpa: float
    tie_diameter_mm: float
    tie_spacing_mm: float
    tie_legs: int
    tie_yield_mpa: float
    hook_deg: int


class Capacity(NamedTuple):
    """What Eqs 5 to 10 give for one direction, with the values on the way."""

    effective_depth_mm: float
    core_depth_mm: float
    tie_area_mm2: float
    moment_nmm: float
    concrete_shear_n: float
    tie_shear_n: float
    shear_strength_n: float
    flexural_shear_n: float
    strength_n: float
    mode: FailureMode
    shear_drift: float
    axial_drift: float
    stiffness_n_mm: float


def concrete_shear_n(
    width_mm: float,
    effective_depth_mm: float,
    gross_area_mm2: float,
    concrete_mpa: float,
    axial_load_n: float,
) -> float:
    """Vc of Chiu et al. (2019), Eq 8, with its kgf/cm² constants 0.5 and 140 converted to MPa."""
    axial_factor = max(0.0, 1 + axial_load_n / (13.7 * gross_area_mm2))
    return 0.157 * axial_factor * math.sqrt(concrete_mpa) * width_mm * effective_depth_mm


def tie_shear_n(
    tie_area_mm2: float, tie_yield_mpa: float, effective_depth_mm: float, tie_spacing_mm: float
) -> float:
    """Vs of Chiu et al. (2019), Eq 9. The area is that of the legs parallel to the load."""
    return tie_area_mm2 * tie_yield_mpa * effective_depth_mm / tie_spacing_mm


def flexural_shear_n(moment_nmm: float, clear_height_mm: float) -> float:
    """Vb of Chiu et al. (2019), Eq 10: the shear when both ends reach Mn."""
    return 2 * moment_nmm / clear_height_mm


def shear_drift(
    tie_ratio: float, shear_stress_mpa: float, concrete_mpa: float, axial_load_ratio: float
) -> float:
    """Δs/L of Chiu et al. (2019), Eq 5, with its kgf/cm² constant 133 converted to MPa.

    The ratios are Ast/(b·s) and P/(Ag·fc); the stress is Vb/(b·d).
    """
    stress_term = shear_stress_mpa / (41.6 * math.sqrt(concrete_mpa))
    return max(0.01, 0.03 + 4 * tie_ratio - stress_term - axial_load_ratio / 40)


def axial_drift(
    axial_load_n: float,
    tie_spacing_mm: float,
    tie_area_mm2: float,
    tie_yield_mpa: float,
    core_depth_mm: float,
    hook_factor: float,
) -> float:
    """Δa/L of Chiu et al. (2019), Eq 6, with θ = 65°.

    Tension counts as no load (ours): the friction model has a pole there.
    """
    tangent = math.tan(math.radians(CRACK_ANGLE_DEG))
    ties_nmm = hook_factor * tie_area_mm2 * tie_yield_mpa * core_depth_mm * tangent
    return 0.04 * (1 + tangent**2) / (tangent + max(0.0, axial_load_n) * tie_spacing_mm / ties_nmm)


def failure_mode(flexural_shear_n: float, shear_strength_n: float) -> FailureMode:
    """Chiu et al. (2019), section 5.1: the mode from Vb/Vn."""
    ratio = flexural_shear_n / shear_strength_n
    if under(ratio, 0.6):
        return "flexure"
    return "shear" if over(ratio, 1) else "flexure_shear"


def yield_stiffness_n_mm(
    width_mm: float, depth_mm: float, clear_height_mm: float, concrete_mpa: float
) -> float:
    """Ky of Chiu et al. (2019), section 5.3, with ACI 318's Ec = 4700·√fc (ours)."""
    modulus_mpa = 4700 * math.sqrt(concrete_mpa)
    inertia_mm4 = width_mm * depth_mm**3 / 12
    return 0.35 * 12 * modulus_mpa * inertia_mm4 / clear_height_mm**3


@lru_cache(maxsize=2 * MAX_MEMBER_ROWS)
def capacity(section: LoadedSection) -> Capacity:
    """Eqs 5 to 10 for one section. A building repeats a few sections, so they are remembered."""
    b, h, length = section.width_mm, section.depth_mm, section.clear_height_mm
    fc, fyt, load = section.concrete_mpa, section.tie_yield_mpa, section.axial_load_n
    bar, s = section.bar_diameter_mm, section.tie_spacing_mm
    d = h - section.cover_mm - section.tie_diameter_mm - bar / 2
    dc = h - 2 * section.cover_mm - section.tie_diameter_mm
    ast = section.tie_legs * bar_area_mm2(section.tie_diameter_mm)

    layers = bar_layers(h, d, bar, section.bars_along_depth, section.bars_along_width)
    mn = nominal_moment_nmm(b, h, layers, fc, section.bar_yield_mpa, load)
    vb = flexural_shear_n(mn, length)
    vc = concrete_shear_n(b, d, b * h, fc, load)
    vs = tie_shear_n(ast, fyt, d, s)
    vn = vc + vs  # Eq 7
    return Capacity(
        effective_depth_mm=d,
        core_depth_mm=dc,
        tie_area_mm2=ast,
        moment_nmm=mn,
        concrete_shear_n=vc,
        tie_shear_n=vs,
        shear_strength_n=vn,
        flexural_shear_n=vb,
        strength_n=min(vb, vn),
        mode=failure_mode(vb, vn),
        shear_drift=shear_drift(ast / (b * s), vb / (b * d), fc, load / (b * h * fc)),
        axial_drift=axial_drift(load, s, ast, fyt, dc, HOOK_FACTORS[section.hook_deg]),
        stiffness_n_mm=yield_stiffness_n_mm(b, h, length, fc),
    )
