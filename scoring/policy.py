"""The thresholds that turn findings into a tag. No paper maps scores to colours: they are ours."""

from typing import Self

from pydantic import Field, model_validator

from scoring.survey.fields import WITHOUT_NUL, Part, number, refuse, title_of
from scoring.text import N_

# In each pair the first may not exceed the second.
_ORDERED = (
    ("tilt_yellow_rad", "tilt_red_rad"),
    ("settlement_yellow_m", "settlement_red_m"),
    ("class_iv_yellow_share", "class_iv_red_share"),
    ("margin_red", "margin_yellow"),
    ("r_minor_from", "r_slight_from"),
    ("r_moderate_from", "r_minor_from"),
    ("p25_detailed_study_from", "p25_low_risk_from"),
)


class Policy(Part):
    """A campaign's thresholds. Every result records the name and version that it used."""

    name: str = Field(
        "standard",
        title=N_("Name"),
        description=N_("It is recorded with every result."),
        min_length=1,
        max_length=100,
        pattern=WITHOUT_NUL,
    )
    version: int = number(
        N_("Version"), N_("Raise it whenever a threshold changes."), 1, 1_000_000, default=2
    )
    tilt_yellow_rad: float = number(
        N_("Tilt for yellow"), N_("A greater tilt is yellow."), 0, 1, "rad", default=1 / 60
    )
    tilt_red_rad: float = number(
        N_("Tilt for red"), N_("A greater tilt is red."), 0, 1, "rad", default=1 / 30
    )
    settlement_yellow_m: float = number(
        N_("Settlement for yellow"), N_("A greater settlement is yellow."), 0, 10, "m", default=0.2
    )
    settlement_red_m: float = number(
        N_("Settlement for red"), N_("A greater settlement is red."), 0, 10, "m", default=1.0
    )
    class_iv_yellow_share: float = number(
        N_("Class IV share for yellow"),
        N_("A greater share of a storey's columns, or of its walls, in class IV is yellow."),
        0,
        1,
        default=0.1,
    )
    class_iv_red_share: float = number(
        N_("Class IV share for red"),
        N_("A greater share of a storey's columns, or of its walls, in class IV is red."),
        0,
        1,
        default=0.2,
    )
    yellows_for_red: int = number(
        N_("Yellow findings that make red"),
        N_("Out of these four: tilt or leaning; settlement; class IV share; ground or neighbour."),
        2,
        4,
        default=2,
    )
    margin_yellow: float = number(
        N_("Aftershock margin for yellow"),
        N_("A lower margin is yellow, where the damage is minor or worse."),
        0,
        10,
        default=1.5,
    )
    margin_red: float = number(
        N_("Aftershock margin for red"),
        N_(
            "A lower margin is red, where the damage is moderate or worse, and yellow, where a "
            "column or wall is in class II or worse."
        ),
        0,
        10,
        default=1.0,
    )
    green_coverage: float = number(
        N_("Coverage for green"),
        N_("The share of columns and walls that must be rated, once any is in class II."),
        0,
        1,
        default=0.5,
    )
    r_slight_from: float = number(
        N_("R for slight damage"), N_("From this R up, damage is slight."), 1, 100, "%", default=95
    )
    r_minor_from: float = number(
        N_("R for minor damage"), N_("From this R up, damage is minor."), 1, 100, "%", default=80
    )
    r_moderate_from: float = number(
        N_("R for moderate damage"),
        N_("From this R up, damage is moderate. Below it, damage is severe."),
        1,
        100,
        "%",
        default=60,
    )
    p25_detailed_study_from: float = number(
        N_("P25 for detailed study"), N_("A lower score is a high risk."), 0, 100, default=26
    )
    p25_low_risk_from: float = number(
        N_("P25 for low risk"), N_("From this score up, the risk is low."), 0, 100, default=35
    )

    @model_validator(mode="after")
    def _is_in_order(self) -> Self:
        for lower, upper in _ORDERED:
            if getattr(self, lower) > getattr(self, upper):
                refuse(
                    (lower,),
                    N_("Expected at most {limit}, the value of “{other}”."),
                    limit=getattr(self, upper),
                    other=title_of(Policy, upper),
                )
        return self


STANDARD_POLICY = Policy()
