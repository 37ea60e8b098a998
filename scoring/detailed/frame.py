"""From a survey to the storeys and hinges of its pushover, or to the inputs that it lacks."""

from typing import NamedTuple

from scoring.damage import SEVERITY, damage_class
from scoring.detailed import hinge as hinges
from scoring.detailed.capacity import capacity
from scoring.detailed.column_results import REINFORCEMENT
from scoring.detailed.columns import (
    loaded_section,
    missing_reinforcement,
    missing_sizes,
    plain_strength_kn,
)
from scoring.detailed.floors import floor_weights_kn
from scoring.detailed.hinge import ChiuFactors, Hinge, ItoFactors
from scoring.detailed.notes import Needs
from scoring.survey import AXES, Axis, DamageClass, FailureMode, HingeTable, Member, Storey, Survey
from scoring.text import N_

_SIZES = N_("each column's and wall's size")


class Spring(NamedTuple):
    """A row of columns or walls in one direction. `row` is its index in the storey's members."""

    row: int
    member: Member
    mode: FailureMode
    damage: DamageClass | None
    factors: ChiuFactors | ItoFactors
    before: Hinge
    after: Hinge


class FrameStorey(NamedTuple):
    level: int
    height_mm: float
    weight_kn: float
    springs: dict[Axis, list[Spring]]


def frame_of(survey: Survey, needs: Needs) -> list[FrameStorey]:
    """The storeys from the ground up; none if `needs` has, or gains, anything."""
    weights_kn = floor_weights_kn(survey, 1, needs)
    above_ground = {}
    for place, storey in enumerate(survey.storeys):
        if storey.level > 0:
            above_ground[storey.level] = storey
            _check_storey(storey, place, needs)
    if not above_ground.keys() >= weights_kn.keys():
        needs.add(N_("every storey above ground"), ["storeys"])
    if needs:
        return []

    frame = []
    for level, weight_kn in weights_kn.items():
        storey = above_ground[level]
        height_mm = 1000 * (storey.height_m or 0)
        springs = {
            axis: [
                _spring(row, member, axis, height_mm, survey.options.hinge_table)
                for row, member in enumerate(storey.members)
                if member.kind in ("column", "wall") and member.direction in (axis, "both")
            ]
            for axis in AXES
        }
        frame.append(FrameStorey(level, height_mm, weight_kn, springs))
    return frame


def _check_storey(storey: Storey, place: int, needs: Needs) -> None:
    if storey.height_m is None:
        needs.add(N_("each storey's height"), [f"storeys[{place}].height_m"])
    directions = set()
    for row, member in enumerate(storey.members):
        if member.kind == "column":
            needs.add_of_member(REINFORCEMENT, place, row, missing_reinforcement(member))
        elif member.kind != "wall":
            continue
        directions.add(member.direction)
        unsized = member.size_x_mm is None or member.size_y_mm is None
        if unsized and (member.kind == "column" or member.strength_kn is None):
            needs.add_of_member(_SIZES, place, row, missing_sizes(member))
    if "both" not in directions and not directions.issuperset(AXES):
        words = N_("columns or walls in both directions on every storey")
        needs.add(words, [f"storeys[{place}].members"])


def _spring(row: int, member: Member, axis: Axis, height_mm: float, table: HingeTable) -> Spring:
    mode: FailureMode
    if section := loaded_section(member, axis):
        found = capacity(section)
        mode, before = found.mode, hinges.column_hinge(found, section.clear_height_mm)
    else:
        mode, before = "shear", hinges.wall_hinge(plain_strength_kn(member) or 0, height_mm)
    damage = damage_class(member)
    rank = SEVERITY[damage or "0"]
    if table == "ito_2015":
        ito = hinges.ito_factors(mode, rank)
        return Spring(row, member, mode, damage, ito, before, hinges.damaged_by_ito(before, ito))
    chiu = hinges.chiu_factors(mode, rank)
    return Spring(row, member, mode, damage, chiu, before, hinges.damaged_by_chiu(before, chiu))
