import re

from playwright.sync_api import expect

from inspections.forecast.refreshing import refresh
from inspections.models.buildings import Building
from tests.inspections.aftershocks.samples import grid
from tests.inspections.dashboard.builders import add_many, district, team
from tests.inspections.forecast.towns import stops_of, streets, tag_by_side
from tests.support.browser import DESKTOP, PHONE, TABLET, assert_sound, sign_in
from tests.support.town import run_jobs


def test_a_coordinator_plans_the_day_and_sees_the_forecast_move(page, site, town):
    streets(town, 120, occupants=3)
    alpha, beta = team(town, "<i>Alpha</i>"), team(town, "Beta")
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}forecast/")
    grid_file = {"name": "grid.xml", "mimeType": "text/xml", "buffer": grid()}
    page.set_input_files("[name=grid]", grid_file)
    page.get_by_role("button", name="Upload").click()
    expect(page.get_by_text("The forecast is being made.")).to_be_visible()
    run_jobs()
    expect(page.get_by_text("It is too early for one number")).to_be_visible()

    page.get_by_role("link", name="Plan the day").click()
    page.fill("[name=size]", "20")
    page.locator("summary").last.click()
    page.get_by_role("checkbox", name="West").check()
    assert_sound(page, PHONE, DESKTOP)
    page.get_by_role("button", name="Show the rounds").click()
    expect(page.get_by_text("The rounds are being planned")).to_be_visible()
    run_jobs()
    page.locator(".round-name span", has_text="<i>Alpha</i>").click()
    page.locator(".stop-number span", has_text="20").dispatch_event("click")
    assert_sound(page, PHONE, DESKTOP)
    page.get_by_role("button", name="Take out the ticked").click()
    expect(page.get_by_text("2 teams visit 39 buildings.")).to_be_visible()
    page.get_by_role("button", name="Confirm and assign").click()
    expect(page.get_by_text("The rounds are assigned.")).to_be_visible()
    assert beta.buildings.filter(district__name="West").count() == 20
    assert set(alpha.buildings.values_list("pk", flat=True)) == set(
        stops_of(town.campaign.plans.get())[alpha.pk]
    )

    tag_by_side(Building.objects.exclude(team=None))
    refresh(town.campaign)
    page.goto(site + town.url)
    expect(page.get_by_text("Expect about")).to_be_visible()
    expect(page.locator(".bar-found")).to_be_visible()
    expect(page.locator(".map .ring, .map .marker").first).to_be_visible()
    page.get_by_role("radio", name="Forecast chance of red").check()
    expect(page.locator(".map .chance-4").first).to_be_visible()
    expect(page.locator(".map .ring, .map .marker")).to_have_count(0)
    expect(page.get_by_text("This is a forecast, not a tag.")).to_be_visible()
    assert_sound(page, PHONE, TABLET, DESKTOP)

    long_name = "A long name " * 16
    many = {"tag": "red", "occupants": 500_000}
    add_many(town, [many | {"district": district(town, f"{n} {long_name}")} for n in range(12)])
    refresh(town.campaign)
    page.goto(f"{site}{town.url}situation-report/")
    assert_sound(page, PHONE, DESKTOP)
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format="Letter"))) == 2
