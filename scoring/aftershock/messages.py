"""What the aftershock check says, and what it needs before it can be scored."""

from typing import Literal

from scoring.findings import Missing, missing, register
from scoring.structures import applies
from scoring.survey import Survey
from scoring.text import N_

Source = Literal[
    "entered",
    "height",
    "storey_count",
    "pushover",
    "strength_index",
    "default",
    "failure_mode",
    "r_index",
    "structural_hazard",
]

SOURCE_LABELS: dict[Source, str] = {
    "entered": N_("Entered in the survey"),
    "height": N_("Estimated from the building's height"),
    "storey_count": N_("Estimated from the number of storeys"),
    "pushover": N_("From the pushover, before the damage"),
    "strength_index": N_("From the strength of the ground storey"),
    "default": N_("Assumed, because the survey does not show it"),
    "failure_mode": N_("Estimated from the main failure mode"),
    "r_index": N_("From the residual capacity, R"),
    "structural_hazard": N_("Estimated from the answer on structural damage"),
}

register(
    {
        "aftershock_needs_rc": N_(
            "The aftershock check was not scored. It covers reinforced concrete only."
        ),
        "aftershock_needs_damage": N_(
            "The aftershock check was not scored. It needs rated columns or walls, or an answer "
            "for structural damage."
        ),
        "aftershock_needs_height": N_(
            "The aftershock check was not scored. It needs the building's height, its number of "
            "storeys or its period."
        ),
        "aftershock_needs_motion": N_(
            "The aftershock check was not scored. It needs a ground motion and its strength."
        ),
        "aftershock_long_period": N_(
            "The building's period, {period_s} s, is longer than the {limit_s} s that the "
            "aftershock method was studied for."
        ),
        "aftershock_simulated_record": N_(
            "The ground motion {record} is simulated. Another one of the same strength can move "
            "the margin by some 15 %."
        ),
        "aftershock_damage_estimated": N_(
            "No column or wall was rated, so the aftershock check took R as {r} from the answer "
            "on structural damage."
        ),
    }
)


class NotScored(ValueError):
    """The survey lacks something that the check needs. `finding` names it."""

    def __init__(self, finding: Missing) -> None:
        super().__init__(finding)
        self.finding = finding

    def __str__(self) -> str:
        return self.finding["message"]


def missing_input(survey: Survey, has_r: bool) -> Missing | None:
    """Why this building has no oscillator; None if it has one."""
    if not applies("aftershock", survey.structure):
        return missing("aftershock_needs_rc", ["structure"])
    if not (has_r or survey.hazards.structural):
        return missing("aftershock_needs_damage", ["storeys", "hazards.structural"])
    period_s = survey.aftershock.period_s if survey.aftershock else None
    if not (period_s or survey.height_m or survey.storey_count):
        return missing(
            "aftershock_needs_height", ["height_m", "storey_count", "aftershock.period_s"]
        )
    return None
