import pytest
from playwright.sync_api import expect

from inspections.core.documents import InspectionDocument
from scoring import assess, parse_survey
from tests.browser.form.actions import answer_rapid, choose, field, go_to, press, save
from tests.scoring.builders import NO_HAZARDS
from tests.support.browser import TABLET


def test_a_sound_building_takes_nine_taps_and_no_typing(bench):
    page = bench.open()
    expect(page.locator(".hazards :checked")).to_have_count(0)
    page.evaluate("window.taps = 0; addEventListener('pointerdown', () => (taps += 1))")
    answer_rapid(page)
    press(page, "See the tag")
    expect(page.locator(".tag-summary")).to_contain_text("Provisional")
    press(page, "I posted the green placard")

    document = bench.saved["document"]
    assert page.evaluate("taps") == 9
    assert document["survey"] == {"structure": "rc", "hazards": NO_HAZARDS}
    assert InspectionDocument.model_validate(document).posted_tag == "green"


@pytest.mark.parametrize("size", [TABLET, {"width": 1280, "height": 800}])
def test_it_fits_one_screen_of_a_tablet(bench, size):
    page = bench.open()
    page.set_viewport_size(size)
    expect(page.get_by_role("button", name="See the tag")).to_be_in_viewport(ratio=1)


def test_the_structure_is_never_assumed(bench):
    page = bench.open()
    for name in NO_HAZARDS:
        choose(page, "survey", "hazards", name, "none")
    save(page)
    assert bench.saved is None
    expect(field(page, "survey", "structure")).to_contain_text("Choose the type of structure.")


def test_a_cleared_hazard_withholds_green_and_is_led_to(bench):
    page = bench.open()
    answer_rapid(page)
    press(page, "Clear the answer: Ground failure")
    go_to(page, "tag")
    expect(page.locator(".verdict")).to_contain_text("Not determined")
    press(page, "Go there")
    expect(field(page, "survey", "hazards", "ground").locator("input").first).to_be_focused()
    save(page)
    assert bench.saved["document"]["posted_tag"] is None


def test_a_double_tap_does_not_save(bench):
    page = bench.open()
    answer_rapid(page)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    page.get_by_role("button", name="See the tag").tap()
    page.locator(".save").tap(force=True)
    assert bench.saved is None


def post(page, placard, reason):
    go_to(page, "tag")
    choose(page, "posted_tag", placard)
    field(page, "posted_reason").fill(reason)
    press(page, "Save the inspection")


def test_a_stricter_placard_needs_a_reason_and_stands_on_the_server(bench):
    page = bench.open()
    answer_rapid(page)
    post(page, "red", "  ")
    assert bench.saved is None
    expect(field(page, "posted_reason")).to_be_focused()

    field(page, "restrictions").fill("Keep out of the marked area.")
    post(page, "red", "<b>The stairs</b> hang by their bars.")
    document, result = bench.saved.values()
    assert document["posted_reason"] == "<b>The stairs</b> hang by their bars."
    assert document["restrictions"] == "Keep out of the marked area."
    assert result["tag"] == assess(parse_survey(document["survey"]))["tag"] == "red"


def test_a_placard_put_right_leaves_no_judgement_behind(bench):
    page = bench.open()
    answer_rapid(page)
    post(page, "red", "The wrong door.")
    post(page, "green", "")
    assert "judgement" not in bench.saved["document"]["survey"]


@pytest.mark.parametrize(
    ("hazards", "placard", "warning"),
    [
        ({"leaning": "severe"}, "yellow", "milder than the computed tag"),
        ({"falling": "moderate"}, "none", "nobody at the door knows"),
    ],
)
def test_a_milder_placard_is_warned_of_and_changes_no_tag(bench, hazards, placard, warning):
    page = bench.open()
    answer_rapid(page, **hazards)
    post(page, placard, "We ran out.")
    expect(page.get_by_role("alert")).to_contain_text(warning)
    assert "judgement" not in bench.saved["document"]["survey"]


def test_a_green_placard_without_the_answers_is_warned_of(bench):
    page = bench.open()
    choose(page, "survey", "structure", "timber")
    post(page, "green", "It looks fine.")
    expect(page.get_by_role("alert")).to_contain_text("do not support a green placard")
    assert bench.saved["result"]["tag"] is None


def test_a_stricter_tag_that_stands_is_posted_without_becoming_a_judgement(bench):
    page = bench.open(standing="red")
    answer_rapid(page)
    go_to(page, "tag")
    expect(page.get_by_role("alert")).to_contain_text("its placard is not on the door")
    press(page, "I posted the red placard")
    assert bench.saved["document"]["posted_tag"] == "red"
    assert bench.saved["result"]["tag"] == "green"


def test_an_answer_takes_the_colour_of_the_tag_that_it_gives(bench):
    page = bench.open()
    for hazard, colours in {"collapse": (1, 0, 2), "falling": (1, 1, 1)}.items():
        answers = field(page, "survey", "hazards", hazard)
        for tag, count in zip(("green", "yellow", "red"), colours, strict=True):
            expect(answers.locator(f".gives-{tag}")).to_have_count(count)
