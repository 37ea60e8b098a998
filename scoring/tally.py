"""A storey's members counted by all that matters to R and the tag, so that rows are read once."""

from collections.abc import Mapping
from typing import NamedTuple

from scoring.behaviour import Behaviour, behaviour
from scoring.damage import SEVERITY, damage_class, has_wide_shear_crack
from scoring.survey import (
    DAMAGE_CLASSES,
    Axis,
    DamageClass,
    FailureMode,
    Kind,
    Member,
    Storey,
    Structure,
)
from scoring.survey.member import Direction

VERTICAL: tuple[Kind, Kind] = ("column", "wall")
WALL_WEIGHTS = (1, 2, 6)  # C of Maeda and Kang (2009), Table 3, by boundary columns
MIN_COVERAGE = 0.5
_VERTICAL_FROM = {
    damage: {(kind, each) for kind in VERTICAL for each in DAMAGE_CLASSES[index:]}
    for index, damage in enumerate(DAMAGE_CLASSES)
}


class Cell(NamedTuple):
    """`weight` is C, the relative strength; `damage` is None for members that were not rated."""

    kind: Kind
    direction: Direction
    weight: int
    x: Behaviour
    y: Behaviour
    damage: DamageClass | None
    wide_shear_crack: bool

    def along(self, axis: Axis) -> Behaviour:
        return self.x if axis == "x" else self.y

    def mode(self, axis: Axis) -> FailureMode:
        return self.along(axis).mode

    def acts(self, axis: Axis) -> bool:
        return self.direction in (axis, "both")

    def in_class(self, damage: DamageClass) -> "Cell":
        """The same members in another class, and so without the cracks that gave theirs."""
        return Cell(self.kind, self.direction, self.weight, self.x, self.y, damage, False)


def added_sound(listed: int, rated: int) -> float:
    """Ours: how many count as sound so that half are rated. One crack condemns no storey."""
    return max(0, MIN_COVERAGE * listed - rated)


class ClassCounts(NamedTuple):
    """Some of a storey's members, counted by class."""

    by_class: Mapping[DamageClass | None, int]

    @property
    def listed(self) -> int:
        return sum(self.by_class.values())

    @property
    def rated(self) -> int:
        return self.listed - self.by_class.get(None, 0)

    @property
    def added_sound(self) -> float:
        return added_sound(self.listed, self.rated)

    def share(self, count: int) -> float:
        """Of those rated, or of half of those listed where fewer are rated."""
        return count / (self.rated + self.added_sound) if count else 0.0

    def share_from(self, damage: DamageClass) -> float:
        """The share in this class or a worse one."""
        least = SEVERITY[damage]
        return self.share(sum(n for each, n in self.by_class.items() if SEVERITY[each] >= least))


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

    def counts(self, kinds: tuple[Kind, ...] = VERTICAL, axis: Axis | None = None) -> ClassCounts:
        """The members of these kinds; with an axis, those that act along it."""
        counts: dict[DamageClass | None, int] = {}
        for cell, count in self.cells.items():
            if cell.kind in kinds and (axis is None or cell.acts(axis)):
                counts[cell.damage] = counts.get(cell.damage, 0) + count
        return ClassCounts(counts)

    def reaches(self, damage: DamageClass) -> bool:
        """Whether a column or wall is in this class or a worse one."""
        return not _VERTICAL_FROM[damage].isdisjoint(self.classes)


def cell_of(member: Member, structure: Structure) -> Cell:
    along_x = behaviour(member, "x")
    return Cell(
        member.kind,
        member.direction,
        WALL_WEIGHTS[member.boundary_columns] if member.kind == "wall" else 1,
        along_x,
        # Only reinforcement makes a member differ between the directions.
        behaviour(member, "y") if member.reinforcement else along_x,
        damage_class(member, structure),
        has_wide_shear_crack(member, structure),
    )


def tally(storey: Storey, structure: Structure = "rc") -> Tally:
    cells: dict[Cell, int] = {}
    for member in storey.members:
        cell = cell_of(member, structure)
        cells[cell] = cells.get(cell, 0) + member.count
    return tally_cells(storey.level, cells)


def tally_cells(level: int, cells: Mapping[Cell, int]) -> Tally:
    classes: dict[tuple[Kind, DamageClass | None], int] = {}
    listed = rated = 0
    for cell, count in cells.items():
        key = cell.kind, cell.damage
        classes[key] = classes.get(key, 0) + count
        if cell.kind in VERTICAL:
            listed += count
            rated += count if cell.damage else 0
    return Tally(level, cells, classes, listed, rated)


def building_coverage(tallies: list[Tally]) -> float:
    """The lowest among the ground storey and the storeys that have a rated column or wall."""
    if not any(storey.level == 1 for storey in tallies):
        return 0.0
    return min(storey.coverage for storey in tallies if storey.rated or storey.level == 1)
