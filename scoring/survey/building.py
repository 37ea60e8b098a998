"""The survey as a whole."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from scoring.survey.analysis import Aftershock, Options, SeismicIndex, Site
from scoring.survey.fields import Part, choice, number, optional, refuse
from scoring.survey.grade import grade_field
from scoring.survey.hazards import Hazards, Judgement
from scoring.survey.kinds import STRUCTURE_LABELS as STRUCTURE_LABELS
from scoring.survey.kinds import Structure as Structure
from scoring.survey.limits import MAX_BASEMENTS, MAX_MEMBER_ROWS, MAX_STOREY_COUNT
from scoring.survey.storey import Storey
from scoring.survey.vulnerability import P25
from scoring.text import N_

Access = Literal["full", "exterior", "none"]

ACCESS_LABELS = {
    "full": N_("Inside and outside"),
    "exterior": N_("Outside only"),
    "none": N_("No access"),
}
_PLAN_HELP = N_("A side of the smallest rectangle that encloses the ground storey.")


class Survey(Part):
    """What an inspector saw. Whatever is left out is unknown, never good news."""

    structure: Structure = choice(
        N_("Structure"), N_("What holds the building up?"), STRUCTURE_LABELS, default="rc"
    )
    storey_count: int | None = number(
        N_("Number of storeys"),
        N_("Above ground, the ground storey included."),
        1,
        MAX_STOREY_COUNT,
    )
    height_m: float | None = number(
        N_("Building height"), N_("From the ground to the roof slab."), 0.1, 1_000, "m"
    )
    plan_x_m: float | None = number(N_("Plan length along x"), _PLAN_HELP, 0.1, 2_000, "m")
    plan_y_m: float | None = number(N_("Plan length along y"), _PLAN_HELP, 0.1, 2_000, "m")
    access: Access = choice(
        N_("Access"),
        N_("How much of the building could you see?"),
        ACCESS_LABELS,
        default="exterior",
    )
    hazards: Hazards = Field(
        default_factory=Hazards,
        title=N_("Hazards"),
        description=N_("A green tag needs an answer for each of the first six."),
    )
    damage_grade: int | None = grade_field()
    judgement: Judgement | None = optional(
        N_("Your judgement"), N_("Use it if the building is worse than your answers show.")
    )
    storeys: list[Storey] = Field(
        default_factory=list,
        title=N_("Storeys"),
        description=N_("Survey the ground storey and the most damaged one, at least."),
        max_length=MAX_STOREY_COUNT + MAX_BASEMENTS,
    )
    p25: P25 | None = optional(
        N_("Vulnerability as built, P25"),
        N_("It also needs the sizes of the members on the critical storey and the one above."),
    )
    site: Site | None = optional(N_("Site"), N_("The design spectrum, for the retrofit verdict."))
    seismic_index: SeismicIndex = Field(
        default_factory=SeismicIndex,
        title=N_("Seismic index, Is"),
        description=N_("Corrections for the building's shape and age."),
    )
    aftershock: Aftershock | None = optional(
        N_("Aftershock check"), N_("Would the damaged building stand this ground motion?")
    )
    options: Options = Field(
        default_factory=Options,
        title=N_("Options"),
        description=N_("Which published tables to use."),
    )

    @field_validator("storeys", mode="before")
    @classmethod
    def _is_not_too_long(cls, storeys: Any) -> Any:
        """Counted first, so that an oversized survey is refused before its rows are read."""
        rows = 0
        for storey in storeys if isinstance(storeys, list) else ():
            members = storey.get("members") if isinstance(storey, dict) else None
            rows += len(members) if isinstance(members, list) else 0
        if rows > MAX_MEMBER_ROWS:
            refuse((), N_("Expected at most {limit} member rows in all."), limit=MAX_MEMBER_ROWS)
        return storeys

    @model_validator(mode="after")
    def _has_each_level_once(self) -> Self:
        seen = set()
        for index, storey in enumerate(self.storeys):
            if storey.level in seen:
                refuse(
                    ("storeys", index, "level"),
                    N_("Level {level} is listed twice: expected each level once."),
                    level=storey.level,
                )
            seen.add(storey.level)
        return self
