import pytest

from inspections.buildings.display.charts import curves
from inspections.buildings.display.sections import section_drawing
from inspections.lib.numbers import figure, score


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (1200, "1200"), (123456.7, "123457"), (0.000123456, "0.0001235"), (-2.50, "-2.5")],
)
def test_figures_have_no_exponent_or_trailing_zero(value, text):
    assert figure(value) == text


def test_a_score_under_a_limit_is_never_shown_as_reaching_it():
    assert [score(94.97), score(79.99999999999999), score(100)] == ["94.9", "80", "100"]


def test_curves_share_round_axes():
    chart = curves([[0, 0], [37, 900]], [[0, 0], [20, 500]], (37, 900), (20, 500))

    assert [tick.label for tick in chart.x_ticks] == ["0", "10", "20", "30", "40"]
    assert chart.y_ticks[-1].label == "1000"
    assert chart.after == "62.0,204.0 223.0,108.0"


def test_a_section_has_its_bars_inside_its_ties():
    steel = {"cover_mm": 40, "tie_diameter_mm": 10, "bar_diameter_mm": 20}
    steel |= {"bars_along_x": 2, "bars_along_y": 3, "tie_legs_x": 2, "tie_legs_y": 2}

    drawing = section_drawing({"size_x_mm": 300, "size_y_mm": 500, "reinforcement": steel})

    centres = {(float(x), float(y)) for x, y in drawing.bars}
    assert centres == {(x, y) for x in (-90, 90) for y in (-190, 0, 190)}
    assert drawing.ties == "M-105.0 -205.0H105.0V205.0H-105.0Z"
