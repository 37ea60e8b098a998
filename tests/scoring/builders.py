"""Surveys for tests: small ones written by hand, and a seeded generator of varied ones."""

import random

from scoring import assess, parse_survey

CLASSES = ["0", "I", "II", "III", "IV", "V"]
MODES = ["flexure", "flexure_shear", "shear"]
TABLES = ["jbdpa_2001", "jbdpa_2015", "chiu_2019", "poegoeh_2012"]
SIGNS = [
    "cover_crushed", "cover_spalled", "bars_exposed", "bars_buckled", "bars_fractured",
    "core_crushed", "shortened",
]  # fmt: skip
NO_HAZARDS = dict.fromkeys(
    ["collapse", "leaning", "structural", "falling", "ground", "neighbour"], "none"
)
OTHER_HAZARDS = ["other", "connections", "out_of_plane", "racking", "foundation_shift", "buckling"]
OTHER_STRUCTURES = ["masonry", "steel", "timber", "other"]
IRREGULARITIES = [
    "torsion", "slab_discontinuity", "vertical_discontinuity", "mass_irregularity", "corrosion",
    "heavy_facade", "unequal_levels",
]  # fmt: skip

# Every factor is 1 but f10, which depends on the columns, and α is 1.
FLAWLESS_P25 = dict.fromkeys(IRREGULARITIES, "none") | {
    "mezzanine_share": 0,
    "concrete_mpa": 20,
    "beam_width_mm": 250,
    "beam_depth_mm": 400,
    "tie_spacing_mm": 100,
    "soil": "Z1",
    "foundation": "raft",
    "foundation_depth_m": 5,
    "short_columns": "none",
    "overhang": "none",
    "pounding": "none",
    "liquefaction": "none",
    "groundwater_depth_m": 20,
    "ground_acceleration_g": 0.4,
    "importance": 1,
    "live_load_share": 0.3,
    "topography": "flat",
}
# With p25_building, these give P = 100, 30 and 20.
P25_BY_BAND = {
    "low_risk": {},
    "detailed_study": {"short_columns": {"share": 0.2, "height_ratio": 0.5}},
    "high_risk": {"short_columns": {"share": 0.5, "height_ratio": 0.5}},
}
REINFORCEMENT = {
    "clear_height_mm": 3000,
    "concrete_mpa": 25,
    "axial_load_kn": 300,
    "cover_mm": 30,
    "bar_diameter_mm": 16,
    "bars_along_x": 3,
    "bars_along_y": 3,
    "bar_yield_mpa": 420,
    "tie_diameter_mm": 10,
    "tie_spacing_mm": 100,
    "tie_legs_x": 2,
    "tie_legs_y": 2,
    "tie_yield_mpa": 420,
}


def columns(count, damage, **more):
    return {"kind": "column", "count": count, "damage": damage, **more}


def walls(count, damage, direction="x", **more):
    return {"kind": "wall", "count": count, "damage": damage, "direction": direction, **more}


def beams(count, damage, **more):
    return {"kind": "beam", "count": count, "damage": damage, **more}


def infill(count, damage, direction="x", **more):
    return {"kind": "infill", "count": count, "damage": damage, "direction": direction, **more}


def storey(level, *members, **more):
    return {"level": level, "members": list(members), **more}


def building(*members, hazards=None, **more):
    """A survey with full access and no hazards; the members stand on the ground storey."""
    storeys = [storey(1, *members)] if members else []
    return {"access": "full", "hazards": NO_HAZARDS | (hazards or {}), "storeys": storeys, **more}


def p25_building(*members, p25=None, **more):
    """One storey of 10 by 10 m, with columns of 400 by 400 mm and P25 answered."""
    sized = [{"size_x_mm": 400, "size_y_mm": 400} | m for m in members or [columns(16, "0")]]
    shape = {"storey_count": 1, "height_m": 3, "plan_x_m": 10, "plan_y_m": 10}
    return building(*sized, p25=FLAWLESS_P25 | (p25 or {}), **shape | more)


def result_of(document, **arguments):
    return assess(parse_survey(document), **arguments)


