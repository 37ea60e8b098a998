import pytest

from scoring import SurveyError, parse_survey
from scoring.detailed.section import section_fault
from tests.scoring.builders import codes
from tests.scoring.detailed.frames import column, frame, scored, storey


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"bars_along_x": 16}, "bars_along_x", "16 bars of 20 mm do not fit in the 300 mm"),
        ({"size_y_mm": 130}, "bars_along_y", "2 bars of 20 mm do not fit in the 30 mm"),
        ({"cover_mm": 190}, "cover_mm", "no core in a side of 400 mm"),
        ({"tie_spacing_mm": 9}, "tie_spacing_mm", "cannot be 9 mm apart"),
        ({"size_y_mm": 200, "tie_legs_x": 13}, "tie_legs_x", "do not fit in the 120 mm"),
        # 0.85·25·(160 000 − 1256.6) + 400·1256.6
        ({"axial_load_kn": 3877}, "axial_load_kn", "squash load is 3876 kN"),
        ({"axial_load_kn": -503}, "axial_load_kn", "more than the 502.7 kN"),
    ],
)
def test_an_impossible_section_is_refused_by_field(changes, field, words):
    with pytest.raises(SurveyError) as refusal:
        parse_survey(frame(storey(1, column(**changes))))
    (problem,) = refusal.value.problems
    assert problem.path == f"storeys[0].members[0].reinforcement.{field}"
    assert words in problem.message


@pytest.mark.parametrize(
    "changes",
    [
        {"bars_along_x": 15},
        {"tie_spacing_mm": 10},
        {"axial_load_kn": 3875},
        {"axial_load_kn": -502},
    ],
)
def test_the_barely_possible_is_scored(changes):
    assert scored(storey(1, column(**changes)))["columns"][0]["x"]["strength_kn"] > 0


def test_a_partial_section_is_checked_as_far_as_it_goes():
    assert section_fault(None, None, {"axial_load_kn": 1e6, "cover_mm": None}) is None
    assert section_fault(300, None, {"bars_along_x": 20, "bar_diameter_mm": 16}).field == (
        "bars_along_x"
    )


def test_an_ordinary_frame_has_no_warning_of_scope():
    warnings = codes(scored(storey(1, column(count=10)), height_m=3.5)["warnings"])
    assert not {"unusual_column", "outside_low_rise_scope", "column_taller_than_storey"} & {
        *warnings
    }


def test_an_unusual_value_is_warned_of_once():
    odd = column(concrete_mpa=210)
    warnings = scored(storey(1, column(), odd, odd))["warnings"]
    assert [each["message"] for each in warnings if each["code"] == "unusual_column"] == [
        "Check row 2 of storey 1: the concrete's strength in MPa is 210, outside the usual 8 to "
        "60. Rows outside this range: 2."
    ]


def test_a_column_taller_than_its_storey_is_warned_of():
    assert "column_taller_than_storey" in codes(
        scored(storey(1, column(), height_m=2.9))["warnings"]
    )


@pytest.mark.parametrize(
    ("height_m", "storey_m", "warned"), [(14.9, 3.5, False), (15, 3.5, True), (None, 3.75, True)]
)
def test_fifteen_metres_is_outside_the_scope(height_m, storey_m, warned):
    storeys = [storey(level, column(), height_m=storey_m) for level in (1, 2, 3, 4)]
    result = scored(*storeys, height_m=height_m)
    assert ("outside_low_rise_scope" in codes(result["warnings"])) is warned
    assert result["pushover"]["retrofit"]
