"""A column's materials and bars, for the detailed evaluation."""

from typing import Literal

from scoring.survey.fields import Part, choice, number
from scoring.survey.limits import CONCRETE_RANGE_MPA
from scoring.text import N_


class Reinforcement(Part):
    """A rectangular column's materials, bars and ties."""

    clear_height_mm: float | None = number(
        N_("Clear height"),
        N_("The length that is free to bend, between beams, sills or infill."),
        50,
        50_000,
        "mm",
    )
    concrete_mpa: float | None = number(
        N_("Concrete strength"),
        N_("The compressive strength of a cylinder."),
        *CONCRETE_RANGE_MPA,
        "MPa",
    )
    axial_load_kn: float | None = number(
        N_("Axial load"),
        N_("The load that one column carries; negative in tension."),
        -1_000_000,
        1_000_000,
        "kN",
    )
    cover_mm: float | None = number(
        N_("Cover"), N_("From the concrete's face to the outside of the tie."), 0, 300, "mm"
    )
    bar_diameter_mm: float | None = number(
        N_("Bar diameter"), N_("The diameter of the main, upright bars."), 2, 100, "mm"
    )
    bars_along_x: int | None = number(
        N_("Bars along x"), N_("The bars on one face that runs along x, corners included."), 2, 50
    )
    bars_along_y: int | None = number(
        N_("Bars along y"), N_("The bars on one face that runs along y, corners included."), 2, 50
    )
    bar_yield_mpa: float | None = number(
        N_("Bar yield strength"), N_("The yield strength of the main bars."), 50, 2_500, "MPa"
    )
    tie_diameter_mm: float | None = number(
        N_("Tie diameter"), N_("The diameter of the ties round the main bars."), 1, 50, "mm"
    )
    tie_spacing_mm: float | None = number(
        N_("Tie spacing"), N_("From centre to centre, near the column's ends."), 5, 5_000, "mm"
    )
    tie_legs_x: int | None = number(
        N_("Tie legs along x"), N_("The legs of one set of ties that run along x."), 1, 100
    )
    tie_legs_y: int | None = number(
        N_("Tie legs along y"), N_("The legs of one set of ties that run along y."), 1, 100
    )
    tie_yield_mpa: float | None = number(
        N_("Tie yield strength"), N_("The yield strength of the ties."), 50, 2_500, "MPa"
    )
    hook_deg: Literal[90, 135] = choice(
        N_("Tie hooks"),
        N_("How far the ends of the ties are bent. If you cannot see them, leave 90°."),
        {90: N_("90°"), 135: N_("135°")},
        default=90,
    )
