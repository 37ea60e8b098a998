"""One row of a storey: some like members, and the damage seen on them."""

from typing import Literal, Self

from pydantic import Field, model_validator

from scoring.detailed.section import SECTION_FAULTS, section_fault
from scoring.survey.classes import CLASS_LABELS, IN_CONCRETE, IN_MASONRY, IN_STEEL, IN_TIMBER
from scoring.survey.fields import Part, choice, named, number, optional, refuse, text
from scoring.survey.kinds import varying
from scoring.survey.limits import MAX_COUNT, MAX_LABEL_LENGTH
from scoring.survey.reinforcement import Reinforcement
from scoring.text import N_

Kind = Literal["column", "wall", "beam", "infill"]
Axis = Literal["x", "y"]
Direction = Literal["x", "y", "both"]
FailureMode = Literal["flexure", "flexure_shear", "shear"]
DamageClass = Literal["0", "I", "II", "III", "IV", "V"]
Sign = Literal[
    "cover_crushed",
    "cover_spalled",
    "bars_exposed",
    "bars_buckled",
    "bars_fractured",
    "core_crushed",
    "shortened",
]

AXES: tuple[Axis, Axis] = ("x", "y")
DAMAGE_CLASSES: tuple[DamageClass, ...] = ("0", "I", "II", "III", "IV", "V")

KIND_LABELS = {
    "column": N_("Column"),
    "wall": N_("Wall"),
    "beam": N_("Beam"),
    "infill": N_("Infill"),
}
_KIND_CRITERIA = {
    "column": N_("An upright member that carries the floors."),
    "wall": N_("A structural wall that carries load or resists shaking."),
    "beam": N_("A level member between columns or walls."),
    "infill": N_("A masonry panel that fills a frame and carries no floor."),
}
FAILURE_MODE_LABELS = {
    "flexure": N_("Flexure"),
    "flexure_shear": N_("Flexure, then shear"),
    "shear": N_("Shear"),
}
_FAILURE_MODE_CRITERIA = {
    "flexure": N_("Cracks run straight across the member, near its ends."),
    "flexure_shear": N_("Cracks start straight across the ends, then turn diagonal."),
    "shear": N_("Cracks run diagonally or form an X."),
}
_SIGN_LABELS = {
    "cover_crushed": N_("Cover crushed in places"),
    "cover_spalled": N_("Cover fallen off"),
    "bars_exposed": N_("Bars exposed"),
    "bars_buckled": N_("Bars buckled"),
    "bars_fractured": N_("Bars broken"),
    "core_crushed": N_("Core crushed"),
    "shortened": N_("Member shortened"),
}
_BOUNDARY_LABELS = {
    0: N_("No column at either end"),
    1: N_("A column at one end"),
    2: N_("A column at each end"),
}
_IN_THE_MEMBER = N_("Measure the widest cracks in the member itself, not in the plaster.")


class Cracks(Part):
    """The widest cracks that stayed open after the shaking."""

    flexural_mm: float | None = varying(
        number(
            N_("Widest flexural crack"), N_("It runs straight across the member."), 0, 1_000, "mm"
        ),
        masonry={"description": N_("It runs level or upright.")},
        timber={"description": N_("It runs along the grain, or straight across it.")},
    )
    shear_mm: float | None = varying(
        number(
            N_("Widest shear crack"), N_("It runs diagonally across the member."), 0, 1_000, "mm"
        ),
        masonry={"description": N_("It runs diagonally, or in steps along the joints.")},
    )


class Member(Part):
    """Members of one kind, size and damage class on one storey."""

    kind: Kind = varying(
        choice(
            N_("Kind"), N_("What kind of member is it?"), KIND_LABELS, _KIND_CRITERIA, default=...
        ),
        masonry={"offered": ["wall"]},
        timber={"offered": ["column", "wall", "beam"]},
    )
    label: str | None = text(
        N_("Label"), N_("A name to find it by, such as its grid line."), MAX_LABEL_LENGTH
    )
    count: int = number(
        N_("Count"), N_("How many like members this row stands for."), 1, MAX_COUNT, default=1
    )
    direction: Direction = choice(
        N_("Direction"),
        N_("The direction in which it resists shaking. A wall or infill acts along its length."),
        {"x": N_("Along x"), "y": N_("Along y"), "both": N_("Both directions")},
        default="both",
    )
    failure_mode: FailureMode | None = choice(
        N_("Failure mode"),
        N_("If you leave it out, it is derived from the reinforcement, or else taken as shear."),
        FAILURE_MODE_LABELS,
        _FAILURE_MODE_CRITERIA,
    )
    boundary_columns: int = Field(
        0,
        title=N_("Boundary columns"),
        description=N_("For a wall: the columns that are cast into its ends."),
        ge=0,
        le=2,
        json_schema_extra=named(_BOUNDARY_LABELS) | {"x-unit": ""},
    )
    damage: DamageClass | None = varying(
        choice(
            N_("Damage class"),
            N_("Choose the worst class that fits. Leave it out if you could not see the member."),
            CLASS_LABELS,
            IN_CONCRETE,
        ),
        masonry={"help": IN_MASONRY},
        timber={"help": IN_TIMBER},
        steel={"help": IN_STEEL},
        other={"help": IN_MASONRY},
    )
    cracks: Cracks | None = varying(
        optional(
            N_("Cracks"), N_("Measure the widest cracks in the concrete, not in the plaster.")
        ),
        masonry={"description": _IN_THE_MEMBER},
        timber={"description": N_("Measure fresh splits, not old ones from drying.")},
        steel={"description": N_("Look at welds and bolt holes. Any crack is class III or worse.")},
        other={"description": _IN_THE_MEMBER},
    )
    signs: list[Sign] = varying(
        Field(
            default_factory=list,
            title=N_("Signs of damage"),
            description=N_("Tick all that you see."),
            max_length=50,
            json_schema_extra=named(_SIGN_LABELS),
        ),
        masonry={"offered": ["core_crushed", "shortened"]},
        timber={"offered": ["shortened"]},
        steel={"offered": ["shortened"]},
    )
    size_x_mm: float | None = number(
        N_("Size along x"), N_("The cross-section's side that runs along x."), 10, 500_000, "mm"
    )
    size_y_mm: float | None = number(
        N_("Size along y"), N_("The cross-section's side that runs along y."), 10, 500_000, "mm"
    )
    strength_kn: float | None = number(
        N_("Lateral strength"),
        N_("The strength of one member, if you have calculated it."),
        0.01,
        10_000_000,
        "kN",
    )
    ductility_index: float | None = number(
        N_("Ductility index, F"),
        N_("If you have calculated it: usually from 0.8, very brittle, to 3.2, very ductile."),
        0.1,
        10,
    )
    reinforcement: Reinforcement | None = optional(
        N_("Reinforcement"), N_("For a column in a detailed evaluation.")
    )

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if self.direction == "both" and self.kind in ("wall", "infill"):
            refuse(("direction",), N_("A wall or infill acts along its length: expected x or y."))
        if self.kind == "column" and self.reinforcement:
            fault = section_fault(self.size_x_mm, self.size_y_mm, vars(self.reinforcement))
            if fault:
                refuse(("reinforcement", fault.field), SECTION_FAULTS[fault.code], **fault.params)
        return self
