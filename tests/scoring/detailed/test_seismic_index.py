"""Is, dIs and the precise R, by hand."""

import pytest
from pytest import approx

from scoring import assess, parse_survey
from tests.scoring.builders import codes
from tests.scoring.detailed.frames import (
    column,
    lacking,
    plain_column,
    scored,
    storey,
    wall,
)


def index_of(*storeys, **changes):
    return scored(*storeys, **changes)["seismic_index"]


def test_two_storeys_by_hand():
    ground = storey(
        1,
        plain_column(count=10, failure_mode="flexure", damage="III"),  # 1600 kN, F 1.27, η 0.5
        plain_column(count=2, damage="II"),  # 320 kN, F 1, η 0.6
        wall(boundary_columns=2, damage="I"),  # 1200 kN along x, F 1, η 0.95
        {"kind": "beam", "damage": "IV"},
    )
    upper = storey(2, plain_column(count=6, damage=None), weight_kn=2000)  # 960 kN, φ 3/4
    index = index_of(ground, upper, seismic_index={"irregularity": 0.9, "age": 0.8})
    rows = {(r["storey"], r["direction"]): (r["before"], r["after"]) for r in index["storeys"]}
    assert rows == {
        (1, "x"): approx((0.72 * 3120 / 5000, 0.72 * 2132 / 5000)),
        (1, "y"): approx((0.72 * 2032 / 5000, 0.72 * 1016 / 5000)),  # the ductile ones alone
        (2, "x"): approx((0.2592, 0.2592)),
        (2, "y"): approx((0.2592, 0.2592)),
    }
    assert (index["before"], index["after"], index["r_precise"]) == approx((0.2592, 0.146304, 50))
    assert (index["storey"], index["direction"]) == (1, "y")
    assert index["ground_strength_index"] == approx(1920 / 5000)


@pytest.mark.parametrize(
    ("member", "product_kn"),
    [
        (plain_column(), 160),
        (plain_column(strength_kn=90, ductility_index=3, size_x_mm=None), 270),
        (column(), 1.27 * 94.2925),
        (column(failure_mode="shear"), 94.2925),
        (column(strength_kn=50), 1.27 * 50),
        (column(clear_height_mm=800), 206.352),
        (column(clear_height_mm=799), 0.8 * 206.352),
        (column(clear_height_mm=799, ductility_index=1.5), 1.5 * 206.352),
        (column(cover_mm=None), 160),
        (column(cover_mm=None, clear_height_mm=799), 0.8 * 160),
        (wall(boundary_columns=1, failure_mode="flexure"), 1.27 * 800),
    ],
)
def test_where_strength_and_ductility_come_from(member, product_kn):
    assert index_of(storey(1, member))["before"] == approx(product_kn / 3000, rel=1e-5)


def test_a_column_is_short_only_along_its_depth():
    rows = index_of(storey(1, column(size_x_mm=800, clear_height_mm=1500)))["storeys"]
    assert [row["groups"][0]["ductility_index"] for row in rows] == [0.8, 1]


def test_the_chosen_table_gives_eta():
    ground = storey(1, plain_column(failure_mode="flexure", damage="IV"))
    assert index_of(ground)["r_precise"] == approx(10)
    assert index_of(ground, options={"reduction_table": "jbdpa_2015"})["r_precise"] == approx(20)


def test_unsurveyed_floors_weigh_by_plan_and_basements_are_left_out():
    storeys = storey(2, plain_column(count=10)), storey(-1, {"kind": "column", "damage": "V"})
    index = index_of(*storeys, storey_count=4, plan_x_m=10, plan_y_m=10)
    assert index["after"] == approx(5 / 6 * 1600 / 5400)
    assert index["ground_strength_index"] is None


def test_a_direction_with_no_member_is_skipped_with_a_warning():
    result = scored(storey(1, wall()))
    assert [row["direction"] for row in result["seismic_index"]["storeys"]] == ["x"]
    assert result["seismic_index"]["ground_strength_index"] is None
    assert "seismic_index_skips_storey" in codes(result["warnings"])


@pytest.mark.parametrize(("size_mm", "warned"), [(400, False), (1600, True)])
def test_a_precise_r_of_a_worse_level_is_warned_of(size_mm, warned):
    # R counts the large column as one in ten; Is weighs it by its area.
    result = scored(storey(1, plain_column(count=9), plain_column(size_x_mm=size_mm, damage="III")))
    assert result["r_index"]["value"] == approx(93)
    assert ("precise_r_worse" in codes(result["warnings"])) is warned


@pytest.mark.parametrize(
    ("storeys", "changes", "fields"),
    [
        ([storey(1, plain_column())], {"storey_count": None}, ["storey_count"]),
        ([storey(1, plain_column()), storey(2, wall())], {"storey_count": 1}, ["storey_count"]),
        ([storey(1, plain_column())], {"storey_count": 2}, ["plan_x_m", "plan_y_m"]),
        ([storey(1, {"kind": "beam"})], {}, ["storeys"]),
        (
            [storey(1, wall(), plain_column(size_x_mm=None))],
            {},
            ["storeys[0].members[1].size_x_mm"],
        ),
    ],
)
def test_each_missing_input_is_named(storeys, changes, fields):
    result = scored(*storeys, **changes)
    assert result["seismic_index"] is None
    assert lacking(result, "seismic_index_not_scored") == fields


def test_an_empty_survey_is_not_scored():
    result = assess(parse_survey({}))
    assert (result["columns"], result["pushover"], result["seismic_index"]) == ([], None, None)
    assert {"storeys", "storey_count"} <= set(lacking(result, "seismic_index_not_scored"))
