from playwright.sync_api import expect

from tests.inspections.buildings.pages import DAMAGED, FRAME
from tests.support.browser import DESKTOP, PHONE, TABLET, serious_accessibility_faults, sign_in
from tests.support.documents import inspection
from tests.support.town import run_jobs


def assert_usable(page, *sizes):
    page.evaluate("document.querySelectorAll('details').forEach((fold) => (fold.open = true))")
    for size in sizes or (DESKTOP, TABLET):
        page.set_viewport_size(size)
        assert page.evaluate("document.documentElement.scrollWidth") <= size["width"]
    assert serious_accessibility_faults(page) == []


def test_from_the_queue_to_the_residents_phone(page, site, town):
    building = town.inspect("red", building={"name": "Linden Court"}, posted_tag="red")
    town.inspect(building=building.uuid, survey=DAMAGED)
    sign_in(page, site, town.user("reviewer").username, next=f"{town.url}review/")
    assert_usable(page)

    page.get_by_role("link", name="Linden Court").click()
    expect(page.locator("tr.differs", has_text="Structural damage")).to_contain_text("Severe")
    assert_usable(page)
    page.get_by_label("Accept inspection 2: Yellow").check()
    page.get_by_label("Reason").fill("The second visit went inside.")
    page.get_by_label("Restrictions").fill("By day only.")
    page.get_by_role("button", name="Record the decision").click()

    expect(page.locator("#standing .headline")).to_contain_text("Limited entry")
    assert_usable(page, DESKTOP, TABLET, PHONE)
    page.get_by_role("button", name="Record as posted").click()
    expect(page.get_by_text("The placard on the door is recorded.")).to_be_visible()
    expect(page.get_by_text("The door needs")).to_have_count(0)
    page.get_by_role("link", name="Print the placard").click()
    expect(page.locator(".sheet-yellow")).to_contain_text("By day only.")
    assert_usable(page)

    page.context.clear_cookies()
    page.locator("a.qr").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Limited entry")
    assert_usable(page, PHONE)


def test_the_page_fills_in_when_a_detailed_evaluation_is_scored(page, site, town):
    document = inspection(survey=FRAME)
    town.send(document, scored=False)
    url = town.building(document).get_absolute_url()
    sign_in(page, site, town.user("viewer").username, next=url)
    expect(page.locator("#pending")).to_be_visible()

    run_jobs()

    expect(page.get_by_role("img", name="Capacity curve")).to_have_count(2)
    assert_usable(page)
