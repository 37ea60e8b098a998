"""Invented surveys. `severity` runs from 0, untouched, to about 1, ruined."""

from collections import Counter
from functools import partial
from random import Random
from typing import Any

from inspections.demo.layout import Lot
from inspections.models.buildings import Use
from scoring.survey import AXES, DAMAGE_CLASSES, Hazards, Structure
from scoring.survey.kinds import is_asked

Json = dict[str, Any]

STOREY_M = 3.0
IRREGULARITIES = (
    *("torsion", "slab_discontinuity", "vertical_discontinuity", "mass_irregularity"),
    *("corrosion", "heavy_facade", "unequal_levels"),
)
# The severities from which each is moderate, and severe.
HAZARDS_FROM = {
    "connections": (0.5, 0.85),
    "out_of_plane": (0.4, 0.75),
    "racking": (0.35, 0.8),
    "foundation_shift": (0.55, 0.95),
    "buckling": (0.3, 0.8),
}


def hazard_level(random: Random, severity: float, moderate_from: float, severe_from: float) -> str:
    observed = severity + random.gauss(0, 0.06)
    return ("none", "moderate", "severe")[(observed > moderate_from) + (observed > severe_from)]


def tally(
    random: Random, severity: float, member: Json, count: int, worse_by: float = 0
) -> list[Json]:
    grades = (random.gauss(4.2 * severity - 0.5 + worse_by, 0.55) for _ in range(count))
    counts = Counter(min(5, max(0, round(grade))) for grade in grades)
    return [
        member | {"damage": DAMAGE_CLASSES[grade], "count": counts[grade]}
        for grade in sorted(counts)
    ]


def rapid_survey(random: Random, lot: Lot, severity: float) -> Json:
    seen = partial(hazard_level, random, severity)
    hazards = {
        "collapse": seen(0.95, 1.1),
        "leaning": seen(0.8, 1.0),
        "structural": seen(0.5, 0.78),
        "falling": seen(0.48, 1.0),
        "ground": seen(0.85, 1.2),
        "neighbour": "moderate" if random.random() < 0.06 * lot.shaking else "none",
    }
    structure = "masonry" if lot.storey_count < 3 and random.random() < 0.3 else "rc"
    return {"structure": structure, "storey_count": lot.storey_count, "hazards": hazards}


def member_survey(random: Random, lot: Lot, severity: float, *, detailed: bool) -> Json:
    """A survey with members and P25; if `detailed`, with reinforcement on every storey too."""
    concrete_mpa = random.choice((12, 16, 16, 20, 25))
    levels = range(1, (lot.storey_count if detailed else min(lot.storey_count, 3)) + 1)
    column = {
        "kind": "column",
        "size_x_mm": 300 + 50 * (lot.storey_count // 2),
        "size_y_mm": random.choice((350, 400, 450)),
    }
    if not detailed:
        column["failure_mode"] = random.choice(("flexure", "flexure_shear", "shear"))
    storeys = []
    for level in levels:
        if detailed:
            column["reinforcement"] = _reinforcement(concrete_mpa, lot.storey_count - level + 1)
        storeys.append(_storey(random, lot, level, severity / level**0.8, column))
    return rapid_survey(random, lot, severity) | {
        "structure": "rc",
        "access": "full",
        "height_m": STOREY_M * lot.storey_count,
        "plan_x_m": lot.plan_x_m,
        "plan_y_m": lot.plan_y_m,
        "storeys": storeys,
        "p25": _p25(random, lot, concrete_mpa),
        "site": {"sds_g": 0.8, "sd1_g": 0.45} if detailed else None,
    }


def _storey(random: Random, lot: Lot, level: int, severity: float, column: Json) -> Json:
    rated = partial(tally, random, severity)
    along_x = {"kind": "infill", "direction": "x", "size_x_mm": 3400, "size_y_mm": 200}
    along_y = {"kind": "infill", "direction": "y", "size_x_mm": 200, "size_y_mm": 3400}
    members = [
        *rated(column, (lot.plan_x_m // 4 + 1) * (lot.plan_y_m // 4 + 1)),
        *rated(along_x, lot.plan_x_m // 2, worse_by=0.5),
        *rated(along_y, lot.plan_y_m // 2, worse_by=0.5),
    ]
    return {"level": level, "height_m": STOREY_M, "members": members}


def _reinforcement(concrete_mpa: int, floors_carried: int) -> Json:
    return {
        "clear_height_mm": 2500,
        "concrete_mpa": concrete_mpa,
        "axial_load_kn": 130 * floors_carried,
        "cover_mm": 30,
        "bar_diameter_mm": 18,
        "bars_along_x": 3,
        "bars_along_y": 3,
        "bar_yield_mpa": 420,
        "tie_diameter_mm": 8,
        "tie_spacing_mm": 200,
        "tie_legs_x": 2,
        "tie_legs_y": 2,
        "tie_yield_mpa": 280,
    }


def _p25(random: Random, lot: Lot, concrete_mpa: int) -> Json:
    def sometimes(share: float, details: Json) -> Json | str:
        return details if random.random() < share else "none"

    on_soft_ground = lot.shaking > 0.75
    return {name: "medium" if random.random() < 0.1 else "none" for name in IRREGULARITIES} | {
        "mezzanine_share": 0,
        "concrete_mpa": concrete_mpa,
        "beam_width_mm": 250,
        "beam_depth_mm": 500,
        "tie_spacing_mm": 200,
        "soil": "Z3" if on_soft_ground else "Z2",
        "foundation": random.choice(("isolated_tied", "strip", "raft")),
        "foundation_depth_m": 1.5,
        "short_columns": sometimes(0.2, {"share": 0.1, "height_ratio": 0.5}),
        "overhang": sometimes(0.3, {"facades": 2, "perimeter_beams": True}),
        "pounding": sometimes(0.2, {"type": "unequal", "eccentric": False, "slabs_level": True}),
        "liquefaction": "minor" if on_soft_ground else "none",
        "groundwater_depth_m": 6 if on_soft_ground else 15,
        "ground_acceleration_g": 0.4,
        "importance": 1.4 if lot.name else 1,
        "live_load_share": 0.3,
        "topography": "flat",
    }


def other_structure_survey(lot: Lot, severity: float, hazards: Json) -> Json:
    """A masonry, timber or steel survey, seeded by the address so that visits agree."""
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
