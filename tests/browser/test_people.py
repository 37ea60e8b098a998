"""From an administrator's first sign-in to a lost tablet, checking each page on the way."""

import pytest
from playwright.sync_api import expect

from inspections.models.campaigns import Campaign
from inspections.people.services.accounts import make_administrator
from inspections.people.services.members import create_user
from tests.support.browser import assert_sound, sign_in
from tests.support.documents import SOUND, inspection
from tests.support.town import PASSWORD, run_jobs


def follow(page, name, role="button"):
    with page.expect_navigation():
        page.get_by_role(role, name=name, exact=True).click()
    assert_sound(page)


@pytest.fixture
def tablet(browser):
    context = browser.new_context()
    yield context.new_page()
    context.close()


def test_starting_a_campaign_inviting_a_team_and_losing_a_tablet(page, tablet, site):
    make_administrator(user=create_user(username="ana", password=None), password=PASSWORD)
    sign_in(page, site, "ana")
    follow(page, "Start a campaign", "link")
    page.get_by_label("Name", exact=True).fill("Kırık Çeşme")
    expect(page.get_by_label("Short name")).to_have_value("kirik-cesme")
    page.get_by_role("button", name="Start the campaign").click()

    follow(page, "People", "link")
    page.get_by_label("Name of the team").fill("North")
    follow(page, "Add the team")
    follow(page, "Invite people", "link")
    page.get_by_label("Team").select_option(label="North")
    follow(page, "Make the link and QR code")

    tablet.goto(page.inner_text("#secret"), timeout=60_000)
    assert_sound(tablet)
    for label in ("Your name", "User name"):
        tablet.get_by_label(label).fill("ipek")
    for label in ("New password", "The same password again"):
        tablet.get_by_label(label).fill(PASSWORD)
    tablet.get_by_role("button", name="Make the account and join").click()
    expect(tablet).to_have_url(f"{site}/field/?campaign=kirik-cesme")
    assert Campaign.objects.get(slug="kirik-cesme").teams.get().memberships.count() == 1

    follow(page, "← People", "link")
    follow(page, "ipek", "link")
    page.once("dialog", lambda question: question.accept())
    follow(page, "Cut off everything")
    assert tablet.request.get(f"{site}/api/v1/account/").status == 401


def test_previewing_and_confirming_a_policy(page, site, town):
    document = inspection(survey={"hazards": SOUND | {"tilt_rad": 0.012}})
    town.send(document)
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}settings/")
    assert_sound(page)
    follow(page, "Change the policy", "link")
    page.get_by_label("Name of the changed policy").fill("Soft ground")
    page.get_by_label("Tilt for yellow").fill("0,01")
    follow(page, "Preview the change")
    run_jobs()
    expect(page.get_by_role("cell", name="The stricter tag takes effect")).to_be_visible()
    assert_sound(page)
    follow(page, "Confirm and score again")
    run_jobs()
    expect(page.get_by_text("the inspections were scored again")).to_be_visible()
    assert town.building(document).tag == "yellow"
