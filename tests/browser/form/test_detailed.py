import pytest
from playwright.sync_api import expect

from tests.browser.form.actions import (
    answer_rapid,
    choose,
    count,
    field,
    fill,
    go_to,
    press,
    save,
)
from tests.scoring.builders import REINFORCEMENT, columns, p25_building

SECTION = {"size_x_mm": 400, "size_y_mm": 600, "reinforcement": REINFORCEMENT}


@pytest.fixture
def typed(bench):
    page = bench.open()
    answer_rapid(page)
    go_to(page, "members")
    count(page, 0, "II", 6)
    go_to(page, "detailed")
    press(page, "Define a column type")
    fill(page, ("column_types", 0), SECTION)
    choose(page, "storeys", 0, "rows", 0, "column_type", 1)
    return page


def test_the_section_is_drawn_to_scale(typed):
    outline = typed.locator(".section-drawing .concrete").evaluate(
        "r => r.getBBox().width / r.getBBox().height"
    )
    assert outline == pytest.approx(400 / 600)
    expect(typed.locator(".section-drawing circle")).to_have_count(8)
    fill(typed, ("column_types", 0, "reinforcement"), {"bars_along_y": 5})
    expect(typed.locator(".section-drawing circle")).to_have_count(12)


def test_a_type_is_defined_once_and_used_on_any_storey(bench, typed):
    field(typed, "survey", "storey_count").fill("2")
    press(typed, "Copy members and sizes")
    fill(typed, ("storeys", 1, "rows", 0, "member", "reinforcement"), {"axial_load_kn": 120})
    fill(typed, ("column_types", 0, "reinforcement"), {"cover_mm": 25})
    steel = REINFORCEMENT | {"cover_mm": 25}
    ground, above = (storey["members"] for storey in bench.survey["storeys"])
    assert ground == [columns(6, "II", **SECTION | {"reinforcement": steel})]
    assert above[0]["reinforcement"] == steel | {"axial_load_kn": 120}

    press(typed, "Remove this type")
    press(typed, "Yes")
    assert bench.survey["storeys"][1]["members"] == [{"kind": "column", "count": 6}]


@pytest.mark.parametrize("loads_kn", [(300, 120), (None, 120), (300, None)])
def test_a_correction_keeps_one_type_whose_load_varies_by_storey(bench, loads_kn):
    bare = {key: value for key, value in REINFORCEMENT.items() if key != "axial_load_kn"}
    steels = [bare | ({"axial_load_kn": load} if load else {}) for load in loads_kn]
    steels[1] = dict(reversed(steels[1].items()))
    storeys = [
        {"level": level, "members": [columns(6, "II", **SECTION | {"reinforcement": steel})]}
        for level, steel in enumerate(steels, start=1)
    ]
    bench.correct({"structure": "rc", "storeys": storeys})
    assert len(bench.draft["column_types"]) == 1
    assert bench.survey["storeys"] == storeys


def test_it_says_what_the_pushover_still_needs_and_leads_there(typed):
    status = typed.locator("#pushover-status")
    # The storeys, the plan's two sides, the site's two accelerations, the storey's height.
    for answer in ("1", "12", "8", "0,8", "0,4", "3"):
        expect(status).to_contain_text("still needs")
        press(status, "Go there")
        typed.keyboard.type(answer)
    expect(status).to_contain_text("The pushover has all it needs")


def test_the_derived_mode_reaches_r(typed):
    expect(typed.locator(".modes")).to_contain_text("along x: Flexure.")
    go_to(typed, "tag")
    expect(typed.locator(".figures")).to_contain_text("75 %")


def test_an_impossible_section_says_why_at_once_and_is_not_saved(bench, typed):
    fill(typed, ("column_types", 0, "reinforcement"), {"bars_along_x": 30})
    why = "30 bars of 16 mm do not fit in the 320 mm inside the ties."
    expect(typed.locator("figcaption")).to_contain_text(why)
    save(typed)
    assert bench.saved is None
    expect(field(typed, "column_types", 0, "reinforcement", "bars_along_x")).to_be_focused()


def test_an_aftershock_needs_a_scale_or_a_peak_but_not_both(bench):
    page = bench.open()
    answer_rapid(page)
    go_to(page, "detailed")
    field(page, "survey", "aftershock").check()
    save(page)
    expect(field(page, "survey", "aftershock", "scale")).to_be_focused()
    fill(page, ("survey", "aftershock"), {"record": "station-7", "scale": 1, "pga_g": "0,3"})
    expect(page.get_by_text("not both")).to_be_visible()
    fill(page, ("survey", "aftershock"), {"scale": ""})
    save(page)
    assert bench.saved["document"]["survey"]["aftershock"] == {"record": "station-7", "pga_g": 0.3}


def test_a_weak_point_without_its_details_is_kept_and_named(bench):
    page = bench.correct(p25_building(structure="rc"))
    go_to(page, "p25")
    choose(page, "survey", "p25", "overhang", "there")
    save(page)
    expect(page.get_by_text("It still needs: Facades with an overhang")).to_be_visible()
    assert bench.saved["document"]["survey"]["p25"]["overhang"] == {}


def test_p25_says_what_it_still_needs_and_leads_there(bench):
    survey = p25_building(structure="rc", storey_count=2, height_m=6, p25={"soil": None})
    page = bench.correct(survey)
    go_to(page, "p25")
    status = page.locator("#p25-status")
    expect(status).to_contain_text("It still needs: Soil class.")
    expect(status).to_contain_text("the columns, walls and infill of storey 2")
    press(status, "Go there")
    page.keyboard.press("Space")
    press(status, "Go there")
    page.keyboard.type("3")
    press(status, "Go there")
    press(page, "Copy members and sizes")
    go_to(page, "p25")
    expect(status).to_contain_text("Provisional score")
    assert bench.survey["p25"]["soil"] == "Z1"
