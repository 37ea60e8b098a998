import json

import pytest

from scoring import assess, parse_survey
from scoring.aftershock import building_oscillator
from tests.scoring.builders import REINFORCEMENT, beams, columns, walls


def building(*members, **fields):
    storeys = [{"level": 1, "members": list(members)}] if members else []
    survey = parse_survey({"storey_count": 3, "storeys": storeys} | fields)
    return building_oscillator(survey, json.loads(json.dumps(assess(survey))))


@pytest.mark.parametrize(
    ("fields", "period_s", "source"),
    [
        ({}, 0.18, "storey_count"),
        ({"height_m": 20}, 0.4, "height"),
        ({"storey_count": 1}, 0.1, "storey_count"),
        ({"storey_count": None, "aftershock": {"scale": 1, "period_s": 0.7}}, 0.7, "entered"),
    ],
)
def test_the_period(fields, period_s, source):
    found = building(columns(8, "I"), **fields)
    assert found.oscillator.period_s == pytest.approx(period_s)
    assert found.sources["period_s"] == source


def test_with_nothing_to_go_on_all_three_values_are_assumed():
    found = building(hazards={"structural": "none"})
    assert found.city_building == pytest.approx((0.18, 0.3, 2, 0))
    assert found.assumed == ["period_s", "yield_coefficient", "ultimate_ductility"]


@pytest.mark.parametrize(
    ("fields", "coefficient"),
    [
        ({"storey_count": 4}, 0.3),
        ({"storey_count": 7}, 0.2),
        ({"storey_count": None, "height_m": 42}, 0.1),
        ({"storey_count": None, "aftershock": {"scale": 1, "period_s": 0.7}}, 0.3),
    ],
)
def test_the_assumed_strength_falls_with_height(fields, coefficient):
    found = building(columns(8, "I"), **fields)
    assert found.oscillator.yield_coefficient == pytest.approx(coefficient)
    assert "yield_coefficient" in found.assumed


def test_entered_values_win_and_are_not_assumed():
    entered = {"scale": 1, "period_s": 0.25, "yield_coefficient": 0.5, "ultimate_ductility": 7}
    found = building(columns(8, "III"), aftershock=entered)
    assert found.city_building == pytest.approx((0.25, 0.5, 7, 4))
    assert found.assumed == []


def test_strength_comes_from_the_ground_storey_s_weaker_direction():
    members = columns(9, "0", strength_kn=100), walls(1, "0", strength_kn=500)
    found = building(*members, plan_x_m=10, plan_y_m=10)
    assert found.oscillator.yield_coefficient == pytest.approx(900 / (3 * 1_200))
    assert "yield_coefficient" not in found.assumed


def test_a_pushover_s_undamaged_strength_comes_first():
    frame = columns(4, "III", size_x_mm=300, size_y_mm=500, reinforcement=REINFORCEMENT)
    storey = {"level": 1, "height_m": 3, "weight_kn": 1_000, "members": [frame]}
    site = {"sds_g": 0.8, "sd1_g": 0.45}
    survey = parse_survey({"storey_count": 1, "storeys": [storey], "site": site})
    result = assess(survey)
    found = building_oscillator(survey, result)
    weaker_kn = 4 * result["columns"][0]["x"]["strength_kn"]
    assert found.oscillator.yield_coefficient == pytest.approx(weaker_kn / 1_000)
    assert found.sources["yield_coefficient"] == "pushover"


FLEXURE, MIXED = {"failure_mode": "flexure"}, {"failure_mode": "flexure_shear"}


@pytest.mark.parametrize(
    ("members", "ductility"),
    [
        ([columns(5, "I", **FLEXURE), columns(4, "I")], 5),
        ([columns(4, "I", **FLEXURE), columns(4, "I", **MIXED)], 3),
        ([columns(5, "I", **FLEXURE), walls(1, "III", boundary_columns=2)], 2),
        ([columns(5, "II", **FLEXURE), walls(1, "0", boundary_columns=2)], 5),
        ([columns(4, "I", **MIXED), beams(20, "I", **FLEXURE)], 3),
        ([columns(4, "I", **FLEXURE), columns(3, "I"), columns(3, None)], 5),
        ([columns(1, "I", **FLEXURE), columns(9, None)], 5),
    ],
)
def test_the_ductility_is_that_of_the_main_mode_where_r_governs(members, ductility):
    assert building(*members).oscillator.ultimate_ductility == ductility


@pytest.mark.parametrize(
    ("members", "damaged_to"),
    [
        ([columns(8, "0")], 0),
        ([columns(4, "0"), columns(4, "I")], 0.5),
        ([columns(8, "II")], 1.25),
        ([columns(4, "III"), columns(4, "IV")], 1.75),
        ([columns(8, "IV")], 2),
        ([columns(8, "IV", **FLEXURE)], 4),
        ([columns(8, "II", **MIXED)], 1.5 + 0.5 / 3),
        ([columns(8, "V", **FLEXURE)], 5),
    ],
)
def test_r_sets_the_ductility_reached(members, damaged_to):
    assert building(*members).damaged_to == pytest.approx(damaged_to)


@pytest.mark.parametrize(
    ("hazard", "damaged_to"), [("moderate", 1 + 0.25 * 25 / 35), ("severe", 1.25 + 0.25 * 2 / 3)]
)
def test_without_r_the_structural_hazard_sets_it(hazard, damaged_to):
    assert building(hazards={"structural": hazard}).damaged_to == pytest.approx(damaged_to)


def test_some_buildings_have_no_oscillator():
    assert building() is None
    assert building(columns(8, "I"), structure="masonry") is None
    assert building(columns(8, "I"), storey_count=None) is None