def codes(findings):
    return [each["code"] for each in findings]


def varied_surveys(count, seed=0):
    """Valid surveys of every kind, with every tag, and many values exactly on a threshold."""
    rng = random.Random(seed)
    return [varied_survey(rng) for _ in range(count)]


def varied_survey(rng):
    storey_count = rng.choice([1, 2, 2, 3, 4, 6, 11, 12])
    levels = list(range(1, min(storey_count, rng.choice([0, 1, 2, 2, 2, 3, 4])) + 1))
    if rng.random() < 0.15:
        levels = rng.sample([-1, 1, 2, 3], 2)
    style = {
        "worst": rng.choice([0, 1, 1, 2, 2, 2, 3, 3, 4, 5]),
        "unrated": rng.choice([0, 0, 0.15, 0.6]),
        "reinforced": rng.choice([0, 0, 0, 0.3, 1]),
        "sized": rng.choice([1, 1, 1, 1, 0.7, 0]),
    }
    survey = {
        "structure": "rc" if rng.random() < 0.8 else rng.choice(OTHER_STRUCTURES),
        "storey_count": storey_count,
        "height_m": storey_count * rng.choice([2.8, 3, 3]),
        "plan_x_m": rng.randint(8, 25),
        "plan_y_m": rng.randint(8, 16),
        "access": rng.choices(["full", "exterior", None, "none"], [12, 6, 2, 1])[0],
        "hazards": _hazards(rng),
        "storeys": [
            storey(
                level,
                *(_member(rng, **style) for _ in range(rng.randint(1, 9))),
                height_m=rng.choice([2.8, 3, 3, 4.2]),
            )
            for level in levels
        ],
        "options": {
            "reduction_table": rng.choice(TABLES),
            "hinge_table": rng.choice(["chiu_2019", "ito_2015"]),
            "p25_resultant": rng.choice(["printed", "projected"]),
        },
    }
    if rng.random() < 0.65:
        survey["p25"] = _p25(rng)
    if rng.random() < 0.5:
        survey["site"] = {"sds_g": rng.choice([0.6, 0.8]), "sd1_g": rng.choice([0.3, 0.45])}
    if rng.random() < 0.08:
        tag = rng.choice(["green", "yellow", "red"])
        survey["judgement"] = {"tag": tag, "reason": rng.choice([None, "The stairs moved."])}
    if rng.random() < 0.08:
        survey["aftershock"] = {"record": "wave_s", "scale": 0.5}
    if rng.random() < 0.12:
        survey["damage_grade"] = rng.choice([0, 1, 2, 2, 3, 3, 4, 5])
    if rng.random() < 0.05:
        survey["seismic_index"] = {"irregularity": rng.choice([0.8, 1.2])}
    if rng.random() < 0.08:
        del survey[rng.choice(["storey_count", "height_m", "plan_x_m", "options", "hazards"])]
    return survey


def _hazards(rng):
    weights = rng.choice([[1, 0, 0, 0], [1, 0, 0, 0], [30, 4, 1, 3]])
    hazards = {
        name: rng.choices(["none", "moderate", "severe", None], weights)[0]
        for name in [*NO_HAZARDS, *rng.sample(OTHER_HAZARDS, 2)]
    }
    if rng.random() < 0.15:
        hazards["tilt_rad"] = rng.choice([0, 0.01, 1 / 60, 0.02, 1 / 30, 0.04])
    if rng.random() < 0.15:
        hazards["settlement_m"] = rng.choice([0, 0.1, 0.2, 0.3, 1, 1.1])
    return hazards


