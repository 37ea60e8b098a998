"""An inspector's slips, put right with no signal."""

import pytest
from playwright.sync_api import expect

from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.photos.selectors import photos_by_inspection
from tests.browser.field import tablet
from tests.browser.field.link import DROP_REQUEST, LOSE_REPLY
from tests.browser.form.actions import answer_rapid, choose, field, go_to
from tests.support.browser import PHONE, assert_sound, sign_in
from tests.support.documents import inspection
from tests.support.town import run_jobs


def tap(scope, name):
    button, link = (scope.get_by_role(role, name=name) for role in ("button", "link"))
    button.or_(link).first.click()


def item(page, name):
    tablet.show(page, "outbox")
    return page.locator(".record", has_text=name).first


def tags_and_doors():
    return {b.name: (b.tag, b.posted_tag) for b in Building.objects.live()}


def reconnect(page, link):
    link.mend()
    tablet.send_now(page)
    tablet.hear_verdict(page)


def test_an_unsent_inspection_is_edited_moved_withdrawn_and_put_back(page, link, town):
    tablet.register(town, "Bakery", "Clinic", "Mill", "School")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.inspect(page, "Bakery", photos=1)
    tablet.inspect(page, "Clinic", photos=1, collapse="severe")

    tap(item(page, "Bakery"), "Edit")
    go_to(page, "rapid")
    choose(page, "survey", "hazards", "falling", "moderate")
    expect(item(page, "Bakery")).to_contain_text("not sent until you save it again")
    tap(page, "Continue")
    go_to(page, "tag")
    choose(page, "posted_tag", "yellow")
    tablet.finish(page)

    tap(item(page, "Clinic"), "Wrong building")
    tap(page, "Mill")
    tap(page, "Move it to Mill")
    expect(page.get_by_role("alert")).to_have_text("Say where the placard is.")
    tap(page, "No, it is not there")
    assert_sound(page, PHONE)
    tap(page, "Move it to Mill")
    tablet.finish(page)

    tablet.inspect(page, "School", collapse="severe")
    for name in ("Bakery", "School"):
        tap(item(page, name), "Withdraw")
        tap(page, "No, it is not there")
        tap(page, "Withdraw it")
        expect(page.locator(".withdrawn")).to_contain_text(name)
    tap(item(page, "Bakery"), "Put it back")

    reconnect(page, link)
    assert tags_and_doors() == {
        "Bakery": ("yellow", "yellow"),
        "Mill": ("red", "red"),
        "Clinic": ("", ""),
        "School": ("", ""),
    }
    assert [i.photos.get().owed for i in Inspection.objects.all()] == [False, False]


@pytest.mark.parametrize("way", ["link", "file"])
def test_what_the_server_may_have_is_withdrawn_or_moved_there(page, link, town, tmp_path, way):
    tablet.register(town, "Bakery", "Clinic", "Mill")
    tablet.open_app(page, link.url)
    tablet.inspect(page, "Clinic", photos=1, collapse="severe")
    tablet.hear_verdict(page)
    link.fault = lambda request: LOSE_REPLY if request.sends_answers else None
    tablet.inspect(page, "Bakery")
    tablet.send_now(page)
    link.cut()
    run_jobs()
    assert tags_and_doors()["Bakery"] == ("green", "green")

    tap(item(page, "Bakery"), "Withdraw")
    tap(page, "Withdraw it")
    expect(page.locator(".door .tag")).to_have_text(["Not visited", "Green"])
    expect(page.get_by_role("link", name="Print")).to_have_count(0)
    tap(page, "I have taken the placard down")

    tap(item(page, "Clinic"), "Wrong building")
    tap(page, "It is not listed")
    page.fill("[name=name]", "Annex")
    page.fill("[name=address]", "2 Mill Lane")
    tap(page, "Add a building")
    expect(page.locator("main")).to_contain_text("stands until a reviewer decides")
    tap(page, "Move it to Annex")
    expect(page.locator(".door .tag")).to_have_text(["Red", "No placard"])
    expect(page.locator(".inspection img")).to_have_count(1)
    tap(page, "I have posted the red placard")
    tap(page, "I did not change the placard")
    tap(page, "Withdraw it")
    expect(page.locator(".withdrawn")).to_contain_text("Annex")
    tablet.open_building(page, "Clinic")
    expect(page.locator(".door .tag")).to_have_text(["Red", "Red"])

    if way == "file":
        tablet.import_file(town, tablet.export(page, tmp_path))
        run_jobs()
    else:
        reconnect(page, link)
    assert tags_and_doors() == {
        "Bakery": ("", ""),
        "Mill": ("", ""),
        "Clinic": ("red", "red"),
        "Annex": ("red", ""),
    }
    moved = Inspection.objects.get(building__name="Annex")
    assert photos_by_inspection([moved.pk])[moved.pk] == [Photo.objects.get()]


