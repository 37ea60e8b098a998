"""Chiu's Eqs 5 to 10, by hand, on a column of 400 × 400 mm with four 20 mm bars."""

import pytest
from pytest import approx

from scoring.detailed import capacity, flexure
from tests.scoring.builders import codes
from tests.scoring.detailed.frames import column, lacking, plain_column, scored, storey


def capacities(**changes):
    return scored(storey(1, column(**changes)))["columns"][0]


def test_column_worked_by_hand():
    # d = 340 and As = 628.3 a face. The top bars stay elastic, so equilibrium is
    # 7225c + 628.3·(600·(1 − 60/c) − 21.25) − 628.3·400 = 400 000, and c = 79.30.
    assert capacities()["x"] == {
        "failure_mode": "flexure",
        "moment_kn_m": approx(141.439, rel=1e-5),  # 572.9·0.1663 + (78.4 + 251.3)·0.14
        "flexural_shear_kn": approx(94.2925, rel=1e-5),  # 2·141.439/3
        "concrete_shear_kn": approx(126.242, rel=1e-5),  # 0.157·(1 + 2.5/13.7)·5·400·340
        "tie_shear_kn": approx(80.1106, rel=1e-5),  # 157.08·300·340/200
        "shear_strength_kn": approx(206.352, rel=1e-5),
        "strength_kn": approx(94.2925, rel=1e-5),
        "shear_drift": approx(0.0320207, rel=1e-5),  # 0.03 + 0.007854 − 0.003333 − 0.0025
        "axial_drift": approx(0.0476691, rel=1e-5),  # 0.04·5.5989/(2.1445 + 2.5536)
        "stiffness_kn_mm": approx(7.79852, rel=1e-5),  # 4.2·23 500·(400⁴/12)/3000³
    }


def test_right_angled_hooks_are_the_default_and_lower_the_axial_drift():
    # 0.04·5.5989/(2.1445 + 2.5536/0.7)
    assert capacities(hook_deg=None)["x"]["axial_drift"] == approx(0.0386627, rel=1e-5)


@pytest.mark.parametrize(
    ("height_mm", "mode", "strength_kn"),
    [(3000, "flexure", 94.2925), (2000, "flexure_shear", 141.439), (1000, "shear", 206.352)],
)
def test_a_shorter_column_fails_in_shear(height_mm, mode, strength_kn):
    found = capacities(clear_height_mm=height_mm)["x"]
    assert (found["failure_mode"], found["strength_kn"]) == (mode, approx(strength_kn, rel=1e-5))


@pytest.mark.parametrize(
    ("vb", "mode"),
    [(59.99, "flexure"), (60, "flexure_shear"), (100, "flexure_shear"), (100.01, "shear")],
)
def test_mode_boundaries(vb, mode):
    assert capacity.failure_mode(vb, 100) == mode


def test_shear_drift_is_at_least_one_per_cent():
    assert capacity.shear_drift(0.0005, 4, 16, 0.6) == 0.01


@pytest.mark.parametrize(("fc", "beta"), [(20, 0.85), (28, 0.85), (42, 0.75), (90, 0.65)])
def test_block_depth(fc, beta):
    assert flexure.block_depth_ratio(fc) == approx(beta)


def test_bars_are_spaced_evenly_round_the_perimeter():
    depths, areas = zip(*flexure.bar_layers(420, 360, 20, 4, 3), strict=True)
    assert depths == approx((60, 160, 260, 360))
    assert areas == approx([314.159 * bars for bars in (3, 2, 2, 3)], rel=1e-5)


def test_turning_a_column_swaps_its_directions():
    one = capacities(size_x_mm=600, bars_along_x=4, tie_legs_y=3)
    other = capacities(size_y_mm=600, bars_along_y=4, tie_legs_x=3)
    assert (one["x"], one["y"]) == (other["y"], other["x"])
    assert one["x"]["tie_shear_kn"] == approx(127.235, rel=1e-5)  # 157.08·300·540/200
    assert one["y"]["tie_shear_kn"] == approx(120.166, rel=1e-5)  # 235.62·300·340/200


def test_tension_earns_no_axial_drift_and_no_negative_shear():
    assert capacities(axial_load_kn=-300)["x"]["axial_drift"] == approx(0.104433, rel=1e-5)
    assert capacity.concrete_shear_n(400, 340, 160_000, 25, -3e6) == 0


def test_bars_too_strong_to_yield_can_leave_no_moment():
    # The squash load is 4630 kN, but at a strain of 0.003 the section holds only 4127 kN.
    result = scored(storey(1, column(bar_yield_mpa=1000, axial_load_kn=4400)))
    assert result["columns"][0]["x"]["strength_kn"] == 0
    assert result["pushover"]["x"]["before"]["ap_g"] == 0
    assert result["seismic_index"]["before"] == 0


def test_columns_keep_the_surveys_order_and_say_where_they_are():
    result = scored(
        storey(2, plain_column(), column(label="B2", count=3, signs=["cover_crushed"])),
        storey(-1, column()),
        storey(1, column()),
    )
    first = result["columns"][0]
    assert [(c["storey"], c["member"]) for c in result["columns"]] == [(2, 1), (-1, 0), (1, 0)]
    assert (first["label"], first["count"], first["damage"]) == ("B2", 3, "III")
    assert first["reinforcement"]["tie_spacing_mm"] == 200


def test_a_partly_given_column_is_left_out_and_named():
    result = scored(storey(1, column(), column(tie_yield_mpa=None, size_y_mm=None)))
    assert len(result["columns"]) == 1
    assert lacking(result, "columns_not_scored") == [
        "storeys[0].members[1].size_y_mm",
        "storeys[0].members[1].reinforcement.tie_yield_mpa",
    ]


def test_the_derived_mode_feeds_the_r_index():
    ductile = scored(storey(1, column(damage="III")))
    brittle = scored(storey(1, column(damage="III", clear_height_mm=1000)))
    assert (ductile["r_index"]["value"], brittle["r_index"]["value"]) == approx((50, 30))


def test_other_structures_are_not_evaluated():
    result = scored(storey(1, column()), structure="steel")
    assert (result["columns"], result["pushover"], result["seismic_index"]) == ([], None, None)
    assert "pushover_not_scored" not in codes(result["missing"])
