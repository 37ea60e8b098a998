"""Gloves and sunlight: every screen around the form, at every size."""

from playwright.sync_api import expect

from inspections.models.devices import Device
from tests.browser.field import tablet
from tests.browser.form.actions import answer_rapid
from tests.support.browser import PHONE, TABLET, serious_accessibility_faults
from tests.support.documents import inspection

SIZES = [PHONE, {"width": 844, "height": 390}, {"width": 1280, "height": 800}, TABLET]
SMALL_TARGETS = """() =>
    [...document.querySelectorAll("a, button, input, select, summary, [role=button]")]
    .filter((element) => element.checkVisibility())
    .map((element) => element.closest("label") ?? element)
    .map((target) => [target.outerHTML.slice(0, 120), target.getBoundingClientRect()])
    .filter(([, box]) => Math.min(box.width, box.height) < 47.9)
    .map(([html]) => html)"""


def check(page):
    for size in SIZES:
        page.set_viewport_size(size)
        assert page.evaluate(SMALL_TARGETS) == [], size
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
    assert serious_accessibility_faults(page) == []


def test_targets_are_48_px_nothing_overflows_and_axe_finds_nothing(page, link, town):
    names = ["Cumhuriyet Mahallesi Atatürk İlköğretim Okulu, spor salonu ve yemekhanesi", "Mill"]
    bakery, *_others = tablet.register(
        town,
        "Bakery",
        *names,
        address="12 Mill Lane",
        use="school",
        assignee=town.user("inspector"),
    )
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation(tablet.CENTRE)
    page.goto(f"{link.url}/field/")
    expect(page.get_by_role("link", name="Sign in")).to_be_visible()
    check(page)

    tablet.open_app(page, link.url)
    tablet.inspect(page, "Bakery", falling="moderate")
    town.send(inspection("red", building=bakery.uuid, notes="The gable fell."))
    tablet.hear_verdict(page)
    tablet.wait_until_stored(page)
    Device.objects.all().delete()
    tablet.start(page, "Mill")
    page.get_by_text("Photos of the building").click()
    tablet.attach(page)
    answer_rapid(page)
    check(page)
    tablet.finish(page)
    check(page)

    for screen in ("outbox", "device", "map", "list"):
        tablet.show(page, screen)
        if screen == "map":
            expect(page.locator(".pin-red")).to_be_visible()
        check(page)
    page.get_by_role("link", name="Add a building").click()
    page.fill("[name=name]", "Bakery")
    expect(page.locator(".duplicates")).to_be_visible()
    check(page)
    tablet.open_building(page, "Bakery")
    expect(page.locator(".alert")).to_be_visible()
    check(page)
    page.get_by_role("link", name="Print the red placard").click()
    expect(page.locator(".placard")).to_be_visible()
    check(page)
