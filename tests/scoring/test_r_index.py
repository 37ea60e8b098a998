import pytest

from scoring import STANDARD_POLICY
from scoring.r_index import damage_level
from scoring.reduction import reduction_factor
from tests.scoring.builders import (
    CLASSES,
    MODES,
    REINFORCEMENT,
    beams,
    building,
    codes,
    columns,
    infill,
    result_of,
    storey,
    walls,
)


def r_of(*members, **more):
    return result_of(building(*members, **more))["r_index"]


def by_direction(r):
    return {row["direction"]: pytest.approx(row["value"]) for row in r["storeys"]}


@pytest.mark.parametrize(
    ("table", "kind", "class_one", "rows"),
    [
        ("jbdpa_2001", "column", 0.95, ".75 .5 .1 | .6 .3 0 | .6 .3 0"),
        ("jbdpa_2001", "beam", 0.95, ".75 .5 .1 | .6 .3 0 | .6 .3 0"),
        ("jbdpa_2001", "wall", 0.95, ".6 .3 0 | .6 .3 0 | .6 .3 0"),
        ("jbdpa_2015", "column", 0.95, ".75 .5 .2 | .7 .4 .1 | .6 .3 0"),
        ("chiu_2019", "column", 0.95, ".75 .5 .1 | .7 .4 .1 | .6 .3 0"),
        ("poegoeh_2012", "column", 0.9, ".7 .5 .1 | .6 .3 .1 | .6 .3 0"),
        *[
            (table, kind, 0.95, rows)
            for table in ("jbdpa_2015", "chiu_2019", "poegoeh_2012")
            for kind, rows in [
                ("wall", ".7 .4 .1 | .6 .3 0 | .6 .3 0"),
                ("beam", ".75 .5 .2 | .7 .4 .1 | .7 .4 .1"),
            ]
        ],
    ],
)
def test_the_reduction_tables(table, kind, class_one, rows):
    for mode, row in zip(MODES, rows.split("|"), strict=True):
        found = [reduction_factor(table, kind, mode, damage) for damage in CLASSES]
        assert found == [1, class_one, *map(float, row.split()), 0]


@pytest.mark.parametrize(
    ("r", "level"),
    [
        (100, "slight"), (95, "slight"), (95 - 1e-12, "slight"), (94.999, "minor"), (80, "minor"),
        (79.999, "moderate"), (60, "moderate"), (59.999, "severe"), (0.001, "severe"),
        (0, "collapse"),
    ],
)  # fmt: skip
def test_damage_levels(r, level):
    assert damage_level(r, STANDARD_POLICY) == level


@pytest.mark.parametrize("count", [3, 7, 13, 19, 37])
def test_a_storey_all_in_class_one_is_slight_whatever_the_rounding(count):
    assert r_of(columns(count, "I"), walls(count, "I"))["damage_level"] == "slight"


def test_walls_weigh_by_their_boundary_columns_and_act_along_their_length():
    r = r_of(
        columns(6, "0"),
        columns(2, "II", failure_mode="flexure"),
        walls(1, "III", boundary_columns=2),
        walls(2, "I", "y", boundary_columns=1),
        walls(1, "II", "y"),
        infill(9, "V"),
    )
    assert by_direction(r) == {"x": 100 * (7.5 + 1.8) / 14, "y": 100 * (7.5 + 3.8 + 0.6) / 13}
    assert (r["direction"], r["damage_level"]) == ("x", "moderate")


def test_beams_can_lower_r_but_never_raise_it():
    assert r_of(columns(4, "II"), beams(20, "0"))["value"] == pytest.approx(60)
    assert r_of(columns(4, "0"), beams(4, "II"), beams(9, None))["value"] == pytest.approx(80)
    assert r_of(beams(4, "II")) is None


@pytest.mark.parametrize(
    ("unrated", "value", "upper_bound"),
    [(3, 60, False), (4, 60, False), (5, 100 * 2.9 / 4.5, True), (6, 68, True)],
)
def test_unrated_members_count_as_sound_only_to_make_up_half(unrated, value, upper_bound):
    result = result_of(building(columns(4, "II"), columns(unrated, None)))
    assert result["r_index"]["value"] == pytest.approx(value)
    assert result["r_index"]["coverage"] == pytest.approx(4 / (4 + unrated))
    assert ("r_upper_bound" in codes(result["warnings"])) == upper_bound


