"""The rapid assessment: what can be seen of the building as a whole."""

from typing import Any, Literal

from scoring.survey.fields import Part, choice, number, text
from scoring.survey.kinds import NOT_CONCRETE, Variant, asked_of, varying
from scoring.survey.limits import MAX_REASON_LENGTH
from scoring.tags import TAG_LABELS, Tag
from scoring.text import N_

HazardLevel = Literal["none", "moderate", "severe"]

REQUIRED_HAZARDS = ("collapse", "leaning", "structural", "falling", "ground", "neighbour")
HAZARDS = (
    *REQUIRED_HAZARDS,
    "other",
    "connections",
    "out_of_plane",
    "racking",
    "foundation_shift",
    "buckling",
)
HAZARD_LEVEL_LABELS = {"none": N_("None"), "moderate": N_("Moderate"), "severe": N_("Severe")}


def _hazard(title: str, help: str, *criteria: str) -> Any:
    by_level = dict(zip(HAZARD_LEVEL_LABELS, criteria, strict=True))
    return choice(title, help, HAZARD_LEVEL_LABELS, by_level)


def _level_help(*criteria: str) -> Variant:
    return {"help": dict(zip(HAZARD_LEVEL_LABELS, criteria, strict=True))}


class Hazards(Part):
    """What the earthquake did to the building and its surroundings."""

    collapse: HazardLevel | None = _hazard(
        N_("Collapse"),
        N_("Has any part of the structure come down, or left its foundation?"),
        N_("Every floor and the roof are in place."),
        N_("Part of a floor, the roof or a load-bearing wall has come down."),
        N_("A whole storey or the whole building has come down."),
    )
    leaning: HazardLevel | None = _hazard(
        N_("Leaning"),
        N_("Does the building, or one storey, stand out of plumb?"),
        N_("It stands upright."),
        N_("It leans slightly: you can tell against a plumb line or a neighbour."),
        N_("The lean is plain at a glance."),
    )
    structural: HazardLevel | None = varying(
        _hazard(
            N_("Structural damage"),
            N_("How damaged are the columns, beams and load-bearing walls?"),
            N_("There are fine cracks at most."),
            N_("There are wide cracks, or concrete or masonry is crushed in places."),
            N_("Members are broken through, bars are buckled or walls have come apart."),
        ),
        masonry=_level_help(
            N_("There are fine cracks at most."),
            N_("Walls have wide, diagonal or stepped cracks, or are crushed in places."),
            N_("Walls are cracked right through and displaced, or have come apart."),
        ),
        timber=_level_help(
            N_("Only plaster or linings are cracked."),
            N_("Posts, beams or braces are split, or wall boards have torn loose."),
            N_("Posts, beams or braces are broken through."),
        ),
        steel=_level_help(
            N_("Paint has flaked at most."),
            N_("Columns or beams are bent, or a weld is cracked."),
            N_("Columns or beams are buckled or torn through."),
        ),
    )
    falling: HazardLevel | None = _hazard(
        N_("Falling hazards"),
        N_("Could parapets, chimneys, cladding, infill, glass or tiles fall on people?"),
        N_("Nothing is loose."),
        N_("Something is loose, and the area below can be closed off."),
        N_("Heavy parts could fall on an entrance or on places that cannot be closed off."),
    )
    ground: HazardLevel | None = _hazard(
        N_("Ground failure"),
        N_("Has the ground cracked, slid, sunk or liquefied at the building?"),
        N_("The ground has not moved."),
        N_("There are cracks, sand boils or some sinking near the foundation."),
        N_("The foundation has lost support, or a slope threatens the building."),
    )
    neighbour: HazardLevel | None = _hazard(
        N_("Danger from a neighbour"),
        N_("Could a building nearby fall on this one?"),
        N_("No building nearby threatens it."),
        N_("A damaged neighbour threatens a part of it."),
        N_("A neighbour could collapse on to it."),
    )
    other: HazardLevel | None = _hazard(
        N_("Other hazards"),
        N_("Gas, power lines, chemicals, stairs, joints and the like."),
        N_("You saw no other hazard."),
        N_("A part of the building is unsafe to use."),
        N_("The building is unsafe to enter."),
    )
    connections: HazardLevel | None = asked_of(
        NOT_CONCRETE,
        _hazard(
            N_("Connections"),
            N_("Do the joints, anchors and bearings still hold floors, roof and walls together?"),
            N_("All that you can see are tight and in place."),
            N_("Some have slipped, split or pulled loose, but still carry their load."),
            N_("Some have broken, or a beam or floor is about to leave its support."),
        ),
    )
    out_of_plane: HazardLevel | None = asked_of(
        ("masonry", "timber", "other"),
        _hazard(
            N_("Walls bulging or parting"),
            N_("Does a wall bulge, lean outwards, or part from the next wall or the floors?"),
            N_("The walls are flat, and tight at the corners."),
            N_("A wall bulges slightly, or a crack has opened down a corner."),
            N_("A wall has parted from the building, or its leaves have come apart."),
        ),
    )
    racking: HazardLevel | None = asked_of(
        ("steel", "timber", "other"),
        _hazard(
            N_("Storey out of square"),
            N_("Has a storey been pushed sideways, so that its openings are out of square?"),
            N_("Doors and windows are square."),
            N_("Doors jam, and their frames are slightly out of square."),
            N_("The storey is plainly skewed."),
        ),
    )
    foundation_shift: HazardLevel | None = asked_of(
        NOT_CONCRETE,
        _hazard(
            N_("Shift on the foundation"),
            N_("Has the building slid on its foundation?"),
            N_("It sits where it was built."),
            N_("It has slid, but is still fully supported."),
            N_("A part of it has left the foundation, or the posts below it have tipped."),
        ),
    )
    buckling: HazardLevel | None = asked_of(
        ("steel", "other"),
        _hazard(
            N_("Buckling"),
            N_("Are braces or steel members bowed, kinked or torn?"),
            N_("They are straight."),
            N_("Some braces are bowed or slack, or a flange is rippled."),
            N_("A column has buckled, or braces have broken."),
        ),
    )
    tilt_rad: float | None = number(
        N_("Tilt"),
        N_("The sideways offset divided by the height: type 1/50 or 0.02."),
        0,
        1.6,
        "rad",
    )
    settlement_m: float | None = number(
        N_("Settlement"), N_("How far the building has sunk into the ground."), 0, 50, "m"
    )


class Judgement(Part):
    """The inspector's own verdict, which can only tighten the tag."""

    tag: Tag | None = choice(
        N_("Your verdict"), N_("It can make the tag stricter, never milder."), TAG_LABELS
    )
    reason: str | None = text(N_("Reason"), N_("What led you to this verdict?"), MAX_REASON_LENGTH)
