import math

import pytest

from scoring import STANDARD_POLICY, parse_survey
from scoring.p25 import equations as eq
from scoring.p25.score import band
from scoring.p25.sections import section_sums
from tests.scoring.builders import (
    FLAWLESS_P25,
    beams,
    building,
    codes,
    columns,
    infill,
    p25_building,
    result_of,
    storey,
    walls,
)


def sums_of(*members):
    return section_sums(parse_survey(building(*members)).storeys[0])


def sized(x_mm, y_mm):
    return {"size_x_mm": x_mm, "size_y_mm": y_mm}


def p25_of(**answers):
    return result_of(p25_building(p25=answers))["p25"]


def lacking(document):
    result = result_of(document)
    assert result["p25"] is None
    return [path for m in result["missing"] if m["code"].startswith("p25") for path in m["fields"]]


def test_the_section_sums_of_a_real_building():
    found = sums_of(
        columns(4, "0", **sized(1700, 300)),
        columns(32, "0", **sized(600, 300)),
        columns(16, "0", **sized(400, 400)),
    )
    assert found.area_m2 == pytest.approx((10.36, 10.36))
    assert found.inertia_m4 == pytest.approx((0.698233, 0.092633), abs=1e-6)

    found = sums_of(
        *[infill(n, "0", "x", **sized(x, 200)) for n, x in [(8, 2900), (6, 6400)]],
        *[
            infill(n, "0", "y", **sized(x, y))
            for n, y, x in [(14, 3200, 100), (8, 3200, 200), (6, 2300, 200)]
        ],
    )
    assert found.area_m2 == pytest.approx((0.15 * 12.32, 0.15 * 12.36))
    assert found.inertia_m4 == pytest.approx((0.15 * 29.46627, 0.15 * 9.40870))


def test_walls_count_along_their_length_and_beams_not_at_all():
    found = sums_of(walls(2, "0", "y", **sized(200, 3000)), beams(9, "0", **sized(300, 600)))
    assert found.area_m2 == pytest.approx((0, 1.2))
    assert found.inertia_m4 == pytest.approx((0, 0.9))
    assert found.column_inertia_m4 is None


def test_a_building_worked_by_hand():
    # CA = 1e5·2.56/100 = 2560 and CI = 1e5·(0.034133/833.33)^0.2 = 13257.8, in both directions.
    # The printed resultant multiplies by √(cos30° + sin30°) = 1.168771; h0(15 m) = 445.6.
    # Πf = 0.9 · √(10/20) · 0.5^0.25 · 0.9 · 0.95 = 0.457548, so P1 = 18.9831.
    frame = columns(16, "0", **sized(400, 400))
    document = p25_building(
        p25={
            "torsion": "medium",
            "concrete_mpa": 10,
            "tie_spacing_mm": 200,
            "soil": "Z3",
            "foundation": "strip",
            "overhang": {"facades": 2, "perimeter_beams": False},
            "topography": "slope",
        },
        storey_count=5,
        height_m=15,
        storeys=[storey(1, frame, height_m=4), storey(2, frame, height_m=3)],
    )
    p25 = result_of(document)["p25"]
    scores = [p25[f"p{n}"] for n in range(1, 8)]
    assert scores == pytest.approx([18.9831, 100, 59.5813, 60, 100, 100, 35], rel=1e-5)
    # Pw = (4·18.9831 + 100 + 3·59.5813 + 120 + 100 + 300 + 70)/16 = 59.0423
    assert (p25["alpha"], p25["beta"]) == pytest.approx((0.85, 0.992817), rel=1e-5)
    assert (p25["value"], p25["band"]) == (pytest.approx(16.0197, rel=1e-5), "high_risk")


def test_the_two_resultants():
    assert eq.resultant(4, 3, 30, "printed") == pytest.approx(math.sqrt(0.866025 * 9 + 8))
    assert eq.resultant(4, 3, 30, "projected") == pytest.approx(math.sqrt(6.75 + 4))


