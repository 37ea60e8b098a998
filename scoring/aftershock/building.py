"""A surveyed building as one oscillator. The paper has no such rules: all of these are ours."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from response_sim import CityBuilding, Oscillator
from response_sim.oscillator import YIELD_COEFFICIENT_RANGE
from scoring.aftershock.messages import Source, missing_input
from scoring.reduction import REDUCTION_TABLES
from scoring.result import RIndex
from scoring.survey import AXES, FailureMode, Survey
from scoring.tally import VERTICAL, tally

PERIOD_S_PER_M = 0.02
SHORTEST_PERIOD_S = 0.1
STOREY_HEIGHT_M = 3.0
DEFAULT_YIELD_COEFFICIENT = 0.3
YIELD_COEFFICIENT_TIMES_STOREYS = 1.4
# The most brittle comes first, and so wins a tie.
ULTIMATE_DUCTILITY: dict[FailureMode, float] = {"shear": 2.0, "flexure_shear": 3.0, "flexure": 5.0}
R_OF_STRUCTURAL_HAZARD = {"none": 100.0, "moderate": 70.0, "severe": 40.0}
ASSUMING_SOURCES: tuple[Source, ...] = ("height", "storey_count", "default", "failure_mode")


class BuildingOscillator(NamedTuple):
    """`sources` says where each of `CityBuilding`'s four values came from."""

    oscillator: Oscillator
    damaged_to: float
    failure_mode: FailureMode
    r: float
    sources: dict[str, Source]

    @property
    def assumed(self) -> list[str]:
        """The fields of `aftershock` that were neither entered nor calculated from members."""
        return [name for name, source in self.sources.items() if source in ASSUMING_SOURCES]

    @property
    def city_building(self) -> CityBuilding:
        return CityBuilding(
            self.oscillator.period_s,
            self.oscillator.yield_coefficient,
            self.oscillator.ultimate_ductility,
            self.damaged_to,
        )


def building_oscillator(survey: Survey, result: Mapping[str, Any]) -> BuildingOscillator | None:
    """A building's oscillator, from its survey and result. None if an input is lacking."""
    r_index: RIndex | None = result["r_index"]
    if missing_input(survey, r_index is not None):
        return None
    mode = governing_mode(survey, r_index)
    values: dict[str, tuple[float, Source]] = {
        "period_s": _period_s(survey),
        "yield_coefficient": _yield_coefficient(survey, result),
        "ultimate_ductility": (ULTIMATE_DUCTILITY[mode], "failure_mode" if r_index else "default"),
    }
    for name in values:
        if (entered := getattr(survey.aftershock, name, None)) is not None:
            values[name] = entered, "entered"
    oscillator = Oscillator(**{name: value for name, (value, _) in values.items()})
    sources = {name: source for name, (_, source) in values.items()}
    sources["damaged_to"] = "r_index" if r_index else "structural_hazard"
    r = r_index["value"] if r_index else R_OF_STRUCTURAL_HAZARD[str(survey.hazards.structural)]
    return BuildingOscillator(oscillator, ductility_reached(r, mode, oscillator), mode, r, sources)


def governing_mode(survey: Survey, r_index: RIndex | None) -> FailureMode:
    """The mode with most of Σ(count·C), among the rated members that give the lowest R."""
    strengths = dict.fromkeys(ULTIMATE_DUCTILITY, 0)
    if r_index:
        level, axis = r_index["storey"], r_index["direction"]
        storey = next(storey for storey in survey.storeys if storey.level == level)
        for cell, count in tally(storey).cells.items():
            if cell.kind in VERTICAL and cell.acts(axis) and cell.damage is not None:
                strengths[cell.mode(axis)] += count * cell.weight
    return max(strengths, key=strengths.__getitem__)


def ductility_reached(r: float, mode: FailureMode, oscillator: Oscillator) -> float:
    """R read as one column's η: linear between the ends of the damage classes."""
    ends = oscillator.class_ends
    factors = REDUCTION_TABLES["chiu_2019"]["column"][mode]
    points = [(0.0, oscillator.ultimate_ductility), (100.0, 0.0)]
    points += [(100 * eta, ends[name]) for name, eta in factors.items() if eta and name in ends]
    ratios, ductilities = zip(*sorted(points), strict=True)
    return float(np.interp(r, ratios, ductilities))


def _period_s(survey: Survey) -> tuple[float, Source]:
    height_m = survey.height_m or STOREY_HEIGHT_M * (survey.storey_count or 0)
    period_s = max(SHORTEST_PERIOD_S, PERIOD_S_PER_M * height_m)
    return period_s, "height" if survey.height_m else "storey_count"


def assumed_yield_coefficient(survey: Survey) -> float:
    """Estimate Cy from height: a flat 0.3 ranks real buildings no better than chance."""
    storeys = survey.storey_count or (survey.height_m or 0) / STOREY_HEIGHT_M
    if not storeys:
        return DEFAULT_YIELD_COEFFICIENT
    return min(DEFAULT_YIELD_COEFFICIENT, YIELD_COEFFICIENT_TIMES_STOREYS / storeys)


def _yield_coefficient(survey: Survey, result: Mapping[str, Any]) -> tuple[float, Source]:
    """In the weaker direction. A frame with no strength gets the least that can be simulated."""
    source: Source
    index = result["seismic_index"]
    if pushover := result["pushover"]:
        value, source = min(pushover[axis]["before"]["sa_g"] for axis in AXES), "pushover"
    elif index and index["ground_strength_index"] is not None:
        value, source = index["ground_strength_index"], "strength_index"
    else:
        value, source = assumed_yield_coefficient(survey), "default"
    lowest, highest = YIELD_COEFFICIENT_RANGE
    return min(max(value, lowest), highest), source
