import re
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from inspections.models.jobs import Job
from tests.inspections.dashboard.builders import add_many, at, district, team
from tests.support.browser import DESKTOP, PHONE, TABLET, assert_sound, sign_in
from tests.support.documents import inspection

FOOTPRINT = {
    "type": "Polygon",
    "coordinates": [[[37, 38], [37.0001, 38], [37.0001, 38.0001], [37, 38.0001], [37, 38]]],
}


@pytest.fixture
def coordinator(page, site, town):
    sign_in(page, site, town.user("coordinator").username)
    return page


def test_the_map_leads_from_a_ring_to_the_red_building_and_the_page_keeps_itself_fresh(
    coordinator, site, town
):
    page = coordinator
    green = [at(37.001 + n % 30 / 1500, 38 + n // 30 / 1500, tag="green") for n in range(900)]
    [red] = add_many(town, [at(37, 38, tag="red", name="<i>Lale</i>", footprint=FOOTPRINT)])
    add_many(town, green)
    page.clock.install()
    page.goto(site + town.url)
    expect(page.locator(".ring .tag-red")).to_have_text("1")
    assert_sound(page, PHONE, DESKTOP, TABLET)

    page.locator(".ring:has(.tag-red)").tap()
    expect(page.locator(".map .marker-red")).to_have_count(1)
    page.get_by_role("checkbox", name="Green").uncheck()
    expect(page.locator(".map .marker-green")).to_have_count(0)
    assert "view=" in page.url and "tag=red" in page.url and "tag=green" not in page.url

    page.goto(f"{site}{town.url}?view=38,37,19&tag=red&tag=yellow")
    expect(page.locator(".footprint-red")).to_be_visible()
    page.locator(".map .marker-red").tap()
    page.locator("#left a").first.focus()
    add_many(town, [at(37.0002, 38, tag="yellow"), {}])
    page.clock.fast_forward(16_000)
    expect(page.locator("[data-count=yellow]")).to_have_text("1")
    expect(page.locator(".map .marker-yellow")).to_have_count(1)
    expect(page.locator("#left a").first).to_be_focused()

    page.context.set_offline(True)
    page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(page.get_by_text("These figures could not be refreshed.")).to_be_visible()
    page.context.set_offline(False)
    page.get_by_role("link", name="<i>Lale</i>").tap()
    expect(page).to_have_url(site + red.get_absolute_url())


def test_an_area_drawn_by_touch_is_given_to_a_team(coordinator, site, town):
    page = coordinator
    team(town, "Alpha")
    add_many(town, [at(37, 38, name="Inside"), at(37.003, 38, name="Outside")])
    page.goto(f"{site}{town.url}dispatch/?work=any&assigned=no&view=38,37,16")
    expect(page.locator(".map .marker-none")).to_have_count(2)
    page.get_by_role("button", name="Draw an area").tap()
    box = page.locator(".map").bounding_box()
    # The second corner is on a marker.
    for east_px, south_px in [(-80, -90), (135, 0), (-80, 90), (-150, 0)]:
        middle_x, middle_y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.touchscreen.tap(middle_x + east_px, middle_y + south_px)
    page.get_by_role("button", name="Undo").tap()
    page.get_by_role("button", name="Use this area").tap()
    expect(page.get_by_text("1 building is chosen")).to_be_visible()
    expect(page.locator("path.area")).to_be_visible()
    assert_sound(page, PHONE, DESKTOP, TABLET)

    page.get_by_label("Team or person").select_option(label="Alpha")
    page.get_by_role("button", name="Assign").tap()
    page.get_by_role("button", name="Confirm").tap()
    expect(page.get_by_text("1 building was assigned to Alpha.")).to_be_visible()
    page.get_by_role("link", name="Alpha", exact=True).tap()
    expect(page.locator(".building-list tbody th")).to_have_text(["Inside"])
    assert_sound(page, PHONE, DESKTOP, TABLET)


def test_the_fullest_situation_report_prints_on_one_page(coordinator, site, town):
    page, alpha, now = coordinator, team(town, "A long name " * 8), timezone.now()
    town.campaign.name, town.campaign.is_demo = "A long name " * 16, True
    town.campaign.save()
    add_many(
        town,
        [
            {
                "district": district(town, f"{n} " + "A long name " * 16),
                "team": alpha,
                "use": ("hospital", "school", "shelter")[n % 3],
                "tag": ("red", "yellow", "")[n // 20],
                "occupants": n % 2 * 500_000 or None,
                "dwellings": n % 2 * 500_000 or None,
                "first_visited_at": now - timedelta(days=n),
            }
            for n in range(60)
        ],
    )
    town.send(inspection(), inspection(), scored=False)
    Job.objects.filter(pk=Job.objects.first().pk).update(status="failed")
    page.goto(f"{site}{town.url}situation-report/?team={alpha.pk}")
    expect(page.get_by_text("could not be scored")).to_be_visible()
    assert_sound(page, PHONE, DESKTOP, TABLET)
    for language in ("en", "tr", "ja"):
        page.context.add_cookies([{"name": "django_language", "value": language, "url": site}])
        page.reload()
        for paper in ("A4", "Letter"):
            assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))) == 1
