"""What the forecast learns, what it admits that it does not know, and what it refuses."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.forecast_towns import holds, invented_town
from scoring.forecast import Range, forecast, terms

pytestmark = pytest.mark.filterwarnings("error")

TOWN = invented_town(1500, red_share=0.15, width_km=6)
SAMPLE = np.arange(len(TOWN)) < 400
NOBODY = np.zeros(len(TOWN), dtype=bool)


@pytest.fixture(scope="module")
def outlook():
    return TOWN.forecast(SAMPLE)


def width(total):
    return total.high - total.low


def test_importing_scoring_does_not_load_scipy():
    code = "import sys, scoring; sys.exit('scipy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_only_a_tag_makes_a_building_certain(outlook):
    for tag, chances in (("red", outlook.p_red), ("yellow", outlook.p_yellow)):
        assert np.array_equal(chances[SAMPLE], TOWN.tags[SAMPLE] == tag)
        assert (chances[~SAMPLE] > 0).all()
    assert ((outlook.p_red + outlook.p_yellow)[~SAMPLE] < 1).all()


def test_the_totals_add_up_and_hold_the_truth(outlook):
    assert list(outlook.totals) == ["red", "yellow", "green"]
    assert outlook.totals["red"].expected == pytest.approx(outlook.p_red.sum())
    assert sum(total.expected for total in outlook.totals.values()) == pytest.approx(len(TOWN))
    for tag, total in outlook.totals.items():
        assert holds(total, TOWN.count(tag))
        assert width(total) < 0.6 * TOWN.count(tag)


def test_the_expected_total_is_in_the_middle_of_the_draws(outlook):
    """One is integrated and the other drawn, so this checks each against the other."""
    for total in outlook.totals.values():
        assert abs((total.low + total.high) / 2 - total.expected) < 0.1 * width(total)


def test_a_seed_fixes_the_answer(outlook):
    again, other = TOWN.forecast(SAMPLE), TOWN.forecast(SAMPLE, seed=1)
    assert np.array_equal(again.p_red, outlook.p_red) and again.totals == outlook.totals
    assert other.totals != outlook.totals
    assert other.totals["red"].expected == pytest.approx(outlook.totals["red"].expected, rel=0.03)


def test_before_any_tag_the_chances_follow_the_shaking_and_the_range_is_wide():
    shaking_g = np.geomspace(0.01, 2, 9)
    first = forecast([0] * 900, np.linspace(0, 1, 900), [None] * 900, shaking_g=[*shaking_g] * 100)
    assert (np.diff(first.p_red[:9]) > 0).all()
    assert first.totals["red"].high > 5 * first.totals["red"].low


def test_with_neither_tags_nor_shaking_no_building_stands_out():
    assert np.ptp(TOWN.without_shaking().forecast(NOBODY).p_red) < 1e-4


def test_it_learns_a_place_from_tags_alone():
    longitude = np.r_[np.linspace(0, 0.005, 100), np.linspace(0.05, 0.055, 100)]
    p_red = forecast([0] * 200, longitude, ["red", None] * 50 + ["green", None] * 50).p_red
    assert p_red[1:100:2].min() > 0.8 and p_red[101::2].max() < 0.15


def test_yellows_warn_of_reds():
    longitude = [0] * 30 + [0.05] * 30
    p_red = forecast([0] * 60, longitude, ["yellow", None] * 15 + ["green", None] * 15).p_red
    assert p_red[1] > 2 * p_red[31]


def test_it_learns_a_feature_and_all_blanks_are_one_category():
    structure = ["rc", "rc", None, "", "rc", "rc", float("nan"), " "] * 20
    tags = ["green", None, "red", None, "green", None, None, None] * 20
    p_red = forecast([0] * 160, [0] * 160, tags, features={"structure": structure}).p_red
    assert p_red[1] < 0.15 and p_red[3] == p_red[6] == p_red[7] > 0.7


def test_a_feature_of_unique_names_does_no_harm():
    named = replace(TOWN, features={"address": np.arange(len(TOWN)).astype(str)})
    assert holds(named.forecast(SAMPLE).totals["red"], TOWN.count("red"))


def test_seeing_the_worst_shaken_first_does_not_inflate_the_total():
    town = invented_town(3000, seed=5, width_km=40, patchiness=0.5)
    seen = town.shaking_g > np.quantile(town.shaking_g, 0.7)
    scaled_up = np.mean(town.tags[seen] == "red") * len(town)
    red = town.forecast(seen).totals["red"]
    assert scaled_up > 2 * town.count("red")
    assert holds(red, town.count("red")) and red.high < scaled_up


def test_a_feature_that_decides_the_tag_gives_a_finite_answer():
    town = replace(TOWN, tags=np.where(TOWN.features["age"] == 0, "red", "green"))
    assert town.forecast(SAMPLE).totals["red"].expected == pytest.approx(town.count("red"), rel=0.1)


@pytest.mark.parametrize("odds", [(1, 1, 1), (1, 5, 20), (0, 1, 1), (0, 0, 1)])
def test_after_only_requests_the_range_still_holds_the_truth(odds):
    asked = TOWN.requests(100, odds)
    red = TOWN.forecast(asked, requested=asked).totals["red"]
    assert holds(red, TOWN.count("red"))
    assert red.low == TOWN.part(asked).count("red") and red.high < 0.9 * len(TOWN)


def test_a_sample_shows_how_much_worse_the_requests_are():
    asked = TOWN.requests(200, (1, 5, 20))
    asked_and_seen = asked & (np.arange(len(TOWN)) % 4 > 0)
    both = TOWN.forecast(asked_and_seen | (SAMPLE & ~asked), requested=asked)
    assert holds(both.totals["red"], TOWN.count("red"))
    assert width(both.totals["red"]) < 0.6 * TOWN.count("red")
    assert both.p_red[asked & ~asked_and_seen].mean() > 3 * both.p_red[~asked & ~SAMPLE].mean()


def test_green_requests_set_a_ceiling():
    green = replace(TOWN, tags=np.full(len(TOWN), "green"))
    assert green.forecast(SAMPLE, requested=SAMPLE).totals["red"].high < 0.03 * len(TOWN)


@pytest.mark.parametrize("tag", ["green", "yellow", "red"])
def test_when_every_tag_is_the_same_the_range_allows_that_all_are(tag):
    totals = replace(TOWN, tags=np.full(len(TOWN), tag)).forecast(SAMPLE).totals
    assert totals[tag].expected > 0.98 * len(TOWN) and totals[tag].high == len(TOWN)
    assert all(total.low == 0 < total.high for name, total in totals.items() if name != tag)


def test_none_one_and_all_inspected():
    assert forecast([], [], []).totals["red"] == Range(0, 0, 0)
    assert forecast([1], [2], ["red"]).totals["red"] == Range(1, 1, 1)
    alone = forecast([1], [2], [None], shaking_g=[0.4], features={"use": ["home"]}).totals["red"]
    assert alone.low == 0 < alone.expected < alone.high == 1
    assert TOWN.forecast(~NOBODY).totals["green"] == Range(*[TOWN.count("green")] * 3)


@pytest.mark.parametrize("every", [1, 3])
@pytest.mark.parametrize("column", ["latitude", "shaking_g"])
def test_positions_and_shaking_may_be_missing(column, every):
    gaps = np.where(np.arange(len(TOWN)) % every, getattr(TOWN, column), None)
    gappy = replace(TOWN, **{column: gaps}).forecast(SAMPLE)
    assert holds(gappy.totals["red"], TOWN.count("red"))
    assert np.isfinite(gappy.p_red + gappy.p_yellow).all()


@pytest.mark.parametrize("middle", [(-17, 180), (78, -179.99), (0, 0)])
def test_a_town_has_the_same_forecast_anywhere_on_earth(outlook, middle):
    moved = invented_town(1500, red_share=0.15, width_km=6, middle=middle).forecast(SAMPLE)
    assert np.abs(moved.p_red - outlook.p_red).mean() < 0.02


def test_a_position_typed_on_the_other_side_of_the_earth_changes_little(outlook):
    latitude, longitude = TOWN.latitude.copy(), TOWN.longitude.copy()
    latitude[[0, -1]], longitude[[0, -1]] = (-38, 90), (-143, 0)
    slipped = replace(TOWN, latitude=latitude, longitude=longitude).forecast(SAMPLE)
    assert np.abs(slipped.p_red - outlook.p_red).mean() < 0.02


def test_past_its_budget_the_fit_coarsens_and_still_agrees(outlook, monkeypatch):
    monkeypatch.setattr(terms, "MOST_INSPECTED_BLOCKS", 40)
    coarse = TOWN.forecast(SAMPLE)
    assert len(set(coarse.p_red)) < len(set(outlook.p_red))
    assert coarse.totals["red"].expected == pytest.approx(outlook.totals["red"].expected, rel=0.1)


def test_groups_and_weights_come_from_the_same_draws(outlook):
    whole = outlook.weighted()
    assert outlook.by_group(["all"] * len(TOWN)) == {"all": whole}
    assert whole["red"] == outlook.totals["red"]
    assert whole["red_or_yellow"].high == len(TOWN) - whole["green"].low
    tripled = outlook.weighted([3] * len(TOWN))["red"]
    assert (tripled.low, tripled.high) == (3 * whole["red"].low, 3 * whole["red"].high)


def test_each_group_counts_its_own_people(outlook):
    people = np.arange(len(TOWN)) % 7.0
    people[::10] = np.nan
    east = TOWN.longitude > np.median(TOWN.longitude)
    groups = np.where(SAMPLE, None, np.where(east, "east", "west"))
    ranges = outlook.by_group(groups, people)
    homeless = np.nan_to_num(people) * (TOWN.tags != "green")
    assert ranges[None]["red_or_yellow"] == Range(*[homeless[SAMPLE].sum()] * 3)
    for name in ("east", "west"):
        assert holds(ranges[name]["red_or_yellow"], homeless[groups == name].sum())
    parts = sum(group["red"].expected for group in ranges.values())
    assert parts == pytest.approx(outlook.weighted(people)["red"].expected)


@pytest.mark.parametrize(
    ("wrong", "message"),
    [
        ({"latitude": [0, 91]}, r"latitude\[1\] is 91, but must be from -90 to 90"),
        ({"longitude": [0]}, "longitude has 1 entries, but there are 2 buildings"),
        ({"longitude": ["east", 0]}, "longitude must hold numbers"),
        ({"tags": [None, "RED"]}, r"tags\[1\] is 'RED', but must be 'green'"),
        ({"tags": "ab"}, "tags must be a sequence"),
        ({"shaking_g": 0.3}, "shaking_g must be a sequence"),
        ({"shaking_g": [0.1, -1]}, r"shaking_g\[1\] is -1"),
        ({"shaking_g": [np.inf, 1]}, r"shaking_g\[0\] is inf"),
        ({"features": ["stone", "brick"]}, "features must be a dict"),
        ({"features": {"age": [1]}}, r"features\['age'\] has 1 entries"),
        ({"features": {"age": [[1], [2]]}}, r"features\['age'\] must hold plain labels"),
        ({"requested": [0, 5]}, r"requested\[1\] is 5, but must be true or false"),
        ({"seed": -1}, "seed is -1"),
    ],
)
def test_bad_input_is_named(wrong, message):
    with pytest.raises(ValueError, match=message):
        forecast(**{"latitude": [0, 0], "longitude": [0, 0], "tags": [None, "red"]} | wrong)
