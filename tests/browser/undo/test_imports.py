from playwright.sync_api import expect

from tests.inspections.imports.files import form_rows, forms, live, run
from tests.support.browser import assert_sound, sign_in
from tests.support.town import run_jobs


def test_a_held_form_is_placed_and_a_wrong_register_undone(page, site, town):
    run(town, "id,address\nA,1 Mill Lane\nB,2 Mill Lane\nC,3 Mill Lane\n")
    forms(town, form_rows(("A", "2 Mill Lane", "red")))
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}imports/")
    page.get_by_role("link", name="See the held forms").click()
    assert_sound(page)
    page.get_by_role("link", name="A · 2 Mill Lane").click()
    assert_sound(page)
    page.get_by_role("listitem").filter(has_text="2 Mill Lane").get_by_role("button").click()
    expect(page.get_by_text("No form is waiting.")).to_be_visible()
    run_jobs()

    page.goto(site + town.campaign.imports.get(kind="buildings").get_absolute_url())
    expect(page.get_by_text("Added buildings to retire: 3")).to_be_visible()
    page.locator("summary", has_text="Undo this import").click()
    page.get_by_label("Why are you taking this back?").fill("Another town's register")
    assert_sound(page)
    page.get_by_role("button", name="Undo this import").click()
    page.get_by_text("Left as they are, to keep later work: 1").click()
    expect(page.get_by_role("listitem")).to_contain_text("2 Mill Lane: Inspected since")
    assert_sound(page)
    assert live("external_id", "tag") == [("B", "red")]