def test_a_band_that_depends_on_the_resultant_is_warned_of():
    # h0(13 m) = 400: P1 is 39.5·√(fc/20) projected, and 1.169 times that as printed.
    document = p25_building(p25={"concrete_mpa": 14}, height_m=13)
    result = result_of(document)
    assert result["p25"]["band"] == "low_risk"
    assert "p25_resultants_differ" in codes(result["warnings"])
    projected = result_of(document | {"options": {"p25_resultant": "projected"}})["p25"]
    assert (projected["value"], projected["band"]) == (
        pytest.approx(33.085, 1e-4),
        "detailed_study",
    )


@pytest.mark.parametrize(
    ("field", "number", "factors"),
    [
        ("torsion", 1, {"medium": 0.9, "high": 0.8}),
        ("slab_discontinuity", 2, {"medium": 0.92, "high": 0.84}),
        ("vertical_discontinuity", 3, {"medium": 0.85, "high": 0.7}),
        ("mass_irregularity", 4, {"medium": 0.85, "high": 0.75}),
        ("corrosion", 5, {"medium": 0.85, "high": 0.75}),
        ("heavy_facade", 6, {"medium": 0.85, "high": 0.75}),
        ("mezzanine_share", 7, {0: 1, 0.01: 0.9, 0.249: 0.9, 0.25: 0.8}),
        ("unequal_levels", 8, {"medium": 0.9, "high": 0.8}),
        ("concrete_mpa", 9, {5: 0.5, 45: 1.5}),
        ("beam_depth_mm", 10, {400: 1, 800: 0.2**0.15}),
        ("tie_spacing_mm", 11, {50: 1, 400: math.sqrt(0.5), 1600: 0.6}),
        ("soil", 12, {"Z2": 1, "Z3": 0.9, "Z4": 0.8}),
        ("foundation", 13, {"isolated": 0.8, "isolated_tied": 0.9, "strip": 0.95}),
        ("foundation_depth_m", 14, {0.99: 0.9, 1: 0.95, 4: 0.95, 4.01: 1}),
    ],
)
def test_each_answer_sets_its_own_factor(field, number, factors):
    for answer, factor in factors.items():
        expected = [factor if n == number else 1 for n in range(1, 15)]
        assert p25_of(**{field: answer})["factors"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("share", "taller", "shorter"),
    [(0.149, 70, 50), (0.15, 50, 30), (0.299, 50, 30), (0.3, 45, 20)],
)
def test_short_columns(share, taller, shorter):
    assert eq.short_column_score(share, 0.667) == taller
    assert eq.short_column_score(share, 2 / 3) == shorter


def test_overhangs():
    assert [eq.overhang_score(n, True) for n in (1, 2, 3, 4)] == [90, 80, 70, 70]
    assert [eq.overhang_score(n, False) for n in (1, 2, 3, 4)] == [70, 60, 50, 50]


@pytest.mark.parametrize(
    ("kind", "scores"),
    [
        ("end_of_row", [60, 30, 40, 25]),
        ("unequal", [55, 30, 35, 25]),
        ("low_next_to_high", [75, 40, 50, 35]),
        ("identical", [75, 50, 65, 45]),
    ],
)
def test_pounding(kind, scores):
    cases = [(False, True), (False, False), (True, True), (True, False)]
    assert [eq.pounding_score(kind, *case) for case in cases] == scores


@pytest.mark.parametrize(
    ("depth_m", "scores"),
    [(1.99, [30, 20, 10]), (2, [45, 33, 20]), (10, [45, 33, 20]), (10.01, [60, 45, 30])],
)
def test_liquefaction(depth_m, scores):
    potentials = ("none", "minor", "medium", "high")
    assert [eq.liquefaction_score(each, depth_m) for each in potentials] == [100, *scores]


@pytest.mark.parametrize(("depth_m", "scores"), [(5, [25, 10]), (5.01, [35, 20])])
def test_soil_movement(depth_m, scores):
    soils = ("Z1", "Z2", "Z3", "Z4")
    assert [eq.soil_movement_score(soil, depth_m) for soil in soils] == [100, 100, *scores]


def test_each_direction_of_a_soft_storey_is_capped_before_the_two_are_averaged():
    assert eq.storey_ratio((3, 1), (1, 2)) == 0.75
    assert eq.storey_ratio((0, 0), (0, 2)) == 0.5
    assert eq.soft_storey_score(1, 1, 1.2) == 100


