from playwright.sync_api import expect

from inspections.buildings.services import set_stage
from tests.browser.test_review import assert_usable
from tests.inspections.review.test_merging import join
from tests.support.browser import PHONE, sign_in


def test_a_wrong_merge_is_undone(page, site, town):
    kept = town.inspect("green", building={"name": "Linden Court"})
    join(town, kept, town.inspect("red", building={"name": "Linden Annex"}))
    sign_in(page, site, town.user("reviewer").username, next=kept.get_absolute_url())

    page.get_by_role("link", name="Undo the merge with Linden Annex").click()
    page.get_by_label("Why are you taking this back?").fill("They have two doors.")
    assert_usable(page, PHONE)
    page.get_by_role("button", name="Undo the merge").click()

    expect(page.locator(".verdict-green")).to_contain_text("Linden Court")
    expect(page.locator(".verdict-red")).to_contain_text("Linden Annex")


def test_a_wrong_stage_is_taken_back(page, site, town):
    building, inspector = town.inspect("red"), town.user("inspector")
    for stage in ("under_repair", "demolished"):
        set_stage(building=building, user=inspector, stage=stage)
    sign_in(page, site, inspector.username, next=building.get_absolute_url())

    page.locator("summary", has_text="Take back the last stage").click()
    page.get_by_label("Why are you taking this back?").fill("That was next door.")
    page.get_by_role("button", name="Take back the last stage").click()

    expect(page.locator("#about")).to_contain_text("Under repair")


def test_an_added_building_is_moved_retired_and_restored(page, site, town):
    building = town.inspect(building={"name": "Shed", "latitude": 37.0, "longitude": 36.0})
    sign_in(page, site, town.user("inspector").username, next=building.get_absolute_url())

    page.get_by_role("link", name="Correct the details").click()
    page.get_by_label("Latitude").fill("37,5")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#about")).to_contain_text("37.50000, 36.00000")

    page.get_by_role("link", name="Added by mistake? Retire it").click()
    page.get_by_label("Why are you taking this back?").fill("It is outside the town.")
    assert_usable(page, PHONE)
    page.get_by_role("button", name="Retire this building").click()
    expect(page.locator("#retirement")).to_contain_text("It is outside the town.")

    page.get_by_role("button", name="Restore this building").click()
    expect(page.locator("#standing .headline")).to_contain_text("Green")
