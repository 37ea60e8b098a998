"""R: the share of its seismic capacity that a building has left (Maeda and Kang 2009)."""

from collections.abc import Iterable
from math import fsum
from typing import NamedTuple

from scoring.policy import Policy
from scoring.precise_r import Share, precise_r
from scoring.reduction import REDUCTION_TABLES
from scoring.result import DamageLevel, PreciseR, RIndex, StoreyR
from scoring.rounding import over, under
from scoring.survey import AXES, Axis, Kind, ReductionTable
from scoring.tally import Tally, added_sound, building_coverage


class Sums(NamedTuple):
    """Σ(count·C) and Σ(count·C·η) of one storey in one direction; the beams' are kept apart.

    Both include `added_sound`, the unrated members that count as sound.
    """

    level: int
    axis: Axis
    coverage: float
    added_sound: float
    original: float
    residual: float
    beams_original: int
    beams_residual: float
    precise_r: float | None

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
    """The sums for each direction with a column or wall; none unless one of them is rated."""
    if not storey.rated:
        return []
    return [sums for axis in AXES if (sums := _sums(storey, axis, table))]


def _sums(storey: Tally, axis: Axis, table: ReductionTable) -> Sums | None:
    """One pass with few calls, because the sensitivity analysis repeats it for every trial."""
    factors = REDUCTION_TABLES[table]
    across = "y" if axis == "x" else "x"
    listed = rated = weights = beams = 0
    residuals, beam_residuals = [], []
    shares: dict[Kind, list[Share]] = {"column": [], "wall": []}
    for (kind, direction, weight, x, y, damage, _), count in storey.cells.items():
        if direction == across or kind == "infill":
            continue
        mode, strength_kn, ductility = x if axis == "x" else y
        factor = factors[kind][mode][damage] if damage else 1.0
        if kind != "beam":
            listed += count
            shares[kind].append((count, strength_kn, ductility, factor))
            if damage:
                rated += count
                weights += count * weight
                residuals.append(count * weight * factor)
        elif damage:
            beams += count
            beam_residuals.append(count * weight * factor)
    if not listed:
        return None
    added = added_sound(listed, rated)
    return Sums(
        storey.level,
        axis,
        storey.coverage,
        added,
        added + weights,
        fsum([added, *residuals]),
        beams,
        fsum(beam_residuals),
        precise_r(shares.values()),
    )


def storey_r(sums: Sums, policy: Policy) -> StoreyR:
    value = sums.r
    return {
        "storey": sums.level,
        "direction": sums.axis,
        "value": value,
        "coverage": sums.coverage,
        "damage_level": damage_level(value, policy),
        "upper_bound": sums.added_sound > 0,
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


def building_precise_r(sums: Iterable[Sums], policy: Policy) -> PreciseR | None:
    """The lowest precise R, with ties settled as for R."""
    lowest: PreciseR | None = None
    for each in sums:
        value = each.precise_r
        if value is not None and (lowest is None or under(value, lowest["value"])):
            lowest = {
                "value": value,
                "storey": each.level,
                "direction": each.axis,
                "damage_level": damage_level(value, policy),
            }
    return lowest
