import pytest

from scoring.damage import burland_class, crack_class, residual_drift
from tests.scoring.builders import building, codes, columns, result_of


@pytest.mark.parametrize(
    ("width_mm", "expected"),
    [
        (0, "0"), (0.01, "I"), (0.19, "I"), (0.2, "II"), (0.3 - 0.1, "II"), (0.99, "II"),
        (1, "III"), (2, "III"), (2.01, "IV"), (50, "IV"),
    ],
)  # fmt: skip
def test_a_crack_gives_its_class(width_mm, expected):
    assert crack_class(width_mm) == expected


@pytest.mark.parametrize(
    ("sign", "expected"),
    [
        ("cover_crushed", "III"), ("cover_spalled", "IV"), ("bars_exposed", "IV"),
        ("bars_buckled", "V"), ("bars_fractured", "V"), ("core_crushed", "V"), ("shortened", "V"),
    ],
)  # fmt: skip
def test_a_sign_gives_its_class(sign, expected):
    result = result_of(building(columns(1, None, signs=[sign])))
    assert result["members"][0]["damage"] == expected
    assert "class_differs" not in codes(result["warnings"])


@pytest.mark.parametrize(
    ("entered", "used", "r"), [("I", "III", 30), ("III", "III", 30), ("IV", "IV", 0)]
)
def test_the_worst_of_entry_and_cracks_counts_and_a_difference_is_noted(entered, used, r):
    result = result_of(building(columns(4, entered, cracks={"flexural_mm": 0.1, "shear_mm": 1.5})))
    assert result["members"][0]["damage"] == used
    assert result["r_index"]["value"] == pytest.approx(r)
    assert ("class_differs" in codes(result["warnings"])) == (entered != "III")


def test_cracks_that_were_not_measured_leave_a_member_unrated():
    result = result_of(building(columns(4, None, cracks={}, signs=[])))
    assert result["members"] == []
    assert result["r_index"] is None


def test_residual_drift_uses_the_smaller_side_and_changes_no_score():
    # 2·0.8/(0.8·400) + 4·0.5·0.70711/2000
    assert residual_drift(0.8, 0.5, 400, 2000) == pytest.approx(0.00570711)
    member = columns(
        4,
        "II",
        size_x_mm=600,
        size_y_mm=400,
        cracks={"flexural_mm": 0.8, "shear_mm": 0.5},
        reinforcement={"clear_height_mm": 2000},
    )
    result = result_of(building(member))
    assert result["members"][0]["residual_drift"] == pytest.approx(0.00570711)
    assert result["r_index"] == result_of(building(columns(4, "II")))["r_index"]


@pytest.mark.parametrize(
    ("width_mm", "expected"),
    [
        (0, "0"), (0.99, "I"), (1, "II"), (5, "II"), (5.01, "III"), (15, "III"), (15.1, "IV"),
        (25, "IV"), (25.1, "V"),
    ],
)  # fmt: skip
def test_burlands_scale(width_mm, expected):
    assert burland_class(width_mm) == expected


@pytest.mark.parametrize(
    ("structure", "kind", "cracks", "expected"),
    [
        ("masonry", "wall", {"flexural_mm": 3}, "II"),
        ("masonry", "wall", {"shear_mm": 2}, "II"),
        ("masonry", "wall", {"shear_mm": 2.1}, "III"),
        ("timber", "infill", {"shear_mm": 2.1}, "II"),
        ("steel", "beam", {"flexural_mm": 0.05}, "III"),
        ("steel", "beam", {"flexural_mm": 0}, "0"),
        ("steel", "infill", {"flexural_mm": 0.5}, "I"),
    ],
)
def test_cracks_outside_concrete(structure, kind, cracks, expected):
    member = {"kind": kind, "direction": "x", "cracks": cracks}
    assert result_of(building(member, structure=structure))["members"][0]["damage"] == expected
