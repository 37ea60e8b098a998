"""Finding a building, and adding one that is not listed."""

from playwright.sync_api import expect
from pytest_django.live_server_helper import LiveServer

from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.review.services import merge
from inspections.sync import selectors
from inspections.sync.field_bundle import build_bundle
from tests.browser.field import tablet
from tests.browser.field.link import DROP_REQUEST
from tests.browser.field.tablet import CENTRE, METRE_DEG
from tests.browser.form.actions import answer_rapid
from tests.inspections.dashboard.builders import team
from tests.inspections.forecast.towns import confirmed
from tests.support.photos import picture
from tests.support.town import Town


def stand(page, north_m):
    page.context.grant_permissions(["geolocation"])
    page.context.set_geolocation(CENTRE | {"latitude": CENTRE["latitude"] + north_m * METRE_DEG})


def names(page):
    return page.locator(".building-row strong")


def test_the_nearest_come_first_and_search_folds_turkish(page, link, town):
    tablet.register(town, "İSTİKLAL Apt.", "Işık Sitesi", "Çarşı")
    stand(page, 290)
    tablet.open_app(page, link.url)
    link.cut()
    expect(names(page)).to_have_text(["Çarşı", "Işık Sitesi", "İSTİKLAL Apt."])
    expect(tablet.row(page, "Işık Sitesi")).to_contain_text("90 m south")
    stand(page, 0)
    expect(names(page)).to_have_text(["İSTİKLAL Apt.", "Işık Sitesi", "Çarşı"])

    for typed, found in {
        "istiklal": "İSTİKLAL Apt.",
        "İSİK": "Işık Sitesi",
        "carsi": "Çarşı",
    }.items():
        page.locator("[type=search]").fill(typed)
        expect(names(page)).to_have_text([found])


def test_a_building_is_added_by_gps_or_a_tap_with_a_warning_of_duplicates(page, link, town):
    tablet.register(town, "Bakery", "School")
    stand(page, 110)
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()

    page.get_by_role("link", name="Add a building").click()
    page.get_by_role("button", name="Add and inspect").click()
    expect(page.get_by_role("alert")).to_have_text("A building needs a position or an address.")
    # The app takes no fix older than 15 s, which a busy machine may have spent by now.
    stand(page, 110)
    page.get_by_role("button", name="Use my position").click()
    expect(page.locator(".duplicates strong")).to_have_text(["Bakery"])
    page.fill("[name=name]", "Bakery annex")
    page.fill("[name=dwellings]", "４")
    page.get_by_role("button", name="It is another building").click()
    answer_rapid(page, collapse="severe")
    tablet.finish(page)

    tablet.show(page, "map")
    page.get_by_title("School: no tag").click()
    expect(page.locator(".map-choice strong")).to_have_text("School")
    expect(page.get_by_title("Bakery annex: red")).to_be_visible()
    page.locator(".map").click(position={"x": 700, "y": 500})
    page.get_by_role("button", name="Add a building here").click()
    page.fill("[name=name]", "Kiosk")
    expect(page.locator(".duplicates")).to_have_count(0)
    page.get_by_role("button", name="Add, with no access").click()
    tablet.finish(page)

    link.mend()
    tablet.send_now(page)
    tablet.hear_verdict(page)
    annex, kiosk = (Building.objects.get(name=name) for name in ("Bakery annex", "Kiosk"))
    assert (annex.latitude, annex.longitude, annex.dwellings) == (37.000989, 37.0, 4)
    assert (annex.tag, kiosk.visit) == ("red", "no_access")
    assert 37.0005 < kiosk.longitude < 37.005


