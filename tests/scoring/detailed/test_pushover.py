"""A storey of ten hand-worked columns, from the survey to the retrofit verdict."""

import pytest
from pytest import approx

from tests.scoring.builders import codes
from tests.scoring.detailed.frames import (
    column,
    lacking,
    plain_column,
    scored,
    storey,
    wall,
)

QUIET_SITE = {"sds_g": 0.2, "sd1_g": 0.15}


def test_undamaged_by_hand():
    # The plateau outlasts 2 % of 3500 mm. 4A/(V·Δ) − 2 = 2 − 2·12.091/70 = 1.6545, so
    # ξ = 0.2238, Bs = 1.6452, B1 = 1.5309 and T0 = 0.806: Eq 11's third branch.
    pushover = scored(storey(1, column(count=10)))["pushover"]
    before = pushover["x"]["before"]
    expected = {
        "strength_kn": 942.925,
        "roof_mm": 70,
        "sd_mm": 70,
        "sa_g": 0.314308,
        "period_s": 0.94687,
        "damping": 0.22380,
        "ap_g": 0.24300,
    }
    assert {name: before[name] for name in expected} == approx(expected, rel=1e-4)
    assert before["curve"][1:] == [approx(p, rel=1e-5) for p in ([12.0911, 942.925], [70, 942.925])]
    assert before["spectrum"][-1] == approx([70, 0.314308], rel=1e-5)
    assert (pushover["x"]["after"], pushover["x"]["residual_ratio"]) == (before, 1)
    assert pushover["at_g"] == approx(0.32)
    assert codes(pushover["retrofit_reasons"]) == ["retrofit_ap", "retrofit_ap"]


def test_class_iv_by_hand():
    # ΔyD = 14.509 and ΔsD = 143.007/6 + 0.51667·12.091 = 30.082; Sa = 0.18858 and ξ = 0.15875.
    # Bs = 1.48863, B1 = 1.39688 and T0 = 0.7993, just under Teq = 0.8013.
    x = scored(storey(1, column(count=10, damage="IV")))["pushover"]["x"]
    found = [x["after"][name] for name in ("strength_kn", "roof_mm", "damping", "ap_g")]
    assert found == approx([565.755, 30.082, 0.15875, 0.11259], rel=2e-4)
    assert x["residual_ratio"] == approx(0.11259 / 0.24300, rel=2e-4)
    assert x["hinges"][0]["factors"] == {"energy": 0.1, "strength": 0.6, "stiffness": 0.5}


def test_itos_damping_factor_is_the_critical_storeys_mean():
    # Class II leaves the curve as it was up to 70 mm, and ηh = (3·0.8 + 7)/10.
    members = column(count=3, damage="II"), column(count=7)
    x = scored(storey(1, *members), options={"hinge_table": "ito_2015"})["pushover"]["x"]
    assert x["after"]["damping"] == approx(0.05 + 0.94 * 0.17380, rel=1e-4)


def test_a_wall_acts_only_along_its_length():
    pushover = scored(storey(1, column(count=10), wall()))["pushover"]
    assert pushover["x"]["before"]["strength_kn"] == approx(1342.925, rel=1e-5)
    assert pushover["x"]["before"]["roof_mm"] == approx(14)
    assert pushover["y"]["before"]["strength_kn"] == approx(942.925, rel=1e-5)


def test_damage_never_seems_to_help():
    # Losing the small wall moves the ultimate point from 14 mm out to 70 mm.
    result = scored(storey(1, column(count=10), wall(strength_kn=10, damage="IV")))
    x = result["pushover"]["x"]
    assert x["after"]["roof_mm"] > x["before"]["roof_mm"]
    assert (x["after"]["ap_g"], x["residual_ratio"]) == (x["before"]["ap_g"], 1)


@pytest.mark.parametrize("table", ["chiu_2019", "ito_2015"])
def test_a_storey_that_has_lost_every_column_gives_zero(table):
    storeys = storey(1, column(count=10)), storey(2, column(count=10, damage="V"))
    result = scored(*storeys, options={"hinge_table": table})
    y = result["pushover"]["y"]
    assert (y["after"]["strength_kn"], y["after"]["ap_g"], y["residual_ratio"]) == (0, 0, 0)
    assert (y["after"]["critical_storey"], y["after"]["curve"]) == (2, [[0, 0]])
    assert (result["seismic_index"]["after"], result["seismic_index"]["r_precise"]) == (0, 0)


