"""The field app's main path in the two engines that the other tests leave out."""

from base64 import b64decode
from contextlib import closing
from io import BytesIO

import pytest
from PIL import ExifTags, Image
from pypdf import PdfReader
from selenium.common.exceptions import (
    ElementClickInterceptedException,
    ElementNotInteractableException,
    JavascriptException,
    NoSuchElementException,
    StaleElementReferenceException,
)
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from scoring.survey.hazards import REQUIRED_HAZARDS
from tests.browser.engines import launch
from tests.browser.field.link import Link
from tests.browser.field.tablet import INSPECTOR, register
from tests.support.town import PASSWORD, run_jobs

NOT_YET = (
    ElementClickInterceptedException,
    ElementNotInteractableException,
    JavascriptException,
    NoSuchElementException,
    StaleElementReferenceException,
)
NOTE_FAULTS = """window.faults = [];
addEventListener("error", (event) => faults.push(event.message));
addEventListener("unhandledrejection", (event) => faults.push(String(event.reason)));
addEventListener("securitypolicyviolation", (event) => faults.push(event.violatedDirective));
window.print = () => document.body.setAttribute("data-printed", "");"""
APPLY_PRINT_RULES = """const apply = (sheet) => [...sheet.cssRules].forEach((rule) => {
  if (rule.styleSheet) apply(rule.styleSheet);
  else if (rule.media?.mediaText === "print") rule.media.mediaText = "all";
});
[...document.styleSheets].forEach(apply);"""
LETTER_HEIGHT_PX = (279 - 2 * 10) * 96 / 25.4


class Tablet:
    """Each step waits until it can be taken, however slow the machine."""

    def __init__(self, driver):
        self.driver, self.run = driver, driver.execute_script

    def until(self, step, what):
        wait = WebDriverWait(self.driver, launch.PATIENCE_S, 0.05, NOT_YET)
        return wait.until(lambda _driver: step(), f"gave up waiting for {what}")

    def find(self, selector):
        return self.until(lambda: self.driver.find_element(By.CSS_SELECTOR, selector), selector)

    def tap(self, selector):
        def step():
            element = self.driver.find_element(By.CSS_SELECTOR, selector)
            centre = "arguments[0].scrollIntoView({block: 'center', behavior: 'instant'});"
            if self.run(f"{centre} return !document.querySelector('.tap-guard')", element):
                element.click()
                return True
            return False

        self.until(step, selector)

    def show(self, screen):
        self.tap(f".app-bar [data-screen={screen}]")
        self.find(f"main[data-screen={screen}]")

    def style(self, selector, name, part=None):
        script = "return getComputedStyle(arguments[0], arguments[2])[arguments[1]]"
        return self.run(script, self.find(selector), name, part)

    def reload(self):
        assert self.run("return faults") == []
        # Firefox's own command is a forced reload, which passes the service worker by.
        self.run("setTimeout(() => location.reload())")
        self.until(lambda: self.run("return !window.faults && !!window.app?.firstChild"), "the app")
        self.run(NOTE_FAULTS)


@pytest.fixture
def link(site):
    with closing(Link(site)) as link:
        yield link


@pytest.fixture(params=["webkit", "firefox"])
def browser(request, link, tmp_path):
    """Under this name the tests are not repeated on the other database."""
    with closing(Link(link.url)) as dead_end:
        dead_end.cut()
        with getattr(launch, request.param)(tmp_path, dead_end.server_port) as driver:
            yield driver


def photo_taken_upright(path):
    """As a camera stores it: on its side, with a note that says so."""
    notes = Image.Exif()
    notes[ExifTags.Base.Orientation] = 6
    Image.new("RGB", (2000, 1000), "teal").save(path, exif=notes)
    return str(path)


def test_an_inspection_made_offline_survives_a_reload_and_is_sent_and_printed(
    browser, link, town, tmp_path
):
    [house] = register(town, "Bakery", assignee=town.user("inspector"))
    tablet = Tablet(browser)
    browser.get(f"{link.url}/accounts/login/?next=/field/")
    tablet.find("[name=username]").send_keys(INSPECTOR)
    tablet.find("[name=password]").send_keys(PASSWORD)
    tablet.tap("main button[type=submit]")
    tablet.find(".building-row")
    tablet.run(NOTE_FAULTS)
    tablet.show("device")
    tablet.find("[data-check=app][data-ok=true]")
    tablet.find("[data-check=buildings][data-ok=true]")
    assert not tablet.run("return document.querySelector('.old-browser')")

    link.cut()
    tablet.show("list")
    tablet.tap(".building-row button")
    tablet.tap("#field-survey-structure input[value=rc]")
    for name, level in (dict.fromkeys(REQUIRED_HAZARDS, "none") | {"leaning": "severe"}).items():
        tablet.tap(f"#field-survey-hazards-{name} input[value={level}]")
    tablet.find(".photos input[capture]").send_keys(photo_taken_upright(tmp_path / "camera.jpg"))
    tablet.find(".photo-list img")
    tablet.find("main[data-saving=false]")

    tablet.reload()
    tablet.find("#field-survey-hazards-leaning input[value=severe]:checked")
    thumbnail = tablet.find(".photo-list img")
    tablet.until(lambda: tablet.run("return arguments[0].naturalWidth", thumbnail), "the photo")
    tablet.tap(".steps [data-step=members]")
    cell = '.tally-row:not(.legend) [data-cell="II"]'
    tablet.tap(cell)
    tablet.find(f"{cell}.counted")
    assert tablet.style(cell, "webkitUserSelect") == "none"
    tablet.tap(".steps [data-step=tag]")
    tablet.tap(".inspection-form .save")
    tablet.find("[data-banner=saved]")

    tablet.reload()
    tablet.show("outbox")
    tablet.find(".unsent .record")
    assert not house.inspections.exists()
    link.mend()
    tablet.tap(".title .primary")
    tablet.find(".outbox-summary.success")
    tablet.find(".link[data-syncing=false]")
    run_jobs()
    house.refresh_from_db()
    assert (house.tag, house.posted_tag) == ("red", "red")
    [photo] = house.inspections.get().photos.all()
    assert (photo.width_px, photo.height_px) == (800, 1600)

    tablet.tap(".sent .record-name")
    tablet.tap("main a[href*=placard]")
    tablet.find(".placard-red")
    tablet.tap(".title .primary")
    tablet.find("body[data-printed]")
    assert tablet.style(".placard .may-not", "content", "::before") == '"✕"'
    # WebKit's driver cannot print, so there the rules for paper are applied to the screen.
    if browser.name == "firefox":
        [sheet] = PdfReader(BytesIO(b64decode(browser.print_page()))).pages
        text = sheet.extract_text()
    else:
        tablet.run(APPLY_PRINT_RULES)
        assert tablet.run("return document.body.offsetHeight") <= LETTER_HEIGHT_PX
        text = tablet.run("return document.body.innerText")
    text = " ".join(text.lower().split())
    assert "do not enter" in text and "bakery" in text and "outbox" not in text
    assert tablet.run("return faults") == []
