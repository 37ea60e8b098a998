"""The form for masonry, timber and steel, and what a change of structure does to its answers."""

import pytest
from playwright.sync_api import expect

from scoring import assess, parse_survey
from scoring.damage import damage_class
from tests.browser.form.actions import (
    answer_rapid,
    cell,
    choose,
    field,
    fill,
    go_to,
    press,
    save,
    unfold,
)
from tests.scoring.builders import NO_HAZARDS, building, columns, p25_building, walls

OWN_HAZARDS = {
    "masonry": ["connections", "out_of_plane", "foundation_shift"],
    "timber": ["connections", "out_of_plane", "racking", "foundation_shift"],
    "steel": ["connections", "racking", "foundation_shift", "buckling"],
    "other": ["connections", "out_of_plane", "racking", "foundation_shift", "buckling"],
}
ROW = ("storeys", 0, "rows", 0)


def steps(page):
    return page.locator(".steps button").evaluate_all("all => all.map((b) => b.dataset.step)")


def test_a_sound_building_takes_ten_taps_with_all_its_own_hazards_answered(bench):
    bench.page.evaluate("addEventListener('pointerdown', () => (taps += 1))")
    for structure, own in OWN_HAZARDS.items():
        page = bench.open()
        page.evaluate("window.taps = 0")
        answer_rapid(page, structure)
        assert steps(page) == ["rapid", "members", "tag"]
        expect(page.locator(".own-hazards .diagram")).to_have_count(len(own))
        expect(page.locator(".grades .diagram:visible")).to_have_count(6)
        press(page, "None of these")
        press(page, "See the tag")
        press(page, "I posted the green placard")

        assert page.evaluate("taps") == 10
        hazards = NO_HAZARDS | dict.fromkeys(own, "none")
        assert bench.saved["document"]["survey"] == {"structure": structure, "hazards": hazards}


def test_blank_hazards_are_pointed_out_and_none_of_the_rest_overwrites_nothing(bench):
    page = bench.open()
    answer_rapid(page, "masonry", out_of_plane="moderate")
    go_to(page, "tag")
    press(
        page.locator("li", has_text="structure: Connections, Shift on the foundation"), "Go there"
    )
    press(page, "None of the rest")
    own = {"connections": "none", "out_of_plane": "moderate", "foundation_shift": "none"}
    assert bench.survey["hazards"] == NO_HAZARDS | own


def test_a_hazard_and_a_grade_stay_in_sight_when_the_structure_changes(bench):
    page = bench.open()
    answer_rapid(page, "steel", buckling="severe")
    choose(page, "survey", "damage_grade", 3)
    choose(page, "survey", "structure", "rc")
    expect(page.locator(".own-hazards .question")).to_have_count(1)
    expect(field(page, "survey", "hazards", "buckling")).to_contain_text("it still counts")
    expect(page.locator(".grades .option.gives-yellow:has(:checked)")).to_be_visible()
    expect(page.locator(".steps .tag")).to_have_text("Red")

    press(page, "Clear the answer: Buckling")
    save(page)
    survey = bench.saved["document"]["survey"]
    assert survey == {"structure": "rc", "hazards": NO_HAZARDS, "damage_grade": 3}
    assert bench.saved["result"]["tag"] == assess(parse_survey(survey))["tag"] == "yellow"


def test_concretes_answers_stay_in_sight_in_masonry(bench):
    member = columns(4, "I", signs=["bars_exposed"], failure_mode="flexure")
    page = bench.correct(building(member, structure="rc", p25={"soil": "Z3"}))
    before = bench.survey
    choose(page, "survey", "structure", "masonry")
    assert bench.survey == before | {"structure": "masonry"}
    assert steps(page) == ["rapid", "members", "p25", "tag"]
    go_to(page, "p25")
    expect(page.get_by_text("kept, but not scored")).to_be_visible()

    go_to(page, "tag")
    press(page.locator(".recheck"), "Go there")
    press(page, "I checked them")
    expect(page.locator(".recheck")).to_have_count(0)
    unfold(page, "Details")
    expect(field(page, *ROW, "member", "failure_mode")).to_contain_text("kept, but not scored")
    expect(field(page, *ROW, "member", "size_x_mm")).to_have_count(0)
    signs = field(page, *ROW, "described", 0, "signs")
    expect(signs).to_contain_text("it still counts")
    expect(signs.locator(".option")).to_have_text(
        ["Bars exposed", "Core crushed", "Member shortened"]
    )


def test_masonry_lists_walls_and_takes_other_members_on_request(bench):
    page = bench.open()
    answer_rapid(page, "masonry")
    press(page, "Next: Members")
    expect(page.locator(".row-name b")).to_have_text([f"Bearing walls along {a}" for a in "xy"])
    cell(page, 1, "IV").tap()
    expect(page.locator(".cell-bar")).to_contain_text("over 15 and up to 25 mm")
    press(page.locator(".add-row"), "Column")
    go_to(page, "rapid")
    go_to(page, "members")
    cell(page, 2, "0").tap()
    assert bench.survey["storeys"][0]["members"] == [walls(1, "IV", "y"), columns(1, "0")]


@pytest.mark.parametrize(
    ("structure", "kind", "cracks", "damage"),
    [
        ("masonry", "wall", {"flexural_mm": 3}, "II"),
        ("masonry", "wall", {"shear_mm": 3}, "III"),
        ("steel", "wall", {"flexural_mm": 0.1}, "III"),
        ("steel", "infill", {"shear_mm": 3}, "II"),
    ],
)
def test_the_grid_classes_a_crack_as_the_server_does(bench, structure, kind, cracks, damage):
    survey = building({"kind": kind, "direction": "x", "cracks": cracks}, structure=structure)
    page = bench.correct(survey)
    go_to(page, "members")
    expect(cell(page, 0, damage)).to_contain_text("+1")
    assert damage_class(parse_survey(survey).storeys[0].members[0], structure) == damage


def test_the_size_is_asked_and_led_to_where_there_is_no_p25_step(bench):
    page = bench.open()
    answer_rapid(page, "timber")
    go_to(page, "members")
    unfold(page, "Size of the building")
    fill(page, ("survey",), {"storey_count": "two"})
    save(page)
    expect(field(page, "survey", "storey_count")).to_be_focused()
    assert steps(page) == ["rapid", "members", "tag"]


def test_a_masonry_draft_of_the_first_release_opens_on_a_step_that_is_now_hidden(bench):
    row = {"member": {"kind": "beam"}, "counts": {"II": 1}, "described": [], "expected": 3}
    draft = {
        "version": 1,
        "id": "i",
        "building": {},
        "supersedes": None,
        "inspected_at": "t",
        "step": "detailed",
        "level": 1,
        "column_types": [],
        "undo": [],
        "survey": {"structure": "masonry", "hazards": NO_HAZARDS},
        "storeys": [{"level": 1, "rows": [row]}],
    }
    page = bench.open(draft=draft)
    expect(page.locator("h2")).to_have_text("Detailed evaluation")
    go_to(page, "members")
    assert steps(page) == ["rapid", "members", "tag"]
    expect(cell(page, 0, "unseen")).to_contain_text("2")


def test_a_half_answered_p25_shows_as_a_bound(bench):
    short_columns = {"share": 0.2, "height_ratio": 0.5}  # which score 30
    survey = p25_building(structure="rc", p25={"soil": None, "short_columns": short_columns})
    page = bench.correct(survey)
    go_to(page, "tag")
    expect(page.locator(".figures")).to_contain_text("at most 30")
