"""What a scenario knows of each building before the analysis: its shaking and its oscillator."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from inspections.aftershocks.arrays import load_grid
from inspections.core.check_plan import survey_with_request
from inspections.core.selectors.inspections import has_undo
from inspections.core.selectors.life import stages_of
from inspections.models.base import Tag
from inspections.models.buildings import Building, Stage
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from inspections.models.scenarios import Scenario, ScenarioBuilding, Unranked
from inspections.models.undos import Undo
from response_sim import Oscillator, Record, SimulationError, matching_scale
from scoring import aftershock
from scoring.structures import applies

Values = NDArray[np.float64]
WEAKEST_SCALE = 1e-9
ENTERED = tuple(Oscillator.__dataclass_fields__)


def peaks_g(scenario: Scenario, buildings: Sequence[Building]) -> Values:
    """The peak ground acceleration at each; NaN where the grid does not say."""
    if not scenario.grid_path:
        return np.full(len(buildings), scenario.pga_g, float)
    return load_grid(scenario.grid_path).pga_g(*_positions(buildings))


def scenario_rows(
    scenario: Scenario, record: Record, buildings: Sequence[Building], results: dict[int, Result]
) -> list[ScenarioBuilding]:
    """Unsaved scenario rows for the buildings. `results` holds their governing results by id."""
    pga_g = peaks_g(scenario, buildings)
    if scenario.grid_path:
        psa03_g = load_grid(scenario.grid_path).psa03_g(*_positions(buildings))
        # A spectral value of 0 beside a real peak was rounded away, or never computed.
        scales = matching_scale(record, psa03_g=np.where(psa03_g > 0, psa03_g, np.nan), pga_g=pga_g)
    else:
        scales = np.full(len(buildings), scenario.scale, float)
    outdated = _outdated(buildings, results)
    rows = []
    for building, peak, scale in zip(buildings, pga_g.tolist(), scales.tolist(), strict=True):
        in_use = building.tag in (Tag.GREEN, Tag.YELLOW) and building.stage != Stage.DEMOLISHED
        row = ScenarioBuilding(
            scenario_id=scenario.pk,
            building_id=building.pk,
            tag=building.tag,
            out_of_use=not in_use,
        )
        if building.stage == Stage.DEMOLISHED:
            row.unranked = Unranked.DEMOLISHED
        elif np.isnan(scale):
            placed = building.latitude is not None and building.longitude is not None
            row.unranked = Unranked.OUTSIDE_GRID if placed else Unranked.NO_POSITION
        else:
            row.pga_g, row.scale = peak, scale
            result = results.get(building.governing_result_id or 0)
            row.unranked = outdated.get(building.pk) or _add_oscillator(row, result)
            row.after_repair = building.stage == Stage.REPAIRED and not row.unranked
            if not row.unranked and scale < WEAKEST_SCALE:
                row.unranked = Unranked.NO_SHAKING
        rows.append(row)
    return rows


def _outdated(buildings: Sequence[Building], results: dict[int, Result]) -> dict[int, Unranked]:
    """The buildings whose tag rests on an inspection that no longer describes them, and why."""
    inspection_of = {
        b.pk: results[b.governing_result_id].inspection for b in buildings if b.governing_result_id
    }
    repaired = [b.pk for b in buildings if b.stage == Stage.REPAIRED and b.pk in inspection_of]
    merged = dict(
        Building.objects.filter(merged_into__in=repaired).values_list("pk", "merged_into")
    )
    repaired_at = {
        merged.get(each.building_id, each.building_id): each.at
        for each in stages_of([*repaired, *merged])
        if each.stage == Stage.REPAIRED
    }
    found = {}
    for pk in repaired:
        seen_at = min(inspection_of[pk].inspected_at, inspection_of[pk].received_at)
        if pk not in repaired_at or seen_at <= repaired_at[pk]:
            found[pk] = Unranked.REPAIRED
    # A yellow or red stands on a withdrawn inspection until a reviewer has seen it.
    visits = Inspection.objects.filter(pk__in=[each.pk for each in inspection_of.values()])
    withdrawn = set(visits.filter(has_undo(Undo.Kind.INSPECTION)).values_list("pk", flat=True))
    return found | {
        pk: Unranked.WITHDRAWN for pk, each in inspection_of.items() if each.pk in withdrawn
    }


def _positions(buildings: Sequence[Building]) -> tuple[Values, Values]:
    latitudes = np.array([building.latitude for building in buildings], float)
    return latitudes, np.array([building.longitude for building in buildings], float)


def _add_oscillator(row: ScenarioBuilding, result: Result | None) -> str:
    """Gives the reason if there is none."""
    if result is None:
        return Unranked.UNINSPECTED
    survey = result.inspection.survey
    if not applies("aftershock", survey.structure):
        return Unranked.NOT_RC
    if check := result.data["aftershock"]:
        # What an engineer entered for the building's own check is better than an estimate.
        used = check["oscillator"]
        entered = {
            name: used[name]["value"] for name in ENTERED if used[name]["source"] == "entered"
        }
        survey = survey_with_request(survey, {"scale": 1, **entered})
    try:
        building = aftershock.building_oscillator(survey, result.data)
    except SimulationError:
        building = None
    if building is None:
        return Unranked.NOT_ANALYSABLE
    for name, value in building.city_building._asdict().items():
        setattr(row, name, value)
    row.assumed = " ".join(building.assumed)
    return ""
