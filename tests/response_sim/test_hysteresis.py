import numpy as np
import pytest

from response_sim import Oscillator, SimulationError
from response_sim.hysteresis import Spring, move

DUCTILE = Oscillator(0.3, 0.3, 5)


def after(*path):
    spring = Spring()
    for ductility in path:
        spring = move(DUCTILE, spring, ductility)
    return spring


@pytest.mark.parametrize(
    ("ductility", "force"),
    [(0.05, 1 / 6), (0.1, 1 / 3), (0.55, 2 / 3), (1, 1), (3, 16 / 15), (5, 0.8 * 16 / 15)],
)
def test_a_first_push_follows_the_backbone_on_either_side(ductility, force):
    assert after(ductility).force == pytest.approx(force)
    assert after(-ductility).force == pytest.approx(-force)


def test_before_yield_unloading_aims_at_the_other_cracking_point():
    assert after(0.55, 0.35).force == pytest.approx(2 / 3 - 0.2 * 1 / 0.65)


def test_after_yield_unloading_softens():
    assert after(2, 1.5).force == pytest.approx(31 / 30 - 0.5 * 1.212121 * 0.757858, abs=1e-6)


def test_a_partial_unloading_is_retraced():
    assert after(2, 1.5, 1.8).force == pytest.approx(after(2, 1.8).force)


def test_reloading_is_pinched_and_then_joins_the_secant():
    # Unloading from -2 crosses zero at -2 + 1.033333 / 0.918616.
    line_at_zero = 31 / 30 * 0.875119 / 2.875119
    assert after(2, -2, 0).force == pytest.approx(line_at_zero / 2**0.5, abs=1e-6)
    assert after(2, -2, 1.8).force == pytest.approx(31 / 30 * 0.9)


def test_strength_lost_on_one_side_is_lost_on_the_other():
    assert after(4, -2).force == pytest.approx(-0.96)


def test_the_classes_end_where_the_method_says():
    assert DUCTILE.class_ends == {"I": 1, "II": 2, "III": 3, "IV": 4}


@pytest.mark.parametrize("field", ["period_s", "yield_coefficient", "ultimate_ductility"])
@pytest.mark.parametrize("value", [0, -1, float("nan"), float("inf"), 10**400, "2", None, True])
def test_a_bad_value_is_refused_by_name(field, value):
    values = {"period_s": 0.3, "yield_coefficient": 0.3, "ultimate_ductility": 3, field: value}
    with pytest.raises(SimulationError, match=f"{field} must be a number from"):
        Oscillator(**values)


def test_the_reference_path(reference_data):
    spring = Spring()
    rows = np.loadtxt(reference_data / "cases/hysteresis.csv", delimiter=",", skiprows=1)
    for ductility, force in rows:
        spring = move(DUCTILE, spring, ductility)
        assert spring.force == pytest.approx(force, abs=1e-4)
