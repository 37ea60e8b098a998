"""A rectangular section's flexural strength by strain compatibility, in N, mm and MPa."""

import math

CRUSHING_STRAIN = 0.003
STEEL_MODULUS_MPA = 200_000.0
BLOCK_STRESS_RATIO = 0.85
_BISECTIONS = 20

# A row of bars: its depth from the compression face in mm, and its steel area in mm².
BarLayer = tuple[float, float]


def bar_area_mm2(diameter_mm: float) -> float:
    """The area of one round bar."""
    return math.pi * diameter_mm**2 / 4


def steel_area_mm2(bars_along_x: float, bars_along_y: float, diameter_mm: float) -> float:
    """The area of all the main bars. Each face's count includes its two corners."""
    return (2 * (bars_along_x + bars_along_y) - 4) * bar_area_mm2(diameter_mm)


def block_depth_ratio(concrete_mpa: float) -> float:
    """β1 of ACI 318: the depth of the stress block over that of the neutral axis."""
    return min(0.85, max(0.65, 0.85 - 0.05 * (concrete_mpa - 28) / 7))


def squash_load_n(
    gross_mm2: float, steel_mm2: float, concrete_mpa: float, bar_yield_mpa: float
) -> float:
    """P0 of ACI 318: the axial load that crushes the section with no bending."""
    concrete_n = BLOCK_STRESS_RATIO * concrete_mpa * (gross_mm2 - steel_mm2)
    return concrete_n + bar_yield_mpa * steel_mm2


def bar_layers(
    depth_mm: float,
    effective_depth_mm: float,
    bar_diameter_mm: float,
    bars_along_depth: int,
    bars_along_width: int,
) -> list[BarLayer]:
    """Bars spaced evenly round the perimeter: a full row at each face, and pairs between."""
    first_mm = depth_mm - effective_depth_mm
    last = bars_along_depth - 1
    step_mm = (effective_depth_mm - first_mm) / last
    area_mm2 = bar_area_mm2(bar_diameter_mm)
    return [
        (first_mm + row * step_mm, area_mm2 * (bars_along_width if row in (0, last) else 2))
        for row in range(bars_along_depth)
    ]


def nominal_moment_nmm(
    width_mm: float,
    depth_mm: float,
    layers: list[BarLayer],
    concrete_mpa: float,
    bar_yield_mpa: float,
    axial_load_n: float,
) -> float:
    """Mn for Chiu et al. (2019), Eq 10, about the section's centre, with compression positive.

    Plane sections, ACI 318's stress block and elastic-plastic bars, less displaced concrete.
    It is zero under a load that the section cannot balance.
    """
    beta = block_depth_ratio(concrete_mpa)
    block_mpa = BLOCK_STRESS_RATIO * concrete_mpa
    face_mpa = STEEL_MODULUS_MPA * CRUSHING_STRAIN

    def force_and_moment(neutral_axis_mm: float) -> tuple[float, float]:
        block_mm = min(beta * neutral_axis_mm, depth_mm)
        force_n = block_mpa * width_mm * block_mm
        moment_nmm = force_n * (depth_mm - block_mm) / 2
        for at_mm, area_mm2 in layers:
            stress_mpa = face_mpa * (1 - at_mm / neutral_axis_mm)
            if stress_mpa > bar_yield_mpa:
                stress_mpa = bar_yield_mpa
            elif stress_mpa < -bar_yield_mpa:
                stress_mpa = -bar_yield_mpa
            if at_mm < block_mm:
                stress_mpa -= block_mpa
            force_n += stress_mpa * area_mm2
            moment_nmm += stress_mpa * area_mm2 * (depth_mm / 2 - at_mm)
        return force_n, moment_nmm

    # Bisect on c/(c + h), which maps every neutral axis, however deep, into 0 to 1.
    low, high = 0.0, 1.0
    low_n, low_nmm = -bar_yield_mpa * sum(area_mm2 for _, area_mm2 in layers), 0.0
    high_n, high_nmm = force_and_moment(math.inf)[0], 0.0
    if not low_n < axial_load_n < high_n:
        return 0.0
    for _ in range(_BISECTIONS):
        middle = (low + high) / 2
        force_n, moment_nmm = force_and_moment(depth_mm * middle / (1 - middle))
        if force_n < axial_load_n:
            low, low_n, low_nmm = middle, force_n, moment_nmm
        else:
            high, high_n, high_nmm = middle, force_n, moment_nmm
    return max(0.0, low_nmm + (high_nmm - low_nmm) * (axial_load_n - low_n) / (high_n - low_n))
