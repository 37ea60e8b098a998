import re

from playwright.sync_api import expect

from inspections.models.scenarios import Scenario
from tests.inspections.aftershocks.samples import damaged, placed, start
from tests.inspections.dashboard.builders import add_many, at, team
from tests.inspections.dispatch.test_dispatch import teams
from tests.support.browser import assert_sound, sign_in
from tests.support.town import run_jobs


def undo(page, label):
    page.locator("summary", has_text=label).click()
    page.get_by_label("Why are you taking this back?").fill("A slip")
    page.get_by_role("button", name=label).click()


def test_an_assignment_after_moving_the_map_is_previewed_and_undone(page, site, town):
    team(town, "Alpha")
    add_many(town, [at(37, 38), at(37.001, 38, team=team(town, "Beta"))])
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}dispatch/")
    expect(page.locator(".map .marker-none")).to_have_count(1)
    page.get_by_role("button", name="Zoom out").click()
    expect(page).to_have_url(re.compile("view="))
    page.get_by_label("Team or person").select_option(label="Alpha")
    page.get_by_role("button", name="Assign").click()
    expect(page.get_by_role("heading", name="Assign 1 building to Alpha?")).to_be_visible()
    assert_sound(page)
    page.get_by_role("button", name="Confirm").click()
    expect(page.get_by_text("1 building was assigned to Alpha.")).to_be_visible()
    assert teams(town) == ["Alpha", "Beta"]
    undo(page, "Undo this change")
    expect(page.get_by_text("Assignment undone")).to_be_visible()
    assert teams(town) == [None, "Beta"]


def test_an_aftershock_is_counted_marked_once_and_undone(page, site, town):
    town.send(damaged(building=placed("West", 30.1)))
    start(town, scale=1)
    run_jobs()
    due = town.campaign.buildings.exclude(reinspection_due_since=None)
    address = Scenario.objects.get().get_absolute_url()
    sign_in(page, site, town.user("coordinator").username, next=address)
    page.get_by_text("Did this aftershock really happen?").click()
    page.get_by_label("When it struck").fill("2026-03-02T06:00")
    page.get_by_role("button", name="Count the earlier tags").click()
    expect(page.get_by_role("heading", name="Mark 1 tag as due")).to_be_visible()
    assert_sound(page)
    form_id = page.locator("main [name=form_id]").input_value()
    page.get_by_role("button", name="Mark the earlier tags").click()
    expect(page.get_by_text("1 tag was marked")).to_be_visible()

    page.go_back()
    expect(page.locator("main [name=form_id]")).to_have_value(form_id)
    with page.expect_navigation():
        page.get_by_role("button", name="Mark the earlier tags").click()
    assert due.count() == 1
    undo(page, "Undo this marking")
    expect(page.get_by_text("Aftershock marking undone")).to_be_visible()
    assert due.count() == 0
