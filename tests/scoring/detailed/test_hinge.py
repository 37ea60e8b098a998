"""Chiu's Eqs 12 to 17, Ito's factors and walls, by hand."""

import pytest
from pytest import approx

from scoring.detailed.hinge import (
    LOST,
    Hinge,
    chiu_factors,
    damaged_by_chiu,
    damaged_by_ito,
    ito_factors,
)
from tests.scoring.detailed.frames import column, scored, storey, wall

DUCTILE = Hinge(strength_kn=100, yield_mm=10, plateau_end_mm=60, collapse_mm=100)
BRITTLE = Hinge(strength_kn=100, yield_mm=10, plateau_end_mm=10, collapse_mm=40)


def corners(member, when="before", **changes):
    hinge = scored(storey(1, member, column()), **changes)["pushover"]["x"]["hinges"][0]
    return tuple(hinge[when].values())


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        # Flexure holds to the larger drift, 0.0476691·3000.
        ({}, (94.2925, 12.0911, 143.007, 143.007)),
        # Flexure-shear: Ky = 26.32, Δs = 0.030354·2000, Δa = 0.0476691·2000.
        ({"clear_height_mm": 2000}, (141.439, 5.37381, 60.7080, 95.3382)),
        # Shear has no plateau: Ky = 210.56, and Δa is held to 0.04·1000.
        ({"clear_height_mm": 1000}, (206.352, 0.980017, 0.980017, 40)),
    ],
)
def test_sound_column(changes, expected):
    assert corners(column(**changes)) == approx(expected, rel=1e-5)


def test_axial_failure_before_shear_failure_gives_a_sudden_loss():
    _, _, plateau_end_mm, collapse_mm = corners(column(axial_load_kn=1500, clear_height_mm=2500))
    assert collapse_mm == plateau_end_mm > 0.0191 * 2500  # Eq 6 gives 0.0191


@pytest.mark.parametrize(
    ("mode", "rank", "expected"),
    [
        ("flexure", 0, DUCTILE),
        ("flexure", 1, (100, 10, 57.25, 97.25)),  # 0.95·60 + (0.5 − 0.475)·10
        ("flexure", 2, (100, 12.5, 47.5, 87.5)),  # 0.75·60 + (0.625 − 0.375)·10
        ("flexure", 3, (100, 14.2857, 34.6429, 74.6429)),  # 0.5·60 + (0.71429 − 0.25)·10
        ("flexure", 4, (60, 12, 15.1667, 39.1667)),  # 60/6 + (0.6 − 1/12)·10, then 0.6·40 more
        ("flexure", 5, LOST),
        ("flexure_shear", 1, (100, 10, 57.25, 97.25)),
        ("flexure_shear", 2, (100, 12.5, 44.75, 84.75)),  # 0.7·60 + (0.625 − 0.35)·10
        ("flexure_shear", 3, (100, 14.2857, 29.1429, 69.1429)),  # 0.4·60 + (0.71429 − 0.2)·10
        ("flexure_shear", 4, (60, 12, 15.1667, 39.1667)),
        ("flexure_shear", 5, LOST),
    ],
)
def test_chiu(mode, rank, expected):
    assert damaged_by_chiu(DUCTILE, chiu_factors(mode, rank)) == approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("rank", "expected"),
    [
        (1, (100, 10, 10, 39.75)),  # Eq 16 gives 9.75
        (2, (100, 12.5, 12.5, 39.25)),  # 9.25
        (3, (100, 14.2857, 14.2857, 38.6429)),  # 8.6429
        (4, LOST),
    ],
)
def test_corners_are_raised_only_after_eq_17(rank, expected):
    assert damaged_by_chiu(BRITTLE, chiu_factors("shear", rank)) == approx(expected, rel=1e-5)


@pytest.mark.parametrize("rank", [1, 2, 3, 4])
def test_damaged_hinge_keeps_the_energy_of_eq_14_and_the_stiffness_of_eq_13(rank):
    eta = chiu_factors("flexure", rank)
    strength_kn, yield_mm, plateau_end_mm, _ = damaged_by_chiu(DUCTILE, eta)
    assert strength_kn * (plateau_end_mm - yield_mm / 2) / 5500 == approx(eta.energy)
    assert strength_kn / yield_mm == approx(10 * eta.stiffness)


@pytest.mark.parametrize(
    ("modes", "rank", "expected", "damping"),
    [
        (["flexure"], 1, DUCTILE, 0.95),
        (["flexure"], 2, (100, 10, 57, 95), 0.8),
        (["flexure"], 3, (100, 10, 51, 85), 0.75),
        (["flexure"], 4, (60, 6, 45, 75), 0.7),
        (["shear", "flexure_shear"], 1, DUCTILE, 0.9),
        (["shear", "flexure_shear"], 2, (100, 10, 51, 85), 0.7),
        (["shear", "flexure_shear"], 3, (100, 10, 45, 75), 0.6),
        (["shear", "flexure_shear"], 4, (40, 4, 42, 70), 0.5),
        (["flexure", "flexure_shear", "shear"], 5, LOST, 0),
    ],
)
def test_ito(modes, rank, expected, damping):
    for mode in modes:
        eta = ito_factors(mode, rank)
        assert (damaged_by_ito(DUCTILE, eta), eta.damping) == (approx(expected), damping)


def test_ito_never_ends_the_plateau_before_yield():
    assert damaged_by_ito(BRITTLE, ito_factors("shear", 3)) == approx((100, 10, 10, 30))


@pytest.mark.parametrize(
    ("changes", "strength_kn"),
    [
        ({}, 400),
        ({"boundary_columns": 1}, 800),
        ({"boundary_columns": 2}, 1200),
        ({"strength_kn": 555, "size_x_mm": None}, 555),
    ],
)
def test_sound_wall(changes, strength_kn):
    assert corners(wall(**changes)) == approx((strength_kn, 14, 14, 35))


def test_a_wall_is_damaged_as_a_shear_column_whatever_its_mode():
    damaged = wall(damage="II", failure_mode="flexure")
    # Eq 16 gives (0.6 + 0.325)·14 = 12.95, and the fall adds 21.
    assert corners(damaged, "after") == approx((400, 17.5, 17.5, 33.95))
    by_ito = corners(damaged, "after", options={"hinge_table": "ito_2015"})
    assert by_ito == approx((400, 14, 14, 29.75))
