from inspections.buildings.display.answers import hazard_answers
from inspections.review.comparison import Row
from scoring import parse_survey
from tests.inspections.buildings.pages import words
from tests.scoring.builders import building, columns, p25_building, walls
from tests.support.documents import inspection

HOUSE = building(
    walls(5, "0"),
    walls(1, None, label="Gable", cracks={"flexural_mm": 4}),
    structure="masonry",
    hazards={"out_of_plane": "moderate"},
    damage_grade=3,
)


def page_of(town, survey):
    return town.client().get(town.inspect(survey=survey).get_absolute_url())


def test_the_page_shows_masonrys_answers_and_its_own_crack_scale(town):
    page = page_of(town, HOUSE)
    seen = words(page, "seen")
    assert "Connections Not answered Walls bulging or parting Moderate" in seen
    assert "Damage grade, EMS-98 3: Heavy" in seen
    assert "Buckling" not in seen
    assert "Burland" in words(page, "members")
    assert "Wall Gable 1 Along x II " in words(page, "members")


def test_concrete_keeps_its_scale_and_shows_any_answer_that_was_given(town):
    page = page_of(town, HOUSE | {"structure": "rc", "damage_grade": 0})
    assert "Walls bulging or parting Moderate Damage grade, EMS-98 0: No" in words(page, "seen")
    assert "Connections" not in words(page, "seen")
    assert "Burland" not in words(page, "members")
    assert "Wall Gable 1 Along x IV " in words(page, "members")


def test_a_blank_is_no_disagreement():
    surveys = [parse_survey({"hazards": {"collapse": level}}) for level in (None, "none", "severe")]
    blank, none, severe = (hazard_answers(survey)[0] for survey in surveys)
    assert not Row("", [blank, severe]).differs
    assert Row("", [blank, none, severe]).differs


def test_the_comparison_has_the_grade_and_a_bound_on_p25(town):
    first = inspection(survey=HOUSE)
    concrete = p25_building(columns(8, "0"), p25={"soil": None}, damage_grade=1)
    town.send(first)
    town.send(inspection(building=first["building"], survey=concrete))
    url = f"{town.url}review/{first['building']['id']}/"
    compared = words(town.client("reviewer").get(url), "comparison")
    assert "≠ Damage grade, EMS-98 3: Heavy 1: Slight" in compared
    assert "at most " in compared
