import numpy as np
import pytest

from response_sim import Oscillator, SimulationError, response_history
from response_sim.thinning import thin_path, thin_series
from tests.response_sim.motions import burst, record_of

BUILDING = Oscillator(0.4, 0.3, 3)
RECORD = record_of(burst())


def test_the_mainshock_does_the_damage_and_a_rest_follows():
    history = response_history(RECORD, BUILDING, damaged_to=2, scale=0.1)
    assert history.aftershock_start_s == pytest.approx(6 + 5)
    assert history.time_s[-1] == pytest.approx(6 + 5 + 6)
    assert np.abs(history.ductility).max() == pytest.approx(2, rel=0.005)
    assert not history.collapsed


def test_an_undamaged_building_has_no_mainshock():
    history = response_history(RECORD, BUILDING, scale=0.1)
    assert (history.mainshock_scale, history.aftershock_start_s) == (0, 0)


@pytest.mark.parametrize(("damaged_to", "scale"), [(2, 10), (3, 0.1), (0, 1e12)])
def test_the_history_ends_at_collapse(damaged_to, scale):
    history = response_history(RECORD, BUILDING, damaged_to=damaged_to, scale=scale)
    assert history.collapsed
    assert np.abs(history.ductility[:-1]).max() < 3 <= abs(history.ductility[-1])
    assert np.isfinite([history.ductility, history.force]).all()


def test_a_bad_scale_is_refused():
    with pytest.raises(SimulationError, match="scale must be"):
        response_history(RECORD, BUILDING, scale=float("nan"))


@pytest.mark.parametrize("length", [1, 2, 100, 101, 5_000])
def test_thinning_keeps_the_ends_and_the_extremes(length):
    x, y = np.random.default_rng(length).normal(size=(2, length)).cumsum(axis=1)
    for kept in (thin_series(x, 100), thin_path(x, y, 100, split_at=40)):
        assert len(kept) <= 100
        assert (np.diff(kept) > 0).all()
        assert {0, length - 1, x.argmin(), x.argmax()} <= set(kept)


def test_thinning_a_path_keeps_its_corners():
    along = np.linspace(0, 4, 401)
    x, y = (np.interp(along, range(5), at) for at in ([0, 9, 5, 6, 1], [0, 1, 2, 3, 4]))
    assert {0, 100, 200, 300, 400} <= set(thin_path(x, y, 12))
