"""Which checks an inspection is owed, and which one its result takes. Nothing is stored here."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from inspections.models.checks import AftershockCheck
from scoring import Survey, aftershock
from scoring.result import AftershockState
from scoring.structures import applies
from scoring.survey import Aftershock

Origin, Status = AftershockCheck.Origin, AftershockCheck.Status


def as_request(asked: Aftershock) -> dict[str, Any]:
    return asked.model_dump(exclude_none=True)


def survey_with_request(survey: Survey, request: Mapping[str, Any]) -> Survey:
    return survey.model_copy(update={"aftershock": Aftershock.model_validate(request)})


def check_owed(
    survey: Survey, checks: Sequence[AftershockCheck], campaign_request: dict[str, Any] | None
) -> AftershockCheck | None:
    """The check still to be made, if any. The campaign's never replaces a building's own."""
    if survey.aftershock:
        request = as_request(survey.aftershock)
        return None if checks else AftershockCheck(origin=Origin.SURVEY, request=request)
    if not campaign_request or not applies("aftershock", survey.structure):
        return None
    if checks and (checks[-1].origin != Origin.CAMPAIGN or checks[-1].request == campaign_request):
        return None
    return AftershockCheck(origin=Origin.CAMPAIGN, request=campaign_request)


def check_that_counts(checks: Sequence[AftershockCheck]) -> AftershockCheck:
    """The last finished check, else the last: it counts while a later one runs or fails."""
    return next((check for check in reversed(checks) if check.status == Status.DONE), checks[-1])


def check_used_by(
    result: Mapping[str, Any], checks: Sequence[AftershockCheck]
) -> AftershockCheck | None:
    """The check that a result took, which for an earlier result need not be the last."""
    if not (taken := result.get("aftershock")):
        return None
    done = (check for check in reversed(checks) if check.status == Status.DONE)
    return next((check for check in done if taken.items() <= check.outcome.items()), None)


def state_of(check: AftershockCheck) -> AftershockState:
    if check.status == Status.DONE:
        outcome: AftershockState = check.outcome
        return outcome
    return "failed" if check.status == Status.FAILED else "pending"


def is_outdated(check: AftershockCheck, survey: Survey, result: Mapping[str, Any]) -> bool:
    """Whether the building, as it is now scored, differs from the one that the check ran on."""
    if check.status != Status.DONE:
        return check.status == Status.NOT_SCORED and result["aftershock_status"] == "pending"
    building = aftershock.building_oscillator(survey, result)
    if building is None:
        return False
    used = check.outcome["oscillator"]
    return any(
        not math.isclose(value, used[name]["value"], rel_tol=1e-6)
        or building.sources[name] != used[name]["source"]
        for name, value in building.city_building._asdict().items()
    )