def test_among_equal_lowest_scores_the_lightest_takes_the_weight_of_four():
    # P3 keeps its 3, and P5's 1 becomes 4.
    assert eq.weighted_score([100, 100, 30, 100, 30, 100, 100]) == pytest.approx(1410 / 19)


def test_the_corrections_and_the_cap():
    assert [eq.interaction_correction(pw) for pw in (5, 20, 40, 60, 90)] == pytest.approx(
        [0.7, 0.7, 0.85, 1, 1]
    )
    assert eq.demand_correction(1.4, 0.3, 0.6, 0.7) == pytest.approx(0.55 / 1.12)
    assert p25_of(ground_acceleration_g=0.1)["value"] == 100


@pytest.mark.parametrize(
    ("score", "expected"),
    [(25.999, "high_risk"), (26, "detailed_study"), (34.999, "detailed_study"), (35, "low_risk")],
)
def test_bands(score, expected):
    assert band(score, STANDARD_POLICY) == expected


def test_p25_stops_at_33_metres():
    assert result_of(p25_building(height_m=33))["p25"]
    assert "p25_not_applicable" in codes(result_of(p25_building(height_m=33.01))["missing"])


@pytest.mark.parametrize("field", FLAWLESS_P25)
def test_a_missing_answer_is_named(field):
    assert lacking(p25_building(p25={field: None})) == [f"p25.{field}"]


def test_missing_sizes_storeys_and_details_are_named():
    assert lacking(p25_building(plan_x_m=None)) == ["plan_x_m"]
    assert lacking(p25_building(p25={"overhang": {"facades": 1}})) == [
        "p25.overhang.perimeter_beams"
    ]
    assert lacking(p25_building(columns(9, "0", size_y_mm=None))) == [
        "storeys[0].members[0].size_y_mm"
    ]
    assert lacking(p25_building(storey_count=2)) == ["storeys[0].height_m", "storeys"]


def test_the_storey_above_the_first_basement_is_the_ground_storey():
    basement, ground = (columns(n, "0", **sized(400, 400)) for n in (8, 16))
    storeys = [storey(-1, basement, height_m=3), storey(1, ground, height_m=3)]
    p25 = result_of(p25_building(p25={"critical_level": -1}, storeys=storeys))["p25"]
    assert p25["p3"] == pytest.approx(100 * 0.25**0.6)


def test_an_angle_over_30_degrees_earns_nothing():
    def at(angle_deg):
        slender = columns(4, "0", **sized(600, 250))
        return result_of(p25_building(slender, p25={"angle_deg": angle_deg}, height_m=20))

    assert at(0)["p25"]["p1"] < at(30)["p25"]["p1"] == at(80)["p25"]["p1"] < 100
    assert ["p25_angle_capped" in codes(at(each)["warnings"]) for each in (30, 31)] == [False, True]


@pytest.mark.parametrize("answers", [None, {}, {"critical_level": 2, "angle_deg": 10}])
def test_there_is_no_bound_until_a_question_is_answered(answers):
    assert result_of(building(p25=answers))["p25_bound"] is None


def test_one_answer_gives_a_bound_with_all_else_at_its_best():
    result = result_of(building(p25={"soil": "Z4"}))
    # P7 is 20 with deep water and takes weight 4 of 18, so Pw is 82 and β is 1. α is 1.3.
    assert result["p25_bound"] == {"value": pytest.approx(26), "band": "detailed_study"}
    assert result["working"][-1]["steps"][-1]["ours"]


def test_a_tall_building_is_bounded_at_33_m():
    def at(height_m):
        return result_of(p25_building(columns(4, "0"), height_m=height_m))

    assert (at(33)["p25_bound"], at(60)["p25"]) == (None, None)
    assert at(60)["p25_bound"]["value"] == at(33)["p25"]["value"] < 100


def test_a_storey_with_one_unsized_member_has_no_sections():
    weak = [columns(2, "0"), columns(1, "0", size_x_mm=None)]
    assert result_of(p25_building(*weak, height_m=30))["p25_bound"]["value"] == pytest.approx(100)
