"""Prints surveys with the server's answers as JSON, for agreement.test.js to compare."""

import json
import random
import sys
from pathlib import Path
from unittest.mock import patch

import django

from inspections.lib.search_words import KINDS_OF_STREET, search_text, search_words
from scoring import STANDARD_POLICY, Policy, assess, parse_survey, sensitivity
from scoring.detailed.columns import derived_mode
from scoring.detailed.evaluation import Evaluation
from scoring.detailed.section import section_fault
from scoring.survey import Member
from tests.scoring.builders import (
    REINFORCEMENT,
    building,
    columns,
    p25_building,
    varied_surveys,
    walls,
)
from tests.support.addresses import ADDRESSES

STRICT = Policy(
    name="strict",
    tilt_yellow_rad=0.005,
    tilt_red_rad=0.02,
    settlement_yellow_m=0.1,
    settlement_red_m=0.3,
    class_iv_yellow_share=0.0,
    class_iv_red_share=0.1,
    green_coverage=0.9,
    r_slight_from=98,
    r_minor_from=90,
    r_moderate_from=75,
    p25_detailed_study_from=35,
    p25_low_risk_from=50,
)
LENIENT = Policy(
    name="lenient",
    class_iv_yellow_share=0.3,
    class_iv_red_share=0.6,
    yellows_for_red=3,
    green_coverage=0.1,
    r_slight_from=85,
    r_minor_from=60,
    r_moderate_from=30,
    p25_detailed_study_from=10,
    p25_low_risk_from=20,
)
SLIPS = [
    p25_building(columns(4, "I", size_x_mm=40), walls(1, "0", size_x_mm=200, size_y_mm=3000)),
    p25_building(p25={"concrete_mpa": 3, "importance": 2}, height_m=12),
    p25_building(p25={"overhang": {"facades": 2}, "pounding": {"eccentric": False}}),
    p25_building(storey_count=2, storeys=[{"level": 1}, {"level": 2}]),
    building(walls(4, "II"), walls(1, None, "y")),
    building(aftershock={"scale": 1}),
    {"aftershock": {"scale": 1}},
    {},
]
POLICIES = {policy.name: policy for policy in (STANDARD_POLICY, STRICT, LENIENT)}
COMPARED = (
    *("tag", "damage_level", "policy", "access", "reasons", "warnings", "missing", "advice"),
    *("r_index", "precise_r", "p25", "p25_bound"),
)


def tablet_definition(policy, options):
    django.setup()
    from inspections.sync.field_definition import field_definition

    return field_definition(policy, options, [])


def answered(surveys, policy, answer):
    """The tablet's definition, and each survey with its options and the server's answer."""
    parsed = [parse_survey(survey) for survey in surveys]
    cases = [
        {"survey": given, "options": one.options.model_dump(), "server": answer(one, policy=policy)}
        for given, one in zip(surveys, parsed, strict=True)
    ]
    return {"definition": tablet_definition(policy, {}), "cases": cases}


def compared_part(survey, policy):
    # The detailed evaluation is the server's alone, and never changes a tag.
    nothing = Evaluation([], None, None, [], [], [], [])
    with patch("scoring.assessment.evaluate", lambda *_, **__: nothing):
        result = assess(survey, policy=policy)
    return {key: result[key] for key in COMPARED}


def generated(policy, count):
    surveys = varied_surveys(int(count), seed=policy) + SLIPS
    return answered(surveys, POLICIES[policy], compared_part)


def reference(folder):
    files = [Path(folder, f"{name}.jsonl") for name in ("surveys", "frames", "disputed")]
    cases = [json.loads(line) for file in files for line in file.read_text().splitlines()]
    answers = answered([case["survey"] for case in cases], STANDARD_POLICY, compared_part)
    return answers | {"expected": [case["expected"] for case in cases]}


def confidence(policy):
    return answered(varied_surveys(400, 7), POLICIES[policy], sensitivity)


def pushovers():
    def is_scored(survey, policy):
        return assess(survey, policy=policy)["pushover"] is not None

    surveys = [each for each in varied_surveys(2500, seed=5) if each["structure"] == "rc"]
    return answered(surveys, STANDARD_POLICY, is_scored)


def varied_column(rng):
    steel = {
        "clear_height_mm": rng.randrange(500, 4000, 50),
        "concrete_mpa": rng.choice([8, 20, 28, 40, 80]),
        "axial_load_kn": rng.choice([-2000, -100, 0, 300, 1200, 5000]),
        "cover_mm": rng.choice([0, 20, 40, 40, 150]),
        "bar_diameter_mm": rng.choice([10, 16, 19.1, 32]),
        "bars_along_x": rng.choice([2, 3, 5, 12]),
        "bars_along_y": rng.choice([2, 3, 4]),
        "tie_spacing_mm": rng.choice([8, 60, 100, 100, 200, 300]),
        "tie_legs_x": rng.choice([1, 2, 2, 4, 30]),
        "tie_legs_y": rng.choice([2, 3]),
    }
    given = {key: value for key, value in (REINFORCEMENT | steel).items() if rng.random() > 0.02}
    sizes = {f"size_{axis}_mm": rng.randrange(200, 900, 25) for axis in "xy"}
    return {"kind": "column", **sizes, "reinforcement": given}


def sections():
    rng = random.Random(3)
    cases = []
    for member in (varied_column(rng) for _ in range(1500)):
        fault = section_fault(member["size_x_mm"], member["size_y_mm"], member["reinforcement"])
        axes = "" if fault else "xy"
        modes = {axis: derived_mode(Member.model_validate(member), axis) for axis in axes}
        cases.append({"member": member, "fault": fault and fault._asdict(), "modes": modes})
    return {"definition": tablet_definition(STANDARD_POLICY, {}), "cases": cases}


def searches():
    texts = [*(text for row in ADDRESSES for text in row), *" ".join(KINDS_OF_STREET).split(), "."]
    texts += ["İıIi ÇĞÖŞÜ", "Straße  Ørsted Łódź", "ｶﾞｯｺｳ　１２", "がっこう", "ΟΔΟΣ Œuvre"]
    return [(text, search_text(text), search_words(text)) for text in texts]


def definition(reduction_table):
    return tablet_definition(STANDARD_POLICY, {"reduction_table": reduction_table})


if __name__ == "__main__":
    questions = (generated, reference, confidence, pushovers, sections, searches, definition)
    name, *arguments = sys.argv[1:]
    print(json.dumps({each.__name__: each for each in questions}[name](*arguments)))
