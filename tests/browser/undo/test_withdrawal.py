from playwright.sync_api import expect

from tests.browser.test_review import assert_usable
from tests.support.browser import PHONE, sign_in
from tests.support.town import run_jobs

WHY = "Why are you taking this back?"


def test_a_green_on_the_wrong_building_is_moved(page, site, town):
    wrong = town.inspect("green", building={"name": "Linden Court"}, posted_tag="green")
    town.inspect(None, building={"name": "Cedar House"})
    sign_in(page, site, town.user("inspector").username, next=wrong.get_absolute_url())

    page.get_by_role("link", name="Withdraw or move").click()
    page.get_by_role("searchbox", name="Name, address or register number").fill("cedar")
    page.locator("#move").get_by_role("button", name="Search").click()
    assert_usable(page, PHONE)
    page.get_by_role("link", name="Cedar House").click()
    page.get_by_label(WHY).fill("I chose the house next door.")
    page.get_by_role("button", name="Move the inspection").click()

    expect(page.locator("#standing .headline")).to_contain_text("Not visited")
    expect(page.get_by_text("The placard on the door is no longer valid.")).to_be_visible()
    run_jobs()
    page.get_by_role("link", name="Moved to Cedar House").click()
    expect(page.locator("#result .three-tags")).to_contain_text("Green")


def test_a_wrong_red_posting_goes_once_a_reviewer_confirms(page, site, town):
    building = town.inspect("green", posted_tag="green")
    town.api().post(f"{town.api_url}buildings/{building.uuid}/postings/", {"tag": "red"})
    sign_in(page, site, town.user("inspector").username, next=building.get_absolute_url())

    page.get_by_role("link", name="Take back this posting").click()
    page.get_by_label("No, it was recorded by mistake").check()
    page.get_by_label(WHY).fill("I pressed the wrong colour.")
    page.get_by_role("button", name="Yes, take it back").click()
    expect(page.locator("#standing .headline")).to_contain_text("Do not enter")

    page.context.clear_cookies()
    review = f"{town.url}review/{building.uuid}/"
    sign_in(page, site, town.user("reviewer").username, next=review)
    page.get_by_role("link", name="Confirm the withdrawal").click()
    page.get_by_label(WHY).fill("The door is green.")
    page.get_by_role("button", name="Confirm the withdrawal").click()
    expect(page.locator("#standing .headline")).to_contain_text("May be used")
