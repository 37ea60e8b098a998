"""The kernel against the plain solver, and both against linear theory."""

import tracemalloc

import numpy as np
import pytest

from response_sim import Oscillator, response_history
from response_sim.excitation import REST_S, ground_steps
from response_sim.hysteresis import Spring, move
from response_sim.lanes import WIDTH
from response_sim.reference import respond
from response_sim.search import Search
from response_sim.shaker import Shaker, at_rest, peak_ductility
from response_sim.spectrum import elastic_displacement_m
from tests.response_sim.motions import burst, channel_of, record_of


def plain_ductilities(oscillator, ground_m_s2, dt_s):
    return np.array(
        [spring.ductility for spring in respond(oscillator, ground_m_s2.tolist(), dt_s)]
    )


def test_steps_are_whole_substeps_of_at_most_a_fortieth_of_the_period():
    ground, dt_s = ground_steps(channel_of([2, 4], dt_s=0.02), period_s=0.4)
    assert (ground.tolist(), dt_s) == ([1, 2, 3, 4], 0.01)
    assert ground_steps(channel_of([2, 4], dt_s=0.02), period_s=0.39)[1] == 0.02 / 3


def test_uncracked_the_plain_solver_is_a_linear_oscillator():
    oscillator = Oscillator(2, 3, 3)
    ground, dt_s = ground_steps(burst(), 2)
    yield_m = oscillator.yield_acceleration_m_s2 / oscillator.yield_frequency_rad_s**2
    exact = elastic_displacement_m(ground, dt_s, 2, damping=0.05 * 0.3**0.5) / yield_m
    tolerance = 0.005 * np.abs(exact).max()
    assert plain_ductilities(oscillator, ground, dt_s) == pytest.approx(exact, abs=tolerance)


@pytest.mark.parametrize(("period_s", "ultimate"), [(0.1, 2), (0.25, 3), (0.4, 5), (1.5, 20)])
def test_every_lane_agrees_with_the_plain_solver(period_s, ultimate):
    channel, oscillator = burst(seed=ultimate), Oscillator(period_s, 0.2, ultimate)
    search = Search(channel, oscillator)
    factors = search.collapse_factor(0) * np.linspace(0.2, 0.98, WIDTH) * np.resize([1, -1], WIDTH)
    states = search.shaker.shake(at_rest(), factors * search.shaker.intensity_as_recorded)
    ground, dt_s = ground_steps(channel, period_s)
    plain = [np.abs(plain_ductilities(oscillator, ground * f, dt_s)).max() for f in factors]
    assert peak_ductility(states) == pytest.approx(np.maximum(plain, 0.1), rel=0.003)


@pytest.mark.parametrize("damaged_to", [0.6, 2, 4.2])
def test_the_whole_sequence_agrees_with_the_plain_solver(damaged_to):
    channel, oscillator = burst(), Oscillator(0.3, 0.2, 5)
    history = response_history(record_of(channel), oscillator, damaged_to=damaged_to, scale=0.7)
    ground, dt_s = ground_steps(channel, 0.3)
    aftershock = ground * (-0.7 if history.reversed else 0.7)
    rest = np.zeros(round(REST_S / dt_s))
    sequence = np.concatenate([ground * history.mainshock_scale, rest, aftershock])
    plain = plain_ductilities(oscillator, sequence, dt_s)
    assert history.ductility[1:] == pytest.approx(plain, abs=0.01)


def test_the_kernel_s_forces_are_those_of_the_plain_rules():
    oscillator = Oscillator(0.3, 0.2, 5)
    history = response_history(record_of(burst()), oscillator, damaged_to=4.5)
    spring, forces = Spring(), []
    for ductility in history.ductility:
        spring = move(oscillator, spring, ductility)
        forces.append(spring.force)
    assert history.force == pytest.approx(forces, abs=1e-4)


def test_a_collapsed_lane_does_not_disturb_its_neighbours():
    shaker = Shaker(burst(), Oscillator(0.3, 0.3, 3))
    alone = shaker.shake(at_rest(), 0.8)
    mixed = shaker.shake(at_rest(), np.resize([0.8, 1e5], WIDTH))
    assert (mixed[:, ::2] == alone[:, ::2]).all()
    assert (peak_ductility(mixed)[1::2] >= 3).all()


def test_a_long_silence_never_reaches_the_subnormal_numbers():
    shaker = Shaker(channel_of(np.pad([1.0], (0, 20_000))), Oscillator(0.1, 0.3, 3))
    sizes = np.abs(shaker.trace(at_rest(), 0.1, shaker.loads)[1])
    assert sizes[sizes > 0].min() > np.finfo(np.float32).tiny


def test_a_run_allocates_nothing_that_grows_with_the_record():
    shaker = Shaker(burst(seconds=1_000), Oscillator(0.3, 0.3, 3))
    shaker.shake(at_rest(), 0.5)
    tracemalloc.start()
    shaker.shake(at_rest(), 0.5)
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak_bytes < len(shaker.loads)