def test_a_large_campaign_gives_the_tablet_its_own_buildings(page, link, town, monkeypatch):
    monkeypatch.setattr(selectors, "WHOLE_CAMPAIGN", 3)
    inspector = town.user("inspector")
    taken, duplicate = tablet.register(town, "Taken back", "Duplicate", assignee=inspector)
    survivor, _far, _near = tablet.register(town, "Survivor", "Far away", "Next door")
    Building.objects.filter(name__in=["Survivor", "Far away"]).change(longitude=38.0)
    stand(page, 300)
    tablet.open_app(page, link.url)
    page.locator("[data-view=all]").click()
    expect(names(page)).to_have_text(["Duplicate", "Taken back"])

    link.cut()
    page.locator("[data-view=todo]").click()
    tablet.inspect(page, "Duplicate", falling="moderate")
    Building.objects.filter(pk=taken.pk).change(assignee=None)
    merge(survivor=survivor, duplicate=duplicate, reviewer=town.user("reviewer"), reason="Same.")
    link.mend()
    tablet.send_now(page)
    tablet.hear_verdict(page)
    tablet.open_building(page, "Survivor")
    expect(page.locator(".inspection")).to_have_attribute("data-status", "scored")
    tablet.show(page, "list")
    expect(names(page)).to_have_text(["Survivor"])

    page.locator("[type=search]").fill("far")
    page.get_by_role("button", name="Search the whole campaign").click()
    expect(names(page)).to_have_text(["Far away"])
    page.locator("[type=search]").fill("")
    page.get_by_role("button", name="Find other buildings near me").click()
    expect(names(page).first).to_have_text("Next door")


def test_each_campaign_keeps_its_own_work(page, link, town):
    village = Town("village")
    village.campaign.memberships.create(user=town.user("inspector"), role="inspector")
    tablet.register(town, "Bakery")
    tablet.register(village, "Mill")
    tablet.open_app(page, link.url, next="/field/%3Fcampaign=town")
    tablet.wait_until_stored(page)
    link.cut()
    tablet.inspect(page, "Bakery")

    link.fault = lambda request: DROP_REQUEST if request.sends_answers else None
    page.goto(f"{link.url}/field/?campaign=village")
    expect(names(page)).to_have_text(["Mill"])
    link.mend()
    tablet.send_now(page)
    expect(page.locator("[data-banner=elsewhere]")).to_have_count(0)
    assert Inspection.objects.get().campaign == town.campaign


def test_tile_requests_carry_the_origin(page, link, town, settings, request):
    link.fault = lambda request: (200, "image/png", picture((256, 256), format="PNG"))
    settings.MAP_TILE_URL = f"{link.url}/{{z}}/{{x}}/{{y}}.png"
    # A server of its own, since the security policy is read when a server starts.
    server = LiveServer("127.0.0.1")
    for undo in (server.stop, build_bundle.cache_clear):
        request.addfinalizer(undo)
    build_bundle.cache_clear()
    tablet.register(town, "Bakery")
    tablet.open_app(page, server.url)
    tablet.show(page, "map")
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    assert {tile.headers["Referer"] for tile in link.requests} == {f"{server.url}/"}


def test_the_round_is_listed_in_its_order_and_the_form_asks_for_unknown_occupants(page, link, town):
    tablet.register(town, "First", "Second", "Third", "Outside")
    by_name = {each.name: each for each in Building.objects.all()}
    alpha = team(town)
    town.user("inspector").memberships.update(team=alpha)
    Building.objects.update(team=alpha)
    Building.objects.filter(name="Outside").update(visit="no_access")
    Building.objects.filter(name="First").update(occupants=7)
    plan = confirmed(town, alpha)
    plan.assignments.update(building_ids=[by_name[n].pk for n in ("Second", "Third", "First")])
    stand(page, 290)
    tablet.open_app(page, link.url)
    expect(names(page)).to_have_text(["Second", "Third", "First", "Outside"])
    expect(tablet.row(page, "Third")).to_contain_text("Stop 2")
    # A full disc is the shape of green.
    fill = "badge => getComputedStyle(badge, '::before').backgroundColor"
    assert tablet.row(page, "Third").locator(".tag-none").evaluate(fill) == "rgba(0, 0, 0, 0)"

    for name, typed in (("Second", "１２"), ("Third", "10-12"), ("First", None)):
        tablet.start(page, name)
        answer_rapid(page)
        page.locator("[data-step=tag]").click()
        expect(page.locator("button.save")).to_be_visible()
        expect(page.locator("[name=occupants]")).to_have_count(int(bool(typed)))
        if typed:
            page.fill("[name=occupants]", typed)
            expect(page.get_by_text("Give one whole number")).to_have_count(int("-" in typed))
        tablet.finish(page)
    tablet.send_now(page)
    tablet.expect_all_sent(page)
    found = dict(Building.objects.values_list("name", "occupants"))
    assert found == {"First": 7, "Second": 12, "Third": None, "Outside": None}
