import json
import pickle

import numpy as np
import pytest

from response_sim import Oscillator, SimulationError, capacity, read_record, response_history
from response_sim.search import EITHER_SIGN, Climb, Search
from response_sim.shaker import at_rest, peak_ductility
from tests.response_sim.motions import burst, channel_of, record_of

BUILDING = Oscillator(0.3, 0.3, 3)
RECORD = record_of(burst())


def test_a_slow_push_collapses_it_just_past_its_peak_force():
    ramp = np.concatenate([np.linspace(0, 9.80665, 3_000), np.full(3_000, 9.80665)])
    found = capacity(record_of(channel_of(ramp)), BUILDING)
    assert found.margin == pytest.approx(0.3 * (1 + 1 / 30), rel=0.01)


@pytest.mark.parametrize("damaged_to", [0, 1, 2.5])
def test_it_falls_at_the_margin_and_stands_below_it(damaged_to):
    margin = capacity(RECORD, BUILDING, damaged_to=damaged_to).margin
    falls = [
        response_history(RECORD, BUILDING, damaged_to=damaged_to, scale=margin * share).collapsed
        for share in (0.5, 0.9, 0.995, 1)
    ]
    assert falls == [False, False, False, True]


def test_the_smallest_factor_is_found_where_a_larger_one_is_survived():
    survived_a_larger = 0
    for seed in range(30):
        search = Search(burst(seed), BUILDING)
        shaker = search.shaker
        found = search.collapse_factor(0) * shaker.intensity_as_recorded
        below, above = (found * 1.02 ** (side * np.arange(1, 33)) for side in (-1, 1))
        assert (peak_ductility(shaker.shake(at_rest(), below)) < 3).all()
        survived_a_larger += (peak_ductility(shaker.shake(at_rest(), above)) < 3).any()
    assert survived_a_larger


def test_a_climb_that_starts_too_high_steps_back_down():
    search = Search(burst(), BUILDING)
    expected = search.collapse_factor(0) * search.shaker.intensity_as_recorded
    climb = Climb(search.shaker, at_rest(), 50 * expected, EITHER_SIGN)
    assert climb.smallest_reaching(3).intensity == pytest.approx(expected, rel=0.003)


def test_the_margin_goes_with_strength_and_against_the_record_s_size():
    margin = capacity(RECORD, BUILDING, damaged_to=2).margin
    assert capacity(RECORD, Oscillator(0.3, 0.6, 3), damaged_to=2).margin == pytest.approx(
        2 * margin
    )
    faint = record_of(burst(peak_m_s2=3e-5))
    assert capacity(faint, BUILDING, damaged_to=2).margin == pytest.approx(1e5 * margin, rel=1e-3)


@pytest.mark.parametrize("damaged_to", [0, 0.1])
def test_an_uncracked_building_has_lost_nothing(damaged_to):
    assert capacity(RECORD, BUILDING, damaged_to=damaged_to).r_dyn == 1


def test_a_building_at_its_ultimate_ductility_has_no_margin():
    found = capacity(RECORD, BUILDING, damaged_to=3)
    assert (found.margin, found.r_dyn) == (0, 0)
    assert found.undamaged_margin == capacity(RECORD, BUILDING).margin


def test_the_worst_horizontal_channel_governs():
    strong = burst(1, peak_m_s2=9, name="E")
    dead, vertical = channel_of([0, 0, 0]), burst(2, peak_m_s2=50, name="U", vertical=True)
    reports = []
    found = capacity(
        record_of(vertical, burst(name="N"), dead, strong),
        BUILDING,
        damaged_to=2,
        progress=lambda *report: reports.append(report),
    )
    assert found == capacity(record_of(strong), BUILDING, damaged_to=2)
    assert reports == [(0, 2), (1, 2), (2, 2)]


@pytest.mark.parametrize(
    ("channel", "period_s", "damaged_to", "code"),
    [
        (burst(), 0.3, 3.01, "out_of_range"),
        (burst(), 0.3, -1, "out_of_range"),
        (burst(), 0.3, float("nan"), "out_of_range"),
        (burst(vertical=True), 0.3, 0, "no_horizontal"),
        (channel_of([0] * 100), 0.3, 0, "no_shaking"),
        (burst(peak_m_s2=1e-30), 0.3, 0, "no_shaking"),
        (channel_of([]), 0.3, 0, "bad_samples"),
        (channel_of([1, np.nan]), 0.3, 0, "bad_samples"),
        (channel_of([1, 2], dt_s=0), 0.3, 0, "out_of_range"),
        (channel_of([1, 2], dt_s=1e-6), 0.3, 0, "too_many_steps"),
        (channel_of(np.ones(100_000), dt_s=1), 0.01, 0, "too_many_steps"),
        (channel_of([1, -1] * 50, dt_s=0.001), 20, 0, "too_weak"),
    ],
)
def test_what_cannot_be_run_is_refused(channel, period_s, damaged_to, code):
    with pytest.raises(SimulationError) as refusal:
        capacity(record_of(channel), Oscillator(period_s, 0.3, 3), damaged_to=damaged_to)
    assert refusal.value.code == code
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_the_reference_cases(reference_data):
    for line in (reference_data / "cases/oscillator.jsonl").read_text().splitlines():
        case = json.loads(line)
        record = read_record(reference_data / "data/motions" / case["record"])
        oscillator = Oscillator(
            case["period_s"], case["yield_coefficient"], case["ultimate_ductility"]
        )
        found = capacity(record, oscillator, damaged_to=case["damaged_to"])
        history = response_history(record, oscillator, scale=case["scale"])
        assert {
            "undamaged_peak_ductility_at_scale": np.abs(history.ductility).max(),
            "undamaged_margin": found.undamaged_margin,
            "margin": found.margin,
            "r_dyn": found.r_dyn,
        } == pytest.approx(case["expected"], rel=0.005)
