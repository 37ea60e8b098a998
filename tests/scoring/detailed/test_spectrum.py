import pytest
from pytest import approx

from scoring.detailed import spectrum


@pytest.mark.parametrize(
    ("period_s", "ap_g"),
    [
        (0, 0.5),
        (0.05, 0.5 / 1.5),  # 1 + (2.5/1.25 − 1)·0.05/0.1
        (0.1, 0.25),
        (0.1 + 1e-9, 0.25),
        (0.5, 0.25),
        (0.8, 0.4),  # 1.25·0.8/(2.5·0.5)·0.5
    ],
)
def test_eq_11_and_that_its_branches_meet(period_s, ap_g):
    assert spectrum.ground_acceleration_g(0.5, period_s, 0.5, 1.25) == approx(ap_g)


@pytest.mark.parametrize(
    ("damping", "factors"),
    [
        (0.01, (0.8, 0.8)),
        (0.05, (1, 1)),
        (0.075, (1.165, 1.125)),
        (0.2, (1.6, 1.5)),
        (0.35, (1.83, 1.665)),
        (0.9, (1.93, 1.75)),
    ],
)
def test_damping_factors(damping, factors):
    assert spectrum.damping_factors(damping) == approx(factors)


@pytest.mark.parametrize(("area", "damping"), [(400, 0.05), (500, 0.05), (750, 0.155042)])
def test_damping_is_never_under_the_viscous(area, damping):
    assert spectrum.equivalent_damping(area, 100, 10, 0.33) == approx(damping, rel=1e-5)


def test_spectral_point():
    # Σwu = 50 000 and Σwu² = 1 100 000.
    assert spectrum.spectral_point(1000, [2000, 1000], [10, 30]) == approx((22, 0.44))