def _member(rng, worst, unrated, reinforced, sized):
    kind = rng.choices(["column", "wall", "beam", "infill"], [6, 2, 1, 2])[0]
    severity = min(rng.randint(0, worst), rng.randint(0, worst + 1))
    member = {
        "kind": kind,
        "count": rng.randint(1, 9 if severity < 2 else 3),
        "damage": None if rng.random() < unrated else CLASSES[severity],
        "failure_mode": rng.choice([*MODES, None, None]),
        "direction": rng.choice(["x", "y"] if kind in ("wall", "infill") else ["x", *["both"] * 6]),
    }
    sizes = [rng.choice([300, 400, 500, 600]), rng.choice([300, 400, 500])]
    if kind in ("wall", "infill"):
        sizes = [rng.randrange(1500, 5000, 100), rng.choice([150, 200, 250])]
        sizes = sizes if member["direction"] == "x" else sizes[::-1]
    if rng.random() < sized:
        member["size_x_mm"], member["size_y_mm"] = sizes
    if kind == "wall":
        member["boundary_columns"] = rng.choice([0, 1, 2, None])
    if kind == "column" and rng.random() < reinforced:
        member["reinforcement"] = REINFORCEMENT | {
            "clear_height_mm": rng.choice([800, 1800, 2600]),
            "bar_diameter_mm": rng.choice([14, 19, 25]),
            "tie_spacing_mm": rng.choice([100, 200, 300]),
        }
    if rng.random() < 0.12:
        widths = [None, 0, 0.1, 0.2, 1, 2, 2.1, 5, 5.1, 15, 25, 26]
        widths = widths[: [2, 3, 4, 7, 9, 12][worst]]
        member["cracks"] = {"flexural_mm": rng.choice(widths), "shear_mm": rng.choice(widths)}
    if rng.random() < 0.05:
        member["strength_kn"] = rng.choice([50, 400, 3000])
    if rng.random() < 0.05:
        member["ductility_index"] = rng.choice([0.8, 1.5, 3.2])
    if worst >= 3 and rng.random() < 0.05:
        member["signs"] = rng.sample(SIGNS, rng.randint(1, 2))
    return member


def _p25(rng):
    def sometimes(**details):
        return details if rng.random() < 0.2 else "none"

    answers = {
        name: rng.choices(["none", "medium", "high"], [8, 1, 1])[0] for name in IRREGULARITIES
    } | {
        "critical_level": rng.choice([None, 1, 1, 1, 1, 1, 1, 1, 2, -1]),
        "angle_deg": rng.choice([None, 30, 0, 45]),
        "mezzanine_share": rng.choice([0, 0, 0.1, 0.25]),
        "concrete_mpa": rng.choice([8, 14, 20, 30]),
        "beam_width_mm": rng.choice([250, 300]),
        "beam_depth_mm": rng.choice([400, 600]),
        "tie_spacing_mm": rng.choice([80, 100, 250, 900]),
        "soil": rng.choices(["Z1", "Z2", "Z3", "Z4"], [5, 5, 2, 1])[0],
        "foundation": rng.choice(["isolated", "isolated_tied", "strip", "raft"]),
        "foundation_depth_m": rng.choice([0.5, 1, 4, 5]),
        "short_columns": sometimes(
            share=rng.choice([0.1, 0.15, 0.3]), height_ratio=rng.choice([0.5, 2 / 3, 0.8])
        ),
        "overhang": sometimes(facades=rng.randint(1, 4), perimeter_beams=rng.random() < 0.5),
        "pounding": sometimes(
            type=rng.choice(["end_of_row", "unequal", "low_next_to_high", "identical"]),
            eccentric=rng.random() < 0.5,
            slabs_level=rng.random() < 0.5,
        ),
        "liquefaction": rng.choices(["none", "minor", "medium", "high"], [12, 1, 1, 1])[0],
        "groundwater_depth_m": rng.choice([1, 2, 5, 7, 10, 15]),
        "ground_acceleration_g": rng.choice([0.1, 0.3, 0.4]),
        "importance": rng.choice([1, 1, 1.4]),
        "live_load_share": rng.choice([0.3, 0.6]),
        "topography": rng.choice(["flat", "flat", "slope", "hilltop"]),
    }
    for name in rng.sample(sorted(answers), rng.choice([0, 0, 0, 0, 0, 1, 8, len(answers) - 1])):
        if isinstance(details := answers.pop(name), dict):
            answers[name] = details | {rng.choice(sorted(details)): None}
    return answers
