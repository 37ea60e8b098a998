import pytest
from playwright.sync_api import expect

from tests.browser.form.actions import choose, field, go_to, press
from tests.scoring.builders import REINFORCEMENT, columns, p25_building, walls
from tests.support.browser import TABLET, serious_accessibility_faults

SURVEY = p25_building(
    columns(8, "0", reinforcement=REINFORCEMENT),
    columns(1, "III", signs=["cover_crushed"]),
    walls(1, None),
    structure="rc",
    hazards={"falling": "moderate", "ground": "severe"},
    p25={"pounding": {"type": "unequal"}},
    aftershock={"scale": 0.5},
)
TOO_SMALL = """() => [...document.querySelectorAll("button, input, textarea, summary")]
    .filter((control) => control.checkVisibility())
    .filter(({ offsetWidth, offsetHeight }) => Math.min(offsetWidth, offsetHeight) < 48)
    .map((control) => control.outerHTML.slice(0, 120))"""
UNFOLD = """() => [...document.querySelectorAll("details")]
    .slice(0, 4)
    .forEach((fold) => (fold.open = true))"""


@pytest.mark.parametrize(
    "size",
    [
        {"width": 320, "height": 640},
        {"width": 360, "height": 740},
        TABLET,
        {"width": 1280, "height": 800},
    ],
    ids=["small phone", "phone", "upright", "on its side"],
)
def test_every_step_suits_gloves_and_screen_readers(bench, size):
    page = bench.correct(SURVEY)
    page.set_viewport_size(size)
    press(page, "Explain the answers")
    for step in ("rapid", "members", "p25", "detailed", "tag"):
        go_to(page, step)
        page.evaluate(UNFOLD)
        if step == "members":
            page.locator(".described summary").click()
        if step == "tag":
            choose(page, "posted_tag", "yellow")
            page.evaluate("scrollTo(0, 0)")
        assert page.evaluate(TOO_SMALL) == [], step
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], step
        if size == TABLET:
            assert serious_accessibility_faults(page) == [], step


@pytest.mark.parametrize("size", [{"width": 320, "height": 640}, TABLET], ids=["phone", "tablet"])
def test_so_does_the_form_for_other_structures(bench, size):
    page = bench.correct(SURVEY | {"structure": "other", "hazards": {"buckling": "moderate"}})
    page.set_viewport_size(size)
    choose(page, "survey", "structure", "timber")
    for step in ("rapid", "members"):
        go_to(page, step)
        assert page.evaluate(TOO_SMALL) == [], step
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"], step
        if size == TABLET:
            assert serious_accessibility_faults(page) == [], step


def test_labels_and_findings_are_translated(bench):
    catalogue = {
        "Settlement": "Oturma",
        "Tilt and settlement, if measured": "Eğim ve oturma",
        "A green tag needs an answer for: {items}.": "Yeşil için gerekli: {items}.",
        "Collapse": "Göçme",
    }
    script = "async (words) => (await import('/static/shared/i18n.js')).setCatalogue(words)"
    bench.page.evaluate(script, catalogue)
    page = bench.correct({"structure": "rc", "hazards": {"settlement_m": 0.1}})
    expect(page.locator("summary").first).to_have_text("Eğim ve oturma")
    expect(field(page, "survey", "hazards", "settlement_m")).to_have_accessible_name("Oturma (m)")
    go_to(page, "tag")
    expect(page.locator(".tag-summary")).to_contain_text("Yeşil için gerekli: Göçme, Leaning")
