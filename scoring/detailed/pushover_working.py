"""The pushover's working: each hinge, and the steps from each ultimate point to Ap."""

from collections.abc import Sequence
from itertools import islice

from scoring.detailed.frame import FrameStorey, Spring
from scoring.detailed.hinge import ChiuFactors
from scoring.detailed.notes import MOST_ROWS_WORKED
from scoring.detailed.pushover import Analysis
from scoring.detailed.results import PushoverDirection
from scoring.survey import Axis
from scoring.text import N_
from scoring.working import Group, Quantity, Step, group

_YIELD = N_("Displacement at yield")
_PLATEAU = N_("End of the plateau")
_COLLAPSE = N_("Displacement at collapse")
_DAMAGED = (
    N_("Damaged strength"),
    N_("Damaged displacement at yield"),
    N_("Damaged end of the plateau"),
    N_("Damaged displacement at collapse"),
)
_STRENGTH_FACTOR = N_("Share of strength kept")

COLUMN = (
    Quantity("V", N_("Lateral strength"), "kN", "Chiu 5.1"),
    Quantity("Δy", _YIELD, "mm", "Chiu 5.3"),
    Quantity("Δs", _PLATEAU, "mm", "Chiu Fig 18", ours=True),
    Quantity("Δa", _COLLAPSE, "mm", "Chiu Fig 18", ours=True),
)
WALL = (
    Quantity("V", N_("Lateral strength"), "kN", "Maeda Table 3", ours=True),
    Quantity("Δy", _YIELD, "mm", "h/250", ours=True),
    Quantity("Δs", _PLATEAU, "mm", "h/250", ours=True),
    Quantity("Δa", _COLLAPSE, "mm", "h/100", ours=True),
)
BY_CHIU = (
    Quantity("ηE", N_("Share of energy capacity kept"), "", "Chiu Table 13"),
    Quantity("ηV", _STRENGTH_FACTOR, "", "Chiu Table 13"),
    Quantity("ηK", N_("Share of stiffness kept"), "", "Chiu Table 13"),
    Quantity("VD", _DAMAGED[0], "kN", "Chiu Eq 12"),
    Quantity("ΔyD", _DAMAGED[1], "mm", "Chiu Eqs 13, 15"),
    Quantity("ΔsD", _DAMAGED[2], "mm", "Chiu Eqs 14, 16"),
    Quantity("ΔaD", _DAMAGED[3], "mm", "Chiu Eq 17"),
)
BY_ITO = (
    Quantity("ηs", _STRENGTH_FACTOR, "", "Chiu Table 3"),
    Quantity("ηd", N_("Share of deformation capacity kept"), "", "Chiu Table 3"),
    Quantity("ηh", N_("Share of damping kept"), "", "Chiu Table 3"),
    Quantity("VD", _DAMAGED[0], "kN", "Chiu Table 3"),
    Quantity("ΔyD", _DAMAGED[1], "mm", "Chiu Table 3", ours=True),
    Quantity("ΔsD", _DAMAGED[2], "mm", "Chiu Table 3", ours=True),
    Quantity("ΔaD", _DAMAGED[3], "mm", "Chiu Table 3", ours=True),
)

STATE = Quantity("", N_("State of the building"), "", "Chiu 5.4")
CRITICAL = Quantity("", N_("Critical storey"), "", "Chiu 5.2", ours=True)
BASE_SHEAR = Quantity("V", N_("Base shear at the ultimate point"), "kN", "Chiu 5.2", ours=True)
ROOF = Quantity("Δroof", N_("Roof displacement"), "mm", "Chiu 5.2", ours=True)
AREA = Quantity("A", N_("Area under the capacity curve"), "kN·mm", "ATC-40")
KAPPA = Quantity("κ", N_("Factor for poor hysteresis"), "", "ATC-40", ours=True)
# In the order of `Performance`.
PERFORMANCE = (
    Quantity("Sd", N_("Spectral displacement"), "mm", "ATC-40"),
    Quantity("Sa", N_("Spectral acceleration"), "g", "ATC-40"),
    Quantity("Teq", N_("Secant period"), "s", "Chiu Eq 11"),
    Quantity("ξeq", N_("Equivalent damping ratio"), "", "ATC-40"),
    Quantity("Bs", N_("Damping factor at short periods"), "", "Taiwan code"),
    Quantity("B1", N_("Damping factor at one second"), "", "Taiwan code"),
    Quantity("T0", N_("Corner period"), "s", "Taiwan code"),
    Quantity("Ap", N_("Ground acceleration at the ultimate point"), "g", "Chiu Eq 11"),
)
CAPPED = Quantity("DAp", N_("Damaged Ap, at most the undamaged"), "g", "Chiu Table 12", ours=True)
RESIDUAL = Quantity("DAp/Ap", N_("Residual ratio"), "", "Chiu Table 12")
DEMAND = Quantity("AT", N_("Design ground acceleration"), "g", "Taiwan code")


def direction_working(
    frame: Sequence[FrameStorey],
    axis: Axis,
    sound: Analysis,
    damaged: Analysis,
    result: PushoverDirection,
) -> list[Group]:
    rows = ((storey.level, spring) for storey in frame for spring in storey.springs[axis])
    before = [STATE(N_("Before the damage")), *_push_steps(sound)]
    after = [STATE(N_("After the damage")), *_push_steps(damaged)]
    after += [CAPPED(result["after"]["ap_g"]), RESIDUAL(result["residual_ratio"])]
    return [
        *(
            group("pushover", _hinge_steps(spring), storey=level, direction=axis, member=spring.row)
            for level, spring in islice(rows, MOST_ROWS_WORKED)
        ),
        group("pushover", before, direction=axis),
        group("pushover", after, direction=axis),
    ]


def _each(quantities: Sequence[Quantity], values: Sequence[float]) -> list[Step]:
    return [quantity(value) for quantity, value in zip(quantities, values, strict=True)]


def _hinge_steps(spring: Spring) -> list[Step]:
    steps = _each(WALL if spring.member.kind == "wall" else COLUMN, spring.before)
    if spring.damage in (None, "0"):
        return steps
    quantities = BY_CHIU if isinstance(spring.factors, ChiuFactors) else BY_ITO
    return steps + _each(quantities, (*spring.factors, *spring.after))


def _push_steps(analysis: Analysis) -> list[Step]:
    pushed = analysis.push
    steps = [CRITICAL(pushed.critical_index + 1), BASE_SHEAR(pushed.ultimate.base_shear_kn)]
    if analysis.performance is None:
        return steps
    return [
        *steps,
        ROOF(pushed.ultimate.floor_displacements_mm[-1]),
        AREA(pushed.area_kn_mm),
        KAPPA(analysis.hysteresis),
        *_each(PERFORMANCE, analysis.performance),
    ]
