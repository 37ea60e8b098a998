from collections import Counter
from itertools import cycle

import pytest
from django.core.files.storage import default_storage
from django.db import connection
from PIL import Image
from playwright.sync_api import expect

from inspections.models.devices import Device
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from tests.browser.field import link as faults
from tests.browser.field import tablet
from tests.browser.form.actions import choose, field
from tests.support.documents import HAZARDS
from tests.support.photos import is_about, picture
from tests.support.town import run_jobs

BUILDINGS = 50
KILLED_AT = 27
TAGS = ("green", "yellow", "red")
FAULTS = (
    *(faults.DROP_REQUEST, faults.LOSE_REPLY, faults.PORTAL),
    *(faults.SERVER_ERROR, faults.JSON_PORTAL, faults.GATEWAY_SIGN_IN),
)
# Other tests tap each answer; here that would take minutes.
ANSWER = """(hazards) => {
    document.querySelector("#field-survey-structure input[value=rc]").click();
    for (const [name, level] of Object.entries(hazards)) {
        document.querySelector(`#field-survey-hazards-${name} input[value=${level}]`).click();
    }
}"""


def colour_of(number):
    return (number % 5 * 60, number // 5 % 5 * 60, number // 25 * 120)


def begin(page, number):
    page.locator("[type=search]").fill(f"House {number:02}")
    tablet.row(page, f"House {number:02}").get_by_role("button").click()
    expect(page.locator(".hazards")).to_be_visible()
    tablet.attach(page, picture(left=colour_of(number)))


def end(page, number):
    page.evaluate(ANSWER, HAZARDS[TAGS[number % 3]])
    tablet.finish(page)
    page.get_by_role("link", name="Next building").click()


def test_fifty_inspections_survive_a_kill_and_a_faulty_link(device, link, town):
    inspector = town.user("inspector")
    tablet.register(town, *(f"House {n:02}" for n in range(BUILDINGS)), assignee=inspector)
    page = device.switch_on()
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    device.switch_off()

    link.cut()
    page = device.switch_on()
    page.goto(f"{link.url}/field/")
    for number in range(BUILDINGS):
        begin(page, number)
        if number == KILLED_AT:
            choose(page, "survey", "hazards", "other", "none")
            tablet.wait_until_saved(page)
            device.kill()
            page = device.switch_on()
            page.goto(f"{link.url}/field/")
            expect(page.locator("h1")).to_have_text(f"House {number}")
            expect(
                field(page, "survey", "hazards", "other").locator("[value=none]")
            ).to_be_checked()
            expect(page.locator(".photo-list > li")).to_have_count(1)
        end(page, number)
    tablet.show(page, "outbox")
    expect(page.locator(".unsent > li")).to_have_count(BUILDINGS)
    assert not Inspection.objects.exists()

    # Every third request fails, each in another way; the login ends in the middle of the answers.
    pattern = cycle(step for fault in FAULTS for step in (None, None, fault))
    answers = []

    def faulty(request):
        answers.append(request.sends_answers)
        if request.sends_answers and sum(answers) == 20:
            Device.objects.all().delete()
            connection.close()
        is_upload = request.method != "GET" and request.path.startswith("/api/")
        return next(pattern) if is_upload else None

    link.requests.clear()
    link.fault = faulty
    page.get_by_role("button", name="Send now").click()
    expect(page.locator("[data-banner=signed-out]")).to_be_visible(timeout=240_000)
    assert 0 < Inspection.objects.count() < BUILDINGS
    tablet.sign_in_again(page)
    tablet.show(page, "outbox")
    expect(page.locator(".outbox-summary.success")).to_be_visible(timeout=240_000)

    for kind in ("sends_answers", "sends_photo"):
        assert {r.fault for r in link.requests if getattr(r, kind)} >= {None, *FAULTS[:3]}
    run_jobs()
    assert Inspection.objects.count() == Photo.objects.count() == BUILDINGS
    for number in range(BUILDINGS):
        inspection = Inspection.objects.get(building__name=f"House {number:02}")
        assert (inspection.inspector, inspection.building.tag) == (inspector, TAGS[number % 3])
        with default_storage.open(inspection.photos.get().file_name) as file:
            assert is_about(Image.open(file).getpixel((8, 24)), colour_of(number))


@pytest.mark.parametrize("first", ["milder", "stricter"])
def test_two_tablets_leave_the_stricter_tag_and_a_conflict(page, second_page, link, town, first):
    [building] = tablet.register(town, "Bakery")
    town.user("inspector", "ayse")
    tablets = {"milder": page, "stricter": second_page}
    tablet.open_app(page, link.url)
    tablet.open_app(second_page, link.url, "ayse")
    link.cut()
    tablet.inspect(page, "Bakery")
    tablet.inspect(second_page, "Bakery", structural="severe")

    early = tablet.INSPECTOR if first == "milder" else "ayse"
    link.fault = lambda request: (
        None if request.headers.get("X-Quaketag-User", early) == early else faults.DROP_REQUEST
    )
    tablet.send_now(tablets[first])
    tablet.hear_verdict(tablets[first])
    assert Inspection.objects.get().inspector.username == early
    link.mend()
    for each in tablets.values():
        tablet.send_now(each)
        tablet.hear_verdict(each)

    building.refresh_from_db()
    assert (building.tag, building.review_reason) == ("red", "conflict")
    assert Counter(Inspection.objects.values_list("posted_tag", flat=True)) == {
        "green": 1,
        "red": 1,
    }
    tablet.send_now(page)
    expect(page.locator("[data-banner=alerts]")).to_contain_text("Change the placard at Bakery")
    expect(second_page.locator("[data-banner=alerts]")).to_have_count(0)
