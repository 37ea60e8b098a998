"""Where a requested aftershock check stands. Until it is done, the tag from all else stands."""

from scoring.aftershock.messages import missing_input
from scoring.findings import Finding, Missing, finding, register
from scoring.result import AftershockState, AftershockStatus
from scoring.structures import applies
from scoring.survey import Survey
from scoring.text import N_

register(
    {
        "aftershock_not_run": N_("The aftershock check was not run here. The tag leaves it out."),
        "aftershock_pending": N_("The aftershock check is still running. It may tighten the tag."),
        "aftershock_failed": N_("The aftershock check failed. The tag leaves it out."),
    }
)


def aftershock_status(
    survey: Survey, has_r: bool, state: AftershockState
) -> tuple[AftershockStatus, list[Missing]]:
    if isinstance(state, dict) and applies("aftershock", survey.structure):
        return "done", []
    if survey.aftershock is None:
        return "not_requested", []
    if lacking := missing_input(survey, has_r):
        return "not_scored", [lacking]
    return state if isinstance(state, str) else "not_run", []


def status_warnings(status: AftershockStatus) -> list[Finding]:
    return [finding(f"aftershock_{status}")] if status in ("not_run", "pending", "failed") else []
