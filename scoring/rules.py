"""Every table, threshold and sentence as JSON, so that the tablet repeats only the arithmetic."""

import json
from typing import Any

from scoring import behaviour, damage, plausibility, rounding, tally
from scoring.detailed import columns, index_equations
from scoring.detailed.section import SECTION_FAULTS
from scoring.findings import CATALOGUE, VERBATIM_PARAMS
from scoring.p25 import tables as p25_tables
from scoring.p25.inputs import BUILDING_FIELDS
from scoring.policy import Policy
from scoring.reduction import REDUCTION_TABLES
from scoring.result import BAND_LABELS, DAMAGE_LEVEL_LABELS
from scoring.structures import STRUCTURES
from scoring.survey import DAMAGE_CLASSES
from scoring.survey.hazards import REQUIRED_HAZARDS
from scoring.survey.member import FAILURE_MODE_LABELS
from scoring.tagging import advice, sentences
from scoring.tagging import tables as tag_tables
from scoring.tags import TAG_LABELS

FORMAT_VERSION = 2


def rules_for(policy: Policy) -> dict[str, Any]:
    """A fresh copy of the rules, in English. Each table's keys are in the findings' order."""
    rules = {
        "version": FORMAT_VERSION,
        "policy": policy.model_dump(),
        "decimals": rounding.DECIMALS,
        "structures": STRUCTURES,
        "damage": {
            "classes": DAMAGE_CLASSES,
            "crack_limits_mm": damage.CRACK_LIMITS_MM,
            "burland_limits_mm": damage.BURLAND_LIMITS_MM,
            "serious_shear_crack_mm": damage.SERIOUS_SHEAR_CRACK_MM,
            "wide_shear_crack_mm": damage.WIDE_SHEAR_CRACK_MM,
            "sign_classes": damage.SIGN_CLASSES,
        },
        "r_index": {
            "reduction_tables": REDUCTION_TABLES,
            "wall_weights": tally.WALL_WEIGHTS,
            "fallback_mode": behaviour.FALLBACK_MODE,
            "brittle_first": behaviour.BRITTLE_FIRST,
            "min_coverage": tally.MIN_COVERAGE,
        },
        "precise_r": _constants(columns) | _constants(index_equations),
        "p25": _constants(p25_tables) | {"building_fields": BUILDING_FIELDS},
        "tag": {
            "required_hazards": REQUIRED_HAZARDS,
            "hazard_tags": tag_tables.HAZARD_TAGS,
            "member_tags": tag_tables.MEMBER_TAGS,
            "damage_levels": tag_tables.DAMAGE_LEVELS,
            "structural_levels": tag_tables.STRUCTURAL_LEVELS,
            "level_tags": tag_tables.LEVEL_TAGS,
            "grade_tags": tag_tables.GRADE_TAGS,
            "widespread_share": tag_tables.WIDESPREAD_SHARE,
            "widespread_tags": tag_tables.WIDESPREAD_TAGS,
            "full_access_share": tag_tables.FULL_ACCESS_SHARE,
            "combining": sentences.COMBINING,
            "min_listed_members": tag_tables.MIN_LISTED_MEMBERS,
        },
        "advice": _constants(advice),
        "plausibility": _constants(plausibility),
        "labels": {
            "tag": TAG_LABELS,
            "damage_level": DAMAGE_LEVEL_LABELS,
            "band": BAND_LABELS,
            "failure_mode": FAILURE_MODE_LABELS,
        },
        "messages": CATALOGUE,
        "verbatim_params": VERBATIM_PARAMS,
        "section_faults": SECTION_FAULTS,
    }
    copy: dict[str, Any] = json.loads(json.dumps(rules))
    return copy


def _constants(module: object) -> dict[str, Any]:
    """A module's upper-case data, under lower-case names."""
    return {k.lower(): v for k, v in vars(module).items() if k.isupper() and not callable(v)}
