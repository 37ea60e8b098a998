"""One storey and its members."""

from typing import Self

from pydantic import Field, model_validator

from scoring.survey.fields import Part, number, refuse
from scoring.survey.limits import MAX_BASEMENTS, MAX_MEMBER_ROWS_PER_STOREY, MAX_STOREY_COUNT
from scoring.survey.member import Member
from scoring.text import N_

NO_LEVEL_ZERO = N_("There is no level 0: the ground storey is 1, and the first basement is -1.")


class Storey(Part):
    """One storey, with its members both damaged and sound."""

    level: int = number(
        N_("Level"),
        N_("The ground storey is 1, and the first basement is -1."),
        -MAX_BASEMENTS,
        MAX_STOREY_COUNT,
        default=...,
    )
    height_m: float | None = number(N_("Storey height"), N_("From floor to floor."), 0.1, 100, "m")
    weight_kn: float | None = number(
        N_("Floor weight"),
        N_("Of the floor that this storey holds up. If left out, it is 12 kN per m² of plan."),
        0.1,
        100_000_000,
        "kN",
    )
    members: list[Member] = Field(
        default_factory=list,
        title=N_("Members"),
        description=N_("List the undamaged members too, or the damage will seem worse than it is."),
        max_length=MAX_MEMBER_ROWS_PER_STOREY,
    )

    @model_validator(mode="after")
    def _is_a_level(self) -> Self:
        if self.level == 0:
            refuse(("level",), NO_LEVEL_ZERO)
        return self
