"""What a survey asks for: this building, on that record, at that scale."""

from typing import NamedTuple

from response_sim import Record, builtin_record, matching_scale
from scoring.aftershock.building import BuildingOscillator, building_oscillator
from scoring.aftershock.messages import NotScored, missing_input
from scoring.assessment import assess
from scoring.findings import missing
from scoring.policy import Policy
from scoring.survey import Survey


class Request(NamedTuple):
    building: BuildingOscillator
    record_name: str
    record: Record
    scale: float


def resolve(survey: Survey, record: Record | None, policy: Policy) -> Request:
    """Resolve a request. Raises NotScored, or SimulationError for an unusable record."""
    result = assess(survey, policy=policy)
    building, asked = building_oscillator(survey, result), survey.aftershock
    if building is None or asked is None:
        lacking = missing_input(survey, result["r_index"] is not None)
        raise NotScored(lacking or missing("aftershock_needs_motion", ["aftershock"]))
    record = record or builtin_record(asked.record)
    scale = asked.scale or float(matching_scale(record, pga_g=asked.pga_g))
    return Request(building, asked.record, record, scale)
