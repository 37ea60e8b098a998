"""Invented surveys of masonry, timber and steel. `severity` is as in `surveys`."""

from random import Random

from inspections.demo.layout import Lot
from inspections.demo.surveys import Json, hazard_level, tally
from inspections.models.buildings import Use
from scoring.survey import AXES, Hazards, Structure
from scoring.survey.kinds import is_asked

# The severities from which each is moderate, and severe.
HAZARDS_FROM = {
    "connections": (0.5, 0.85),
    "out_of_plane": (0.4, 0.75),
    "racking": (0.35, 0.8),
    "foundation_shift": (0.55, 0.95),
    "buckling": (0.3, 0.8),
}


def other_structure_survey(lot: Lot, severity: float, hazards: Json) -> Json:
    """Seeded by the address, so that every visit finds the same structure."""
    random = Random(lot.address)
    structure: Structure = random.choice(("masonry", "masonry", "timber"))
    if lot.use in (Use.COMMERCIAL, Use.INDUSTRIAL):
        structure = "steel"
    own = {
        name: hazard_level(random, severity, *limits)
        for name, limits in HAZARDS_FROM.items()
        if is_asked(Hazards, name, structure)
    }
    return {
        "structure": structure,
        "storey_count": lot.storey_count,
        "access": "full",
        "hazards": hazards | own,
        "damage_grade": min(5, round(4.5 * severity)),
        "storeys": [{"level": 1, "members": _members(random, structure, severity)}],
    }


def _members(random: Random, structure: Structure, severity: float) -> list[Json]:
    kinds = [{"kind": "wall", "direction": axis} for axis in AXES]
    if structure != "masonry":
        kinds = [{"kind": "column"}, {"kind": "beam"}]
    members = []
    for kind in kinds:
        members += [*tally(random, severity, kind, random.randint(5, 8)), kind | {"count": 1}]
    if structure == "masonry" and severity > 0.3:
        cracks = {"shear_mm": round(20 * severity**3, 1)}
        members.append(kinds[0] | {"label": "Street front", "cracks": cracks})
    return members
