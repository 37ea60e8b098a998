"""The tables and constants of Gulay et al. (2011). Earlier editions differ: never mix them."""

INFILL_STIFFNESS_RATIO = 0.15  # Em/Ec of Eqs 7 and 8
MAX_SCORE = 100.0

# Ours. h0 peaks at 33 m, and would reward height beyond; towards 0.3 m it falls to nothing.
MAX_HEIGHT_M = 33.0
MIN_HEIGHT_M = 1.0

# Ours. A greater angle would credit the strong direction.
MAX_ANGLE_DEG = 30.0

# Table 1: f1 to f6 and f8, by the survey's field.
IRREGULARITY_FACTORS = {
    "torsion": {"none": 1.0, "medium": 0.9, "high": 0.8},
    "slab_discontinuity": {"none": 1.0, "medium": 0.92, "high": 0.84},
    "vertical_discontinuity": {"none": 1.0, "medium": 0.85, "high": 0.7},
    "mass_irregularity": {"none": 1.0, "medium": 0.85, "high": 0.75},
    "corrosion": {"none": 1.0, "medium": 0.85, "high": 0.75},
    "heavy_facade": {"none": 1.0, "medium": 0.85, "high": 0.75},
    "unequal_levels": {"none": 1.0, "medium": 0.9, "high": 0.8},
}
MEZZANINE_SHARE_LIMIT = 0.25
MEZZANINE_FACTORS = (1.0, 0.9, 0.8)  # none, under the limit, the rest
SOIL_FACTORS = {"Z1": 1.0, "Z2": 1.0, "Z3": 0.9, "Z4": 0.8}
FOUNDATION_FACTORS = {"isolated": 0.8, "isolated_tied": 0.9, "strip": 0.95, "raft": 1.0}
FOUNDATION_DEPTH_LIMITS_M = (1.0, 4.0)
FOUNDATION_DEPTH_FACTORS = (0.9, 0.95, 1.0)  # under, from one limit to the other, over

# Table 2: a row for a share under each limit and the rest; a height ratio over the limit, or not.
SHORT_COLUMN_SHARE_LIMITS = (0.15, 0.3)
SHORT_COLUMN_HEIGHT_LIMIT = 2 / 3
SHORT_COLUMN_SCORES = ((70.0, 50.0), (50.0, 30.0), (45.0, 20.0))

# Table 3: one facade, two, all.
OVERHANG_SCORES = {"with_beams": (90.0, 80.0, 70.0), "without_beams": (70.0, 60.0, 50.0)}

# Table 4: concentric, then eccentric; in each, slabs level, then not.
POUNDING_SCORES = {
    "end_of_row": ((60.0, 30.0), (40.0, 25.0)),
    "unequal": ((55.0, 30.0), (35.0, 25.0)),
    "low_next_to_high": ((75.0, 40.0), (50.0, 35.0)),
    "identical": ((75.0, 50.0), (65.0, 45.0)),
}

# Table 5: groundwater under the first limit, from one to the other, over the second.
LIQUEFACTION_DEPTH_LIMITS_M = (2.0, 10.0)
LIQUEFACTION_SCORES = {
    "none": (100.0, 100.0, 100.0),
    "minor": (30.0, 45.0, 60.0),
    "medium": (20.0, 33.0, 45.0),
    "high": (10.0, 20.0, 30.0),
}

# Table 6: groundwater up to the limit, then deeper.
SOIL_MOVEMENT_DEPTH_LIMIT_M = 5.0
SOIL_MOVEMENT_SCORES = {
    "Z1": (100.0, 100.0),
    "Z2": (100.0, 100.0),
    "Z3": (25.0, 35.0),
    "Z4": (10.0, 20.0),
}

# Table 7.
WEIGHTS = (4, 1, 3, 2, 1, 3, 2)
LOWEST_SCORE_WEIGHT = 4

TOPOGRAPHY_FACTORS = {"flat": 1.0, "slope": 0.85, "hilltop": 0.7}  # t of Eq 15

# Ours: what a blank stands for in the bound. The concrete and the beams have no best value.
BEST_ANSWERS = dict.fromkeys(IRREGULARITY_FACTORS, "none") | {
    "mezzanine_share": 0.0,
    "tie_spacing_mm": 100.0,
    "soil": "Z1",
    "foundation": "raft",
    "foundation_depth_m": 5.0,
    "short_columns": "none",
    "overhang": "none",
    "pounding": "none",
    "liquefaction": "none",
    "groundwater_depth_m": 20.0,
    "ground_acceleration_g": 0.1,
    "importance": 1.0,
    "live_load_share": 0.3,
    "topography": "flat",
}
BEST_DETAILS: dict[str, dict[str, float | str]] = {
    "short_columns": {"share": 0.0, "height_ratio": 1.0},
    "overhang": {"facades": 1, "perimeter_beams": True},
    "pounding": {"type": "identical", "eccentric": False, "slabs_level": True},
}
