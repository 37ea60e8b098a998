"""From an empty installation to a resident's phone, on real servers, with one shell command."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import PATIENCE_MS
from tests.browser.field import tablet as field
from tests.browser.form.actions import answer_rapid
from tests.support.browser import TABLET, sign_in
from tests.support.town import PASSWORD

REGISTER = """Name,Address,Latitude,Longitude,Use,Dwellings
Linden Court,3 Mill Lane,37.001,37.001,residential,8
Hill School,9 Hill Road,37.002,37.002,school,0
"""


@pytest.fixture
def new_page(browser):
    """Another person's browser."""
    contexts = []

    def open_one():
        contexts.append(browser.new_context(viewport=TABLET))
        contexts[-1].set_default_timeout(PATIENCE_MS)
        return contexts[-1].new_page()

    yield open_one
    for context in contexts:
        context.close()


def press(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).first.click()


def invite(coordinator, guest, username, role, team=None):
    press(coordinator, "People", "link")
    press(coordinator, "Invite people", "link")
    coordinator.locator(f"[name=role][value={role}]").check()
    if team:
        coordinator.get_by_label("Team").select_option(label=team)
    press(coordinator, "Make the link and QR code")
    guest.goto(coordinator.inner_text("#secret"))
    for label in ("Your name", "User name"):
        guest.get_by_label(label).fill(username)
    for label in ("New password", "The same password again"):
        guest.get_by_label(label).fill(PASSWORD)
    press(guest, "Make the account and join")
    return guest


def test_a_campaign_from_the_register_to_the_public_page(page, new_page, production):
    production.run("add_admin", "first", QUAKETAG_PASSWORD=PASSWORD)
    production.serve()
    town_url = f"{production.url}/c/town/"

    sign_in(page, production.url, "first")
    press(page, "Start a campaign", "link")
    page.get_by_label("Name", exact=True).fill("Town")
    press(page, "Start the campaign")
    press(page, "Import", "link")
    file = {"name": "register.csv", "mimeType": "text/csv", "buffer": REGISTER.encode()}
    page.set_input_files("[name=file]", file)
    press(page, "Upload and preview")
    press(page, "Import the whole file")
    expect(page.get_by_role("heading", name="Import finished")).to_be_visible()

    press(page, "People", "link")
    page.get_by_label("Name of the team").fill("North")
    press(page, "Add the team")
    press(page, "Dispatch", "link")
    page.get_by_label("Team or person").select_option(label="North")
    press(page, "Assign")
    press(page, "Confirm")
    expect(page.get_by_text("2 buildings were assigned to North.")).to_be_visible()

    tablet = invite(page, new_page(), "inspector", "inspector", team="North")
    expect(tablet.locator(".building-row")).to_have_count(2)
    field.start(tablet, "Linden Court")
    answer_rapid(tablet, structural="severe")
    field.finish(tablet)
    field.expect_all_sent(tablet)
    production.settled_summary(production.token("watcher", role="viewer"))
    page.goto(town_url)
    expect(page.locator("[data-count=red]")).to_have_text("1")

    reviewer = invite(page, new_page(), "reviewer", "reviewer")
    reviewer.goto(f"{town_url}buildings/?tag=red")
    press(reviewer, "Linden Court", "link")
    press(reviewer, "Decide the tag", "link")
    reviewer.locator("[name=ruling][value='override:yellow']").check()
    reviewer.get_by_label("Reason").fill("Shored under the engineer's direction.")
    press(reviewer, "Record the decision")
    expect(reviewer.locator("main")).to_contain_text("Your decision on Linden Court is recorded.")
    press(reviewer, "Print the placard", "link")
    expect(reviewer.locator(".sheet-yellow")).to_contain_text("3 Mill Lane")

    resident = new_page()
    resident.goto(reviewer.locator("a.qr").get_attribute("href"))
    expect(resident.get_by_role("heading", level=1)).to_have_text("Limited entry")
    assert "Shored" not in resident.content()
    assert "Traceback" not in production.log
