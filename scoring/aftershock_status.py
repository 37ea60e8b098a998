"""Where a requested aftershock check stands. Until it is done, the tag from all else stands."""

from scoring.findings import Finding, Missing, finding, missing, register
from scoring.result import AftershockState, AftershockStatus
from scoring.survey import Survey
from scoring.text import N_

register(
    {
        "aftershock_not_run": N_("The aftershock check was not run here. The tag leaves it out."),
        "aftershock_pending": N_("The aftershock check is still running. It may tighten the tag."),
        "aftershock_failed": N_("The aftershock check failed. The tag leaves it out."),
        "aftershock_needs_damage": N_(
            "The aftershock check was not scored. It needs rated columns or walls, or an answer "
            "for structural damage."
        ),
    }
)


def aftershock_status(survey: Survey, has_r: bool, state: AftershockState) -> AftershockStatus:
    if survey.aftershock is None and not isinstance(state, dict):
        return "not_requested"
    if survey.structure != "rc" or not (has_r or survey.hazards.structural):
        return "not_scored"
    if state is None:
        return "not_run"
    return "done" if isinstance(state, dict) else state


def status_warnings(status: AftershockStatus) -> list[Finding]:
    return [finding(f"aftershock_{status}")] if status in ("not_run", "pending", "failed") else []


def status_missing(survey: Survey, status: AftershockStatus) -> list[Missing]:
    if status == "not_scored" and survey.structure == "rc":
        return [missing("aftershock_needs_damage", ["storeys", "hazards.structural"])]
    return []