def test_a_poorly_covered_direction_of_a_well_covered_storey():
    r = r_of(walls(8, "I"), walls(1, None), walls(1, "III", "y"), walls(3, None, "y"))
    assert by_direction(r) == {"x": 95, "y": 65}


def test_a_direction_without_members_has_no_r():
    result = result_of(building(walls(4, "I", "y")))
    assert by_direction(result["r_index"]) == {"y": 95}
    assert "r_one_direction" in codes(result["warnings"])


def test_ties_go_to_the_lowest_storey_and_then_to_x():
    r = r_of(storeys=[storey(level, columns(4, "I")) for level in (2, -1, 1)])
    assert (r["storey"], r["direction"]) == (-1, "x")


def test_coverage_includes_the_ground_storey_but_no_other_unrated_one():
    rated, unrated = columns(4, "I"), columns(4, None)
    assert r_of(storeys=[storey(2, rated)])["coverage"] == 0
    assert r_of(storeys=[storey(1, unrated), storey(2, rated)])["coverage"] == 0
    assert r_of(storeys=[storey(1, rated), storey(2, unrated)])["coverage"] == 1


@pytest.mark.parametrize(("count", "warned"), [(3, True), (4, False)])
def test_a_storey_with_few_members_is_warned_of(count, warned):
    result = result_of(building(columns(count, "I"), beams(5, "0")))
    assert ("few_members" in codes(result["warnings"])) == warned


def test_the_precise_r_weighs_members_by_strength_and_enters_the_tag():
    thick, thin = {"size_x_mm": 1000, "size_y_mm": 1000}, {"size_x_mm": 250, "size_y_mm": 250}
    basement = storey(-1, columns(3, "II", **thick), columns(16, "0", **thin))
    result = result_of(building(storeys=[basement, storey(1, columns(4, "0"))]))
    assert result["r_index"]["damage_level"] == "minor"
    assert result["precise_r"] == {
        "value": pytest.approx(70),
        "storey": -1,
        "direction": "x",
        "damage_level": "moderate",
    }
    assert (result["tag"], codes(result["reasons"])) == ("yellow", ["precise_residual_capacity"])
    assert "precise_r_worse" in codes(result["warnings"])


def test_a_member_without_a_strength_takes_the_mean_of_its_kind():
    members = columns(1, "0", strength_kn=100), columns(3, "0", strength_kn=300), columns(4, "II")
    assert result_of(building(*members))["precise_r"]["value"] == pytest.approx(80)
    with_walls = building(*members, walls(1, "0"), walls(1, "0", "y"))
    assert result_of(with_walls)["precise_r"] is None


def test_an_entered_mode_cannot_hide_a_more_brittle_one():
    squat = REINFORCEMENT | {"clear_height_mm": 800, "tie_spacing_mm": 300}
    member = columns(4, "II", size_x_mm=400, size_y_mm=400, reinforcement=squat)
    result = result_of(building(member | {"failure_mode": "flexure"}))
    assert result["r_index"]["value"] == pytest.approx(60)
    assert codes(result["warnings"]).count("mode_differs") == 1
    assert "mode_differs" not in codes(result_of(building(member))["warnings"])


def test_the_failure_mode_is_entered_else_derived_else_shear():
    slender = {"size_x_mm": 400, "size_y_mm": 400, "reinforcement": REINFORCEMENT}
    assert r_of(columns(4, "II"))["value"] == pytest.approx(60)
    assert r_of(columns(4, "II", **slender))["value"] == pytest.approx(75)
    assert r_of(columns(4, "II", **slender, failure_mode="shear"))["value"] == pytest.approx(60)


def test_other_structures_have_no_r():
    result = result_of(building(columns(4, "II"), structure="masonry"))
    assert (result["r_index"], result["seismic_index"]) == (None, None)
    assert codes(result["missing"]) == ["not_reinforced_concrete"]
