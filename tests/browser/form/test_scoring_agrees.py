"""The tablet's arithmetic against the server's, on the same surveys."""

import json
import math
import random
from collections import Counter

import pytest

from inspections.sync.field_definition import field_definition
from scoring import STANDARD_POLICY, Policy, assess, parse_survey, sensitivity
from scoring.detailed.columns import derived_mode
from scoring.detailed.evaluation import Evaluation
from scoring.detailed.section import SECTION_FAULTS, section_fault
from scoring.survey import Member
from tests.scoring.builders import (
    REINFORCEMENT,
    TABLES,
    building,
    columns,
    p25_building,
    varied_surveys,
    walls,
)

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
FIGURES = {
    "r_index": ("value", "storey", "direction", "coverage", "damage_level", "upper_bound"),
    "precise_r": ("value", "storey", "direction", "damage_level"),
    "p25_bound": ("value", "band"),
    "p25": ("value", "band", "p1", "p2", "p3", "p4", "p5", "p6", "p7", "alpha", "beta"),
}


def under_each_campaign(bench, function, surveys, policy):
    """Each survey with the tablet's answer, where the campaign's options are the survey's."""
    by_options = {}
    for survey in surveys:
        by_options.setdefault(parse_survey(survey).options, []).append(survey)
    definition = field_definition(policy, {}, [])
    for options, group in by_options.items():
        definition["options"] = options.model_dump()
        answers = bench.run("index", function, [[each] for each in group], definition)
        yield from zip(group, answers, strict=True)


def said(findings):
    return [(each["code"], each.get("tag"), each["message"]) for each in findings]


def assert_same(survey, tablet, server):
    for key in ("tag", "damage_level", "policy", "access"):
        assert tablet[key] == server[key], survey
    for key in ("reasons", "warnings", "missing", "advice"):
        assert said(tablet[key]) == said(server[key]), survey
    assert [m["fields"] for m in tablet["missing"]] == [m["fields"] for m in server["missing"]]
    for method, names in FIGURES.items():
        assert (tablet[method] is None) == (server[method] is None), survey
        for name in names if server[method] else ():
            here, there = tablet[method][name], server[method][name]
            assert here == there or math.isclose(here, there, rel_tol=1e-9), (name, survey)


@pytest.fixture
def without_the_detailed_evaluation(monkeypatch):
    """It is the server's alone, and never changes a tag."""
    nothing = Evaluation([], None, None, [], [], [], [])
    monkeypatch.setattr("scoring.assessment.evaluate", lambda *_, **__: nothing)


@pytest.mark.parametrize(
    ("policy", "count"), [(STANDARD_POLICY, 3000), (STRICT, 1000), (LENIENT, 1000)]
)
@pytest.mark.usefixtures("without_the_detailed_evaluation")
def test_both_sides_give_the_same_result(bench, policy, count):
    surveys = varied_surveys(count, seed=policy.name) + SLIPS
    seen = Counter()
    for survey, tablet in under_each_campaign(bench, "assess", surveys, policy):
        server = assess(parse_survey(survey), policy=policy)
        assert_same(survey, tablet, server)
        seen.update([server["tag"], server["options"]["reduction_table"]])
        seen.update(method for method in FIGURES if server[method])
    assert min(seen[each] for each in (None, "green", "yellow", "red", *FIGURES, *TABLES)) >= 20


@pytest.mark.usefixtures("without_the_detailed_evaluation")
def test_the_reference_cases_agree(bench, reference_data):
    lines = [
        line
        for name in ("surveys", "frames", "disputed")
        for line in (reference_data / f"cases/policy-2/{name}.jsonl").read_text().splitlines()
    ]
    cases = [json.loads(line) for line in lines]
    expected = {id(case["survey"]): case["expected"] for case in cases}
    surveys = [case["survey"] for case in cases]
    for survey, tablet in under_each_campaign(bench, "assess", surveys, STANDARD_POLICY):
        assert_same(survey, tablet, assess(parse_survey(survey)))
        assert tablet["tag"] == expected[id(survey)].get("tag", tablet["tag"])


def test_the_campaigns_table_rules_over_the_surveys(bench):
    survey = building(columns(4, "I"), options={"reduction_table": "jbdpa_2001"})
    definition = field_definition(STANDARD_POLICY, {"reduction_table": "poegoeh_2012"}, [])
    (result,) = bench.run("index", "assess", [[survey]], definition)
    assert result["r_index"]["value"] == pytest.approx(90)


@pytest.mark.parametrize("policy", [STANDARD_POLICY, LENIENT])
def test_both_sides_are_as_sure(bench, policy):
    flips = 0
    for survey, tablet in under_each_campaign(bench, "sureness", varied_surveys(400, 7), policy):
        server = sensitivity(parse_survey(survey), policy=policy)
        of_members = [each["message"] for each in server["stricter"] if "before" in each["params"]]
        assert [each["message"] for each in tablet["stricter"]] == of_members, survey
        assert (tablet["r_range"] or {}).get("message") == (server["r_range"] or {}).get("message")
        flips += len(of_members)
    assert flips > 100


def test_the_tablet_knows_when_the_pushover_has_all_it_needs(bench):
    surveys = [each for each in varied_surveys(2500, seed=5) if each["structure"] == "rc"]
    needs = bench.run("pushover-inputs", "pushoverNeeds", [[s] for s in surveys], bench.definition)
    scored = [assess(parse_survey(survey))["pushover"] is not None for survey in surveys]
    assert [not each for each in needs] == scored
    assert sum(scored) >= 20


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


def test_both_sides_refuse_the_same_sections_and_derive_the_same_modes(bench):
    rng = random.Random(3)
    members = [varied_column(rng) for _ in range(1500)]
    faults = [section_fault(m["size_x_mm"], m["size_y_mm"], m["reinforcement"]) for m in members]
    tablet = bench.run("section", "sectionFault", [[member] for member in members])
    assert tablet == [fault and fault._asdict() for fault in faults]
    assert {fault.code for fault in faults if fault} == set(SECTION_FAULTS)

    calls = [
        [m, axis] for m, fault in zip(members, faults, strict=True) if not fault for axis in "xy"
    ]
    modes = [derived_mode(Member.model_validate(member), axis) for member, axis in calls]
    assert bench.run("section", "derivedMode", calls) == modes
    assert set(modes) == {None, "flexure", "flexure_shear", "shear"}
