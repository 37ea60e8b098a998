import json

import numpy as np
import pytest

from response_sim import (
    Oscillator,
    SimulationError,
    capacity,
    city,
    city_margins,
    combine_chunks,
    plan_chunks,
    run_chunk,
)
from tests.response_sim.motions import burst, channel_of, record_of

RECORD = record_of(burst(0), burst(1, name="H2"))


def single(building):
    return capacity(RECORD, Oscillator(*building[:3]), damaged_to=building[3]).margin


def through_json(value):
    return json.loads(json.dumps(value, allow_nan=False))


def test_a_small_town_gets_the_single_building_s_margins_in_its_own_order():
    town = [(0.5, 0.2, 5, 4), (0.1, 0.3, 2, 0), (0.31, 0.1, 3, 3), (0.3, 0.4, 3, 1.5)]
    reports = []
    margins = city_margins(RECORD, town, progress=lambda *report: reports.append(report))
    assert margins == pytest.approx([single(building) for building in town])
    assert margins[2] == 0
    assert reports[-1] == (len(reports), len(reports))


def test_buildings_that_differ_only_in_strength_share_one_analysis():
    (chunk,) = plan_chunks([(0.3, strength / 100, 3, 2) for strength in range(1, 51)])
    result = run_chunk(record_of(burst()), chunk)
    assert result["analyses"] == 1
    assert result["margins"] == pytest.approx(np.arange(1, 51) * result["margins"][0])


@pytest.mark.parametrize("ductilities", [(2, 3, 5), np.linspace(2.5, 3.5, 1_000)])
def test_a_city_needs_few_analyses_and_stays_close_to_the_single_check(ductilities):
    random, count = np.random.default_rng(0), 6_000
    ultimate = random.choice(ductilities, count)
    periods_s, strengths = random.uniform(0.3, 0.4, count), random.uniform(0.1, 0.5, count)
    buildings = np.column_stack([periods_s, strengths, ultimate, ultimate * random.random(count)])
    chunks = through_json(plan_chunks(buildings))
    results = [through_json(run_chunk(RECORD, chunk)) for chunk in chunks]
    margins = combine_chunks([*reversed(results), results[0]], count)

    assert sum(result["analyses"] for result in results) < count * len(RECORD.channels) / 3
    exact = np.array([single(building) for building in buildings[:200]])
    assert np.isclose(margins[:200], exact, rtol=0.05, atol=0).mean() >= 0.95
    assert (margins[:200] <= 1.1 * exact).all()


def test_a_crowded_band_is_split(monkeypatch):
    monkeypatch.setattr(city, "MOST_BUILDINGS_PER_CHUNK", 4)
    chunks = plan_chunks([(0.3, 0.3, 3, 0)] * 9)
    assert [chunk["indices"] for chunk in chunks] == [[0, 1, 2], [3, 4, 5], [6, 7, 8]]


def test_an_empty_city_has_no_margins():
    assert city_margins(RECORD, []) == []


def test_a_building_that_cannot_be_analysed_does_not_stop_the_rest():
    coarse = record_of(channel_of(np.sin(np.arange(2_000)), dt_s=1))
    too_stiff, other = city_margins(coarse, [(0.01, 0.3, 3, 0), (5, 0.3, 3, 0)])
    assert too_stiff is None
    assert other > 0


def test_a_bad_building_is_named():
    with pytest.raises(SimulationError, match=r"buildings\[1\].damaged_to must be"):
        plan_chunks([(0.3, 0.3, 3, 0), (0.3, 0.3, 3, 4)])


def test_missing_or_foreign_work_is_refused():
    first, second = plan_chunks([(0.1, 0.3, 3, 3), (0.5, 0.3, 3, 3)])
    with pytest.raises(SimulationError, match="cover 1 buildings, and 2 were planned"):
        combine_chunks([run_chunk(RECORD, first)], 2)
    with pytest.raises(SimulationError, match="another release"):
        run_chunk(RECORD, second | {"version": 99})
