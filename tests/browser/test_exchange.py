from playwright.sync_api import expect

from tests.support.browser import DESKTOP, PHONE, TABLET, assert_sound, sign_in
from tests.support.town import Town, run_jobs


def test_a_red_is_carried_from_one_tent_to_the_other(page, site, town):
    other, coordinator = Town("other"), town.user("coordinator")
    other.campaign.memberships.create(user=coordinator, role="coordinator")
    red = town.inspect("red", building={"name": "Mill"})
    sign_in(page, site, coordinator.username, next=f"{town.url}imports/")
    page.get_by_role("link", name="Exchange files with it").click()
    with page.expect_download() as saving:
        page.get_by_role("link", name="File without photos").click()

    page.goto(f"{site}{other.url}exchange/")
    for named, said in (("", "belongs to the campaign town"), ("town", "The file is taken in")):
        page.get_by_label("Its file").set_input_files(saving.value.path())
        page.get_by_label("short name there").fill(named)
        page.get_by_role("button", name="Take in").dblclick()
        expect(page.locator("main")).to_contain_text(said)
    assert_sound(page, PHONE, TABLET, DESKTOP)
    run_jobs()
    assert other.campaign.buildings.get(uuid=red.uuid).tag == "red"
    assert other.campaign.inspections.count() == 1