def test_a_send_in_flight_is_followed_by_its_withdrawal(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.inspect(page, "Bakery")
    tap(item(page, "Bakery"), "Withdraw")
    tap(page, "No, it is not there")
    held = []
    page.route("**/inspections/", lambda route: held.append(route))
    link.mend()
    with page.expect_request("**/inspections/"):
        page.evaluate("dispatchEvent(new Event('online'))")
    tap(page, "Withdraw it")
    expect(page.locator(".inspection")).to_have_attribute("data-status", "withdrawn")
    held[0].continue_()
    tablet.hear_verdict(page)
    assert tags_and_doors() == {"Bakery": ("", "green")}

    page.unroute("**/inspections/")
    tap(page.locator(".record[data-kind=inspection]"), "Use its answers again")
    tablet.finish(page)
    tablet.hear_verdict(page)
    assert tags_and_doors() == {"Bakery": ("green", "green")}


def test_a_known_green_and_a_sent_posting_go_at_once(page, link, town):
    town.send(inspection(building={"name": "Bakery"}))
    tablet.open_app(page, link.url)
    tablet.open_building(page, "Bakery")
    tap(page, "I have posted the green placard")
    tablet.hear_verdict(page)
    link.cut()
    tablet.open_building(page, "Bakery")
    tap(page, "I did not change the placard")
    tap(page, "Withdraw it")
    expect(page.locator(".door .tag")).to_have_text(["Green", "No placard"])
    tap(page, "Withdraw")
    tap(page, "Withdraw it")
    expect(page.locator(".door .tag")).to_have_text(["Not visited", "No placard"])
    expect(page.locator("[data-screen=outbox] .count")).to_have_text("2")
    reconnect(page, link)
    assert tags_and_doors() == {"Bakery": ("", "")}


def test_an_added_building_keeps_its_position_and_is_edited_and_removed(page, link, town):
    tablet.open_app(page, link.url)
    page.goto(f"{link.url}/field/#/add/37.1/37.2")
    page.fill("[name=name]", "Kiosk")
    tablet.show(page, "list")
    tap(page, "Add a building")
    expect(page.locator("[data-banner=kept-position]")).to_be_visible()
    tap(page, "Add, with no access")
    tablet.finish(page)
    tablet.hear_verdict(page)

    link.cut()
    tablet.open_building(page, "Kiosk")
    tap(page, "Edit the building")
    page.fill("[name=name]", "Flower stall")
    tap(page, "Save")
    expect(page.locator("h1")).to_have_text("Flower stall")
    reconnect(page, link)
    stall = Building.objects.get()
    assert (stall.name, stall.latitude, stall.longitude) == ("Flower stall", 37.1, 37.2)

    link.cut()
    tap(page.locator(".record[data-kind=inspection]"), "Withdraw")
    tap(page, "Withdraw it")
    tap(page, "Edit the building")
    tap(page, "Remove this building")
    tap(page.locator(".confirm"), "Remove this building")
    expect(page.locator(".unsent")).to_contain_text("Building removed")
    reconnect(page, link)
    assert tags_and_doors() == {}
    tablet.show(page, "list")
    expect(page.locator("[data-view=all] .count")).to_have_text("0")


def switch_to(page, user):
    tablet.show(page, "device")
    tap(page.locator(".users"), user)
    expect(page.locator(".list-tools")).to_be_visible()
    expect(page.locator(".app-bar .user")).to_have_text(f"Recording as {user}")


def test_a_shared_tablet_records_and_sends_each_persons_work_as_theirs(page, link, town):
    tablet.register(town, "Bakery", "Mill", "School")
    town.user("inspector", "ayşe")
    tablet.open_app(page, link.url, "ayşe")
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    expect(page.locator(".app-bar .user")).to_have_text("Recording as town-inspector")

    page.goto(f"{link.url}{town.url}")
    with page.expect_navigation():
        page.locator("form[action='/accounts/logout/']").first.evaluate("form => form.submit()")
    link.cut()
    page.goto(f"{link.url}/field/")
    expect(page.locator(".users [aria-pressed=false]")).to_have_count(2)
    for user, name in (("ayşe", "Bakery"), (tablet.INSPECTOR, "Mill")):
        switch_to(page, user)
        tablet.inspect(page, name)

    # She signs in on the dashboard, and the signal goes before she opens the app.
    link.fault = lambda request: DROP_REQUEST if "/field/" in request.path else None
    sign_in(page, link.url, "ayşe")
    page.goto(f"{link.url}/field/")
    expect(page.locator(".app-bar .user")).to_have_text("Recording as ayşe")
    switch_to(page, tablet.INSPECTOR)
    tablet.inspect(page, "School")
    link.mend()
    tablet.send_now(page)
    expect(page.locator(".app-bar .user")).to_have_text("Recording as town-inspector")
    assert Inspection.objects.get().building.name == "Bakery"

    tablet.sign_in_again(page)
    tablet.expect_all_sent(page)
    assert {i.building.name: i.inspector.username for i in Inspection.objects.all()} == {
        "Bakery": "ayşe",
        **dict.fromkeys(("Mill", "School"), tablet.INSPECTOR),
    }


def test_a_correction_says_whose_it_is_and_only_a_new_look_is_dated_now(page, link, town):
    earlier = inspection("red", building={"name": "Bakery"}, survey={"structure": "rc"})
    town.send(earlier)
    town.user("inspector", "ayşe")
    tablet.open_app(page, link.url, "ayşe")
    tablet.open_building(page, "Bakery")
    tap(page, "Correct the inspection by town-inspector")
    expect(page.locator("[data-banner=correction]")).to_contain_text("carries your name")
    tablet.finish(page)
    tap(page, "Inspect again")
    answer_rapid(page)
    answered_s = page.evaluate("Date.now()") / 1000
    tablet.finish(page)
    tablet.expect_all_sent(page)
    first, correction, new = Inspection.objects.order_by("pk")
    assert correction.inspected_at == first.inspected_at
    assert new.inspected_at.timestamp() >= answered_s


def test_the_second_tap_on_inspect_answers_nothing(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    page.clock.install()
    page.clock.pause_at(page.evaluate("Date.now()") / 1000 + 60)
    tablet.row(page, "Bakery").get_by_role("button").tap()
    question = field(page, "survey", "structure")
    answer = question.locator("label").first.bounding_box()
    middle = answer["x"] + answer["width"] / 2, answer["y"] + answer["height"] / 2
    page.touchscreen.tap(*middle)
    expect(question.locator(":checked")).to_have_count(0)
    page.clock.run_for(500)
    page.touchscreen.tap(*middle)
    expect(question.locator(":checked")).to_have_count(1)


@pytest.mark.parametrize("alone", [False, True])
def test_a_corrected_visit_is_withdrawn_whole_unless_one_record_is_chosen(page, link, town, alone):
    [bakery] = tablet.register(town, "Bakery")
    first = inspection(building=bakery.uuid)
    town.api("reviewer").post(f"{town.api_url}inspections/", first)
    town.send(inspection(building=bakery.uuid, supersedes=first["id"]))
    tablet.open_app(page, link.url)
    tablet.open_building(page, "Bakery")
    tap(page, "Withdraw")
    expect(page.get_by_text("This visit has 2 records.")).to_be_visible()
    if alone:
        tap(page, "The building is right: take back only this record")
    page.context.set_offline(True)
    tap(page, "Withdraw it")
    expect(page.locator("main")).to_have_attribute("data-screen", "building")
    expect(page.locator(".door .tag").first).to_have_text("Green" if alone else "Not visited")
    page.context.set_offline(False)
    tablet.expect_all_sent(page)
    assert town.building(first).tag == ("green" if alone else "")
