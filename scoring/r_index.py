"""R: the share of its seismic capacity that a building has left (Maeda and Kang 2009)."""

from collections.abc import Iterable
from math import fsum
from typing import NamedTuple

from scoring.policy import Policy
from scoring.reduction import REDUCTION_TABLES
from scoring.result import DamageLevel, RIndex, StoreyR
from scoring.rounding import over, under
from scoring.survey import AXES, Axis, ReductionTable
from scoring.tally import MIN_COVERAGE, Tally, building_coverage


class Sums(NamedTuple):
    """Σ(count·C) and Σ(count·C·η) of one storey in one direction; the beams' are kept apart."""

    level: int
    axis: Axis
    coverage: float
    upper_bound: bool
    original: int
    residual: float
    beams_original: int
    beams_residual: float

    @property
    def vertical_r(self) -> float:
        return residual_ratio(self.residual, self.original)

    @property
    def r_with_beams(self) -> float:
        return residual_ratio(
            self.residual + self.beams_residual, self.original + self.beams_original
        )

    @property
    def r(self) -> float:
        """Ours: the lower, so that sound beams never dilute failed columns."""
        return min(self.vertical_r, self.r_with_beams) if self.beams_original else self.vertical_r


def residual_ratio(residual: float, original: float) -> float:
    """R in per cent: Maeda and Kang (2009), Eq 3."""
    return 100 * residual / original


def damage_level(r: float, policy: Policy) -> DamageLevel:
    """Maeda and Kang (2009), section 3, with the policy's limits."""
    if not under(r, policy.r_slight_from):
        return "slight"
    if not under(r, policy.r_minor_from):
        return "minor"
    if not under(r, policy.r_moderate_from):
        return "moderate"
    return "severe" if over(r, 0) else "collapse"


def storey_sums(storey: Tally, table: ReductionTable) -> list[Sums]:
    """For each direction in which a column or wall enters; none unless one of them is rated."""
    if not storey.rated:
        return []
    return [sums for axis in AXES if (sums := _sums(storey, axis, table))]


def _sums(storey: Tally, axis: Axis, table: ReductionTable) -> Sums | None:
    factors = REDUCTION_TABLES[table]
    rated = unrated = original = unrated_original = beams = 0
    residuals, beam_residuals = [], []
    for (kind, direction, weight, mode_x, mode_y, damage), count in storey.cells.items():
        if kind == "infill" or direction not in (axis, "both"):
            continue
        if damage is None:
            if kind != "beam":
                unrated += count
                unrated_original += count * weight
            continue
        residual = count * weight * factors[kind][mode_x if axis == "x" else mode_y][damage]
        if kind == "beam":
            beams += count
            beam_residuals.append(residual)
        else:
            rated += count
            original += count * weight
            residuals.append(residual)
    # Ours: where most are unrated they count as sound, so one crack cannot condemn a building.
    upper_bound = unrated > 0 and (
        storey.poorly_covered or under(rated / (rated + unrated), MIN_COVERAGE)
    )
    if upper_bound:
        original += unrated_original
        residuals.append(unrated_original)
    if not original:
        return None
    return Sums(
        storey.level,
        axis,
        storey.coverage,
        upper_bound,
        original,
        fsum(residuals),
        beams,
        fsum(beam_residuals),
    )


def storey_r(sums: Sums, policy: Policy) -> StoreyR:
    value = sums.r
    return {
        "storey": sums.level,
        "direction": sums.axis,
        "value": value,
        "coverage": sums.coverage,
        "damage_level": damage_level(value, policy),
        "upper_bound": sums.upper_bound,
    }


def building_r(tallies: list[Tally], sums: Iterable[Sums], policy: Policy) -> RIndex | None:
    """The lowest R. `sums` run from the lowest storey up, x before y, which settles ties."""
    storeys = [storey_r(each, policy) for each in sums]
    if not storeys:
        return None
    lowest = storeys[0]
    for storey in storeys:
        if under(storey["value"], lowest["value"]):
            lowest = storey
    return {
        "value": lowest["value"],
        "storey": lowest["storey"],
        "direction": lowest["direction"],
        "coverage": building_coverage(tallies),
        "damage_level": lowest["damage_level"],
        "upper_bound": any(storey["upper_bound"] for storey in storeys),
        "storeys": storeys,
    }
