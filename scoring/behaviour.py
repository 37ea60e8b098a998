"""How a member fails along one axis, and how strong and ductile it is."""

from collections.abc import Iterator
from typing import NamedTuple

from scoring.detailed import index_equations as eq
from scoring.detailed.columns import column_capacity, derived_mode, plain_strength_kn
from scoring.findings import Finding, finding, register
from scoring.structures import applies
from scoring.survey import AXES, Axis, FailureMode, Member, Survey
from scoring.survey.member import FAILURE_MODE_LABELS
from scoring.text import N_

BRITTLE_FIRST: tuple[FailureMode, ...] = ("shear", "flexure_shear", "flexure")
FALLBACK_MODE: FailureMode = "shear"

register(
    {
        "mode_differs": N_(
            "Storey {storey}, row {row}: “{entered}” was entered, but the reinforcement gives "
            "“{derived}” along {direction}. The more brittle was used. Check both."
        )
    }
)


class Behaviour(NamedTuple):
    """`strength_kn` is one member's, and 0 where it is unknown. `ductility` is Maeda's F."""

    mode: FailureMode
    strength_kn: float
    ductility: float


def behaviour(member: Member, axis: Axis) -> Behaviour:
    """The mode is the more brittle of the one entered and the one derived; with neither, shear."""
    mode, strength_kn, short = member.failure_mode, plain_strength_kn(member), False
    if member.reinforcement and member.kind == "column":
        height_mm = member.reinforcement.clear_height_mm
        depth_mm = member.size_x_mm if axis == "x" else member.size_y_mm
        short = bool(height_mm and depth_mm and eq.is_short(height_mm, depth_mm))
        if capacity := column_capacity(member, axis):
            strength_kn = member.strength_kn or capacity.strength_n / 1000
            mode = min(mode or capacity.mode, capacity.mode, key=BRITTLE_FIRST.index)
    mode = mode or FALLBACK_MODE
    ductility = member.ductility_index or eq.ductility_index(mode, short=short)
    return Behaviour(mode, strength_kn or 0.0, ductility)


def mode_warnings(survey: Survey) -> Iterator[Finding]:
    """One for each row whose reinforcement gives another failure mode than the one entered."""
    for storey in survey.storeys if applies("r_index", survey.structure) else ():
        for row, member in enumerate(storey.members, start=1):
            if not (member.failure_mode and member.reinforcement):
                continue
            for axis in AXES if member.direction == "both" else (member.direction,):
                if (derived := derived_mode(member, axis)) and derived != member.failure_mode:
                    yield finding(
                        "mode_differs",
                        storey=storey.level,
                        row=row,
                        entered=FAILURE_MODE_LABELS[member.failure_mode],
                        derived=FAILURE_MODE_LABELS[derived],
                        direction=axis,
                    )
                    break
