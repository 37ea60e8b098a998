"""A storey's members counted by all that matters to R and the tag, so that rows are read once."""

from collections.abc import Mapping
from typing import NamedTuple

from scoring.damage import damage_class
from scoring.detailed.columns import derived_mode
from scoring.rounding import under
from scoring.survey import Axis, DamageClass, FailureMode, Kind, Member, Storey
from scoring.survey.member import Direction

VERTICAL: tuple[Kind, Kind] = ("column", "wall")
WALL_WEIGHTS = (1, 2, 6)  # C of Maeda and Kang (2009), Table 3, by boundary columns
FALLBACK_MODE: FailureMode = "shear"
MIN_COVERAGE = 0.5


class Cell(NamedTuple):
    """`weight` is C, the relative strength; `damage` is None for members that were not rated."""

    kind: Kind
    direction: Direction
    weight: int
    mode_x: FailureMode
    mode_y: FailureMode
    damage: DamageClass | None

    def mode(self, axis: Axis) -> FailureMode:
        return self.mode_x if axis == "x" else self.mode_y


class Tally(NamedTuple):
    """`listed` and `rated` count columns and walls; `classes` counts every kind."""

    level: int
    cells: Mapping[Cell, int]
    classes: Mapping[tuple[Kind, DamageClass | None], int]
    listed: int
    rated: int

    @property
    def coverage(self) -> float:
        return self.rated / self.listed if self.listed else 0.0

    @property
    def poorly_covered(self) -> bool:
        return under(self.coverage, MIN_COVERAGE)


def cell_of(member: Member) -> Cell:
    """The failure mode is the one entered, else the one derived, else shear."""
    mode_x = mode_y = member.failure_mode
    if mode_x is None and member.reinforcement:
        mode_x, mode_y = derived_mode(member, "x"), derived_mode(member, "y")
    return Cell(
        member.kind,
        member.direction,
        WALL_WEIGHTS[member.boundary_columns] if member.kind == "wall" else 1,
        mode_x or FALLBACK_MODE,
        mode_y or FALLBACK_MODE,
        damage_class(member),
    )


def tally(storey: Storey) -> Tally:
    cells: dict[Cell, int] = {}
    for member in storey.members:
        cell = cell_of(member)
        cells[cell] = cells.get(cell, 0) + member.count
    return tally_cells(storey.level, cells)


def tally_cells(level: int, cells: Mapping[Cell, int]) -> Tally:
    classes: dict[tuple[Kind, DamageClass | None], int] = {}
    listed = rated = 0
    for (kind, _, _, _, _, damage), count in cells.items():
        classes[kind, damage] = classes.get((kind, damage), 0) + count
        if kind in VERTICAL:
            listed += count
            rated += count if damage else 0
    return Tally(level, cells, classes, listed, rated)


def building_coverage(tallies: list[Tally]) -> float:
    """The lowest among the ground storey and the storeys that have a rated column or wall."""
    if not any(storey.level == 1 for storey in tallies):
        return 0.0
    return min(storey.coverage for storey in tallies if storey.rated or storey.level == 1)
