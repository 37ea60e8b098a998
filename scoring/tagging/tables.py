"""The parts of the tag policy that a campaign cannot change."""

from scoring.result import Band, DamageLevel
from scoring.survey import DamageClass, Kind
from scoring.survey.hazards import HAZARDS
from scoring.tags import Tag

DAMAGE_LEVELS: tuple[DamageLevel, ...] = ("slight", "minor", "moderate", "severe", "collapse")

HAZARD_TAGS: dict[str, dict[str, Tag]] = {
    name: {"moderate": "red" if name == "collapse" else "yellow", "severe": "red"}
    for name in HAZARDS
}
MEMBER_TAGS: dict[Kind, dict[DamageClass, Tag]] = {
    "column": {"V": "red", "IV": "yellow", "III": "yellow"},
    "wall": {"V": "red", "IV": "yellow", "III": "yellow"},
    "beam": {"V": "red", "IV": "yellow", "III": "yellow"},
    "infill": {"V": "yellow", "IV": "yellow"},
}
STRUCTURAL_LEVELS: dict[str, DamageLevel] = {
    "none": "slight",
    "moderate": "moderate",
    "severe": "severe",
}
# A building with neither a P25 score nor its bound takes the low_risk column.
LEVEL_TAGS: dict[DamageLevel, dict[Band, Tag]] = {
    "slight": {"low_risk": "green", "detailed_study": "green", "high_risk": "green"},
    "minor": {"low_risk": "green", "detailed_study": "yellow", "high_risk": "yellow"},
    "moderate": {"low_risk": "yellow", "detailed_study": "yellow", "high_risk": "red"},
    "severe": {"low_risk": "red", "detailed_study": "red", "high_risk": "red"},
    "collapse": {"low_risk": "red", "detailed_study": "red", "high_risk": "red"},
}
GRADE_TAGS: dict[int, Tag] = {3: "yellow", 4: "red", 5: "red"}
# Over this share of a storey's columns and walls in one direction, in a class or a worse one.
WIDESPREAD_SHARE = 0.5
WIDESPREAD_TAGS: dict[DamageClass, Tag] = {"III": "red", "II": "yellow"}
MIN_LISTED_MEMBERS = 4
FULL_ACCESS_SHARE = 0.1
