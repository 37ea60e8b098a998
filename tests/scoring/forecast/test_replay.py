"""Short versions of benchmarks/forecast_replay.py: the forecast and the rounds, together."""

from importlib import import_module

import numpy as np

from benchmarks.forecast_towns import holds, invented_towns, laquila


def test_in_a_tenth_of_laquila_the_rounds_find_the_reds_and_the_range_holds(
    reference_data, monkeypatch, pytestconfig
):
    monkeypatch.syspath_prepend(pytestconfig.rootpath / "benchmarks")
    replay = import_module("forecast_replay").replay
    region = laquila(reference_data / "data")
    assert (len(region), region.count("red")) == (56_410, 7_829)
    result = replay(region.part(np.arange(len(region) // 10)), seed=0)
    assert result.found > 1.7 * result.by_chance
    assert result.reds_held >= 7 / 9 and result.last_width < 0.5


def test_ranges_hold_in_invented_towns_where_only_some_streets_were_seen():
    held = []
    for seed, town in enumerate(invented_towns(16)):
        town = town.part(np.arange(1000))
        stripes = np.floor(town.latitude * 500) % 4 == 0
        totals = town.forecast(stripes, seed).totals
        held += [holds(totals[tag], town.count(tag)) for tag in ("red", "yellow")]
    assert np.mean(held) >= 0.8