@pytest.mark.parametrize(
    ("storeys", "reasons"),
    [
        ([storey(1, column(count=10, damage="II"))], []),
        ([storey(1, column(count=10, damage="III"))], ["retrofit_r"]),
        ([storey(1, column(count=8, damage="III"), column(count=2))], []),  # R = 60
        ([storey(1, column(count=9), column(signs=["bars_buckled"]))], ["retrofit_class_v"]),
        (
            [storey(1, column(count=10)), storey(-1, column(count=9), wall(damage="V"))],
            ["retrofit_class_v"],
        ),
        ([storey(1, column(count=10), {"kind": "beam", "damage": "V"})], []),
    ],
)
def test_retrofit_where_ap_is_enough(storeys, reasons):
    result = scored(*storeys, site=QUIET_SITE)
    assert codes(result["pushover"]["retrofit_reasons"]) == reasons
    assert result["pushover"]["retrofit"] is bool(reasons)
    assert set(reasons) <= set(codes(result["advice"]))


def test_retrofit_does_not_change_the_tag():
    names = ("collapse", "leaning", "structural", "falling", "ground", "neighbour")
    result = scored(storey(1, column(count=10)), hazards=dict.fromkeys(names, "none"))
    assert (result["pushover"]["retrofit"], result["tag"]) == (True, "green")


def test_storeys_may_be_listed_in_any_order():
    low, high = storey(1, column(count=10)), storey(2, column(count=4), weight_kn=1500)
    assert scored(high, low)["pushover"] == scored(low, high)["pushover"]


def test_weight_falls_back_on_the_plan_and_says_so():
    by_plan = scored(storey(1, column(), weight_kn=None), plan_x_m=25, plan_y_m=10)["pushover"]
    entered = scored(storey(1, column()))["pushover"]
    assert by_plan["x"] == entered["x"]
    assert codes(by_plan["assumptions"]) == [*codes(entered["assumptions"]), "assumed_floor_weight"]


def test_what_is_left_out_or_overruled_is_warned_of():
    sound = scored(storey(1, column(count=10)))
    members = column(count=3, damage=None), column(strength_kn=500), {"kind": "beam"}
    odd = scored(storey(1, *members, column(count=6, failure_mode="shear")))
    warnings = {"pushover_unrated", "pushover_leaves_out", "pushover_ignores_entry"}
    assert warnings <= set(codes(odd["warnings"]))
    assert warnings.isdisjoint(codes(sound["warnings"]))
    assert odd["pushover"]["x"]["after"]["ap_g"] == approx(sound["pushover"]["x"]["after"]["ap_g"])


@pytest.mark.parametrize(
    ("first", "changes", "fields"),
    [
        (storey(1, column()), {"site": None}, ["site.sds_g", "site.sd1_g"]),
        (storey(1, column()), {"site": {"sds_g": 0.8}}, ["site.sd1_g"]),
        (storey(1, column()), {"storey_count": None}, ["storey_count"]),
        (storey(1, column()), {"storey_count": 2, "plan_x_m": 9, "plan_y_m": 9}, ["storeys"]),
        (storey(1, column(), weight_kn=None), {"plan_x_m": 9}, ["plan_y_m"]),
        (storey(1, column(), height_m=None), {}, ["storeys[0].height_m"]),
        (storey(1), {}, ["storeys[0].members"]),
        (storey(1, wall()), {}, ["storeys[0].members"]),
        (storey(1, column(), plain_column()), {}, ["storeys[0].members[1].reinforcement"]),
        (storey(1, column(cover_mm=None)), {}, ["storeys[0].members[0].reinforcement.cover_mm"]),
        (storey(1, column(), wall(size_y_mm=None)), {}, ["storeys[0].members[1].size_y_mm"]),
    ],
)
def test_each_missing_input_is_named(first, changes, fields):
    result = scored(first, **changes)
    assert result["pushover"] is None
    assert lacking(result, "pushover_not_scored") == fields


def test_the_working_cites_each_equation_and_marks_what_is_ours():
    result = scored(storey(1, column(count=10, damage="IV")))
    groups = [g for g in result["working"] if g["method"] in ("columns", "pushover")]
    steps = {step["symbol"]: step for g in groups for step in g["steps"]}
    sources = " ".join(step["source"] for step in steps.values())
    assert all(f" {number}" in sources for number in range(5, 18))
    assert (steps["ΔsD"]["value"], steps["ΔsD"]["ours"]) == (approx(30.082, rel=1e-4), False)
    assert (steps["T0"]["value"], steps["DAp"]["ours"]) == (approx(0.7993, rel=1e-3), True)
