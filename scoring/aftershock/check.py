"""The check itself: how many times the aftershock the damaged building can take."""

from collections.abc import Iterator

from typing_extensions import TypedDict

from response_sim import G_M_S2, Record, capacity
from response_sim.parallel import Progress
from response_sim.waves import BUILTIN_FORMAT
from scoring.aftershock.messages import Source
from scoring.aftershock.request import Request, resolve
from scoring.aftershock.working import working
from scoring.findings import Finding, finding
from scoring.policy import STANDARD_POLICY, Policy
from scoring.result import AftershockOutcome
from scoring.rounding import over, shown, shown_up
from scoring.survey import FailureMode, Survey
from scoring.working import Group

LONGEST_STUDIED_PERIOD_S = 0.6


class SourcedValue(TypedDict):
    """`SOURCE_LABELS` puts the source in words."""

    value: float
    source: Source


class RecordUsed(TypedDict):
    """The aftershock is the record times `scale`, and peaks at `pga_g`."""

    name: str
    scale: float
    pga_g: float
    channel: str
    reversed: bool


class CheckOutcome(AftershockOutcome):
    """`oscillator` holds period_s, yield_coefficient, ultimate_ductility and damaged_to."""

    oscillator: dict[str, SourcedValue]
    failure_mode: FailureMode
    record: RecordUsed
    warnings: list[Finding]
    working: list[Group]


def check_aftershock(
    survey: Survey,
    record: Record | None = None,
    *,
    policy: Policy = STANDARD_POLICY,
    progress: Progress | None = None,
) -> CheckOutcome:
    """Run the check that the survey asks for, to pass to `assess` as its `aftershock`.

    `record` is the one that the survey names; leave it out for a built-in wave. Raises NotScored
    if the survey lacks an input, and `response_sim.SimulationError` if the record cannot be used.
    """
    request = resolve(survey, record, policy)
    building, scale = request.building, request.scale
    found = capacity(
        request.record, building.oscillator, damaged_to=building.damaged_to, progress=progress
    )
    peak_g = scale * max(channel.pga_m_s2 for channel in request.record.horizontal) / G_M_S2
    return {
        "margin": found.margin / scale,
        "undamaged_margin": found.undamaged_margin / scale,
        "r_dyn": found.r_dyn,
        "assumed": building.assumed,
        "oscillator": {
            name: {"value": value, "source": building.sources[name]}
            for name, value in building.city_building._asdict().items()
        },
        "failure_mode": building.failure_mode,
        "record": {
            "name": request.record_name,
            "scale": scale,
            "pga_g": peak_g,
            "channel": found.channel,
            "reversed": found.reversed,
        },
        "warnings": list(_warnings(request)),
        "working": [working(request, peak_g, found)],
    }


def _warnings(request: Request) -> Iterator[Finding]:
    building = request.building
    period_s = building.oscillator.period_s
    if over(period_s, LONGEST_STUDIED_PERIOD_S):
        limit_s = LONGEST_STUDIED_PERIOD_S
        yield finding("aftershock_long_period", period_s=shown_up(period_s, 2), limit_s=limit_s)
    if building.sources["damaged_to"] == "structural_hazard":
        yield finding("aftershock_damage_estimated", r=shown(building.r))
    if request.record.format == BUILTIN_FORMAT:
        yield finding("aftershock_simulated_record", record=request.record_name)
