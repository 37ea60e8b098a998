"""The steps of P25's working."""

from scoring.survey import Resultant
from scoring.text import N_
from scoring.working import Quantity

_TABLE_1 = "Gulay Table 1"

AREA = Quantity("Aef", N_("Effective area"), "m²", "Gulay Eq 7")
INERTIA = Quantity("Ief", N_("Effective moment of inertia"), "m⁴", "Gulay Eq 8")
PLAN_AREA = Quantity("Ap", N_("Area of the plan"), "m²", "Gulay Eq 1")
PLAN_INERTIA = Quantity("Ip", N_("Moment of inertia of the plan"), "m⁴", "Gulay Eq 2")
AREA_INDEX = Quantity("CA", N_("Area index"), "", "Gulay Eq 1")
INERTIA_INDEX = Quantity("CI", N_("Rigidity index"), "", "Gulay Eq 2")
RESULTANTS: dict[Resultant, tuple[Quantity, Quantity]] = {
    "printed": (
        Quantity("CA,ef", N_("Resultant area index"), "", "Gulay Eq 3"),
        Quantity("CI,ef", N_("Resultant rigidity index"), "", "Gulay Eq 4"),
    ),
    "projected": (
        Quantity("CA,ef", N_("Projected area index"), "", "Gulay Eq 3", ours=True),
        Quantity("CI,ef", N_("Projected rigidity index"), "", "Gulay Eq 4", ours=True),
    ),
}
HEIGHT_CORRECTION = Quantity("h0", N_("Height correction"), "", "Gulay Eq 9")
COLUMN_INERTIA = Quantity("Ic", N_("Mean moment of inertia of a column"), "m⁴", _TABLE_1)
BEAM_INERTIA = Quantity("Ib", N_("Moment of inertia of a beam"), "m⁴", _TABLE_1)
FACTORS = tuple(
    Quantity(f"f{number}", label, "", _TABLE_1)
    for number, label in enumerate(
        (
            N_("Torsion"),
            N_("Openings in the slabs"),
            N_("Vertical discontinuity"),
            N_("Uneven mass"),
            N_("Corrosion"),
            N_("Heavy facade"),
            N_("Mezzanine"),
            N_("Split levels"),
            N_("Concrete strength"),
            N_("Strong columns"),
            N_("Tie spacing"),
            N_("Soil class"),
            N_("Foundation"),
            N_("Foundation depth"),
        ),
        start=1,
    )
)
FACTOR_PRODUCT = Quantity("Πf", N_("Product of the factors"), "", "Gulay Eq 10")
AREA_RATIO = Quantity("ra", N_("Area relative to the storey above"), "", "Gulay Eq 12")
INERTIA_RATIO = Quantity("rr", N_("Rigidity relative to the storey above"), "", "Gulay Eq 13")
HEIGHT_RATIO = Quantity("hi+1/hi", N_("Relative height of the storey above"), "", "Gulay Eq 11")
SCORES = (
    Quantity("P1", N_("Basic structure"), "", "Gulay Eq 10"),
    Quantity("P2", N_("Short columns"), "", "Gulay Table 2"),
    Quantity("P3", N_("Soft or weak storey"), "", "Gulay Eq 11"),
    Quantity("P4", N_("Overhang"), "", "Gulay Table 3"),
    Quantity("P5", N_("Pounding"), "", "Gulay Table 4"),
    Quantity("P6", N_("Liquefaction"), "", "Gulay Table 5"),
    Quantity("P7", N_("Soil movement"), "", "Gulay Table 6"),
)
WEIGHTED = Quantity("Pw", N_("Weighted score"), "", "Gulay Eq 16")
ALPHA = Quantity("α", N_("Correction for site and use"), "", "Gulay Eq 15")
BETA = Quantity("β", N_("Correction for interaction"), "", "Gulay Eq 17")
BOUND = Quantity(
    "P", N_("Highest possible score, with each blank at its best"), "", "Gulay Eq 14", ours=True
)
HELD_HEIGHT = Quantity("H", N_("Height, held within P25's range"), "m", "Gulay Eq 9", ours=True)
ANGLE = Quantity("θ", N_("Angle of shaking"), "°", "Gulay Eq 3")
FINAL = Quantity("P", N_("Final score"), "", "Gulay Eq 14")
