"""The ways in which a link, a login or a record stops an outbox."""

import json
from datetime import UTC, datetime, timedelta
from io import BytesIO

from django.core.files.storage import default_storage
from PIL import Image
from playwright.sync_api import expect

from inspections.models.devices import Device
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.people.services.tokens import issue_token
from tests.browser.field import link as faults
from tests.browser.field import tablet
from tests.browser.form.actions import answer_rapid, field, go_to, save
from tests.support.photos import BLUE, CAMERA, RED, TURN_RIGHT, is_about, picture
from tests.support.services import wait_for
from tests.support.town import run_jobs


def test_only_an_answer_that_names_the_record_counts_and_retries_need_no_help(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    another_id = (201, "application/json", b'{"id": "75f6e16d-9f33-4ecf-87c5-28a3321f3006"}')
    link.cut()
    tablet.inspect(page, "Bakery")
    for reply in (
        *(faults.PORTAL, faults.JSON_PORTAL, another_id),
        *(faults.GATEWAY_SIGN_IN, faults.SERVER_ERROR),
    ):
        link.fault = lambda request, reply=reply: reply if request.sends_answers else None
        tablet.send_now(page)
        assert any(request.fault == reply for request in link.requests)
        expect(page.locator(".unsent .record-status")).to_have_text("Waiting to be sent")

    link.mend()
    expect(page.locator(".outbox-summary.success")).to_be_visible()
    assert Inspection.objects.count() == 1


def test_retries_back_off(page, link, town):
    tablet.register(town, "Bakery")
    page.add_init_script("""
        window.pauses = [];
        const later = setTimeout;
        window.setTimeout = (work, ms) => {
            if (work.name !== "run" || !window.hurry || pauses.push(ms) > 8) return later(work, ms);
            return later(work, 0);
        };
    """)
    tablet.open_app(page, link.url)
    link.cut()
    page.evaluate("window.hurry = true")
    tablet.send_now(page)
    pauses = wait_for(lambda: page.evaluate("pauses.length > 8 && pauses"), "nine retries")
    for pause_ms, longest_s in zip(pauses, (1, 2, 4, 8, 16, 32, 60, 60, 60), strict=True):
        assert 750 * longest_s <= pause_ms <= 1000 * longest_s


def test_nothing_is_dropped_or_sent_as_another_user(page, link, town):
    tablet.register(town, "Bakery", "School")
    ayse = town.user("inspector", "ayşe")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.inspect(page, "Bakery", photos=1)

    # The sign-in becomes another's after the app has asked who is signed in.
    def swap_user(request):
        if request.sends_answers:
            request.headers["Authorization"] = as_ayse

    as_ayse = f"Bearer {issue_token(user=ayse)[1]}"
    link.fault = swap_user
    tablet.send_now(page)
    expect(page.locator("[data-banner=sync-problem]")).to_contain_text("another user")
    assert not Inspection.objects.exists()

    Device.objects.all().delete()
    link.mend()
    tablet.send_now(page)
    tablet.sign_in_again(page, "ayşe")
    tablet.show(page, "outbox")
    expect(page.locator("[data-banner=elsewhere]")).to_contain_text("work by town-inspector")
    tablet.inspect(page, "School")
    tablet.show(page, "outbox")
    expect(page.locator(".outbox-summary")).to_contain_text("from another user or campaign: 1")
    assert [(i.building.name, i.inspector) for i in Inspection.objects.all()] == [("School", ayse)]

    tablet.show(page, "device")
    page.get_by_role("button", name="Sign out").click()
    page.locator(".confirm").get_by_role("button", name="Sign out").click()
    expect(page.locator(".app-bar .user")).to_have_count(0)
    expect(page.locator(".users button")).to_have_text([tablet.INSPECTOR])
    assert not Device.objects.filter(user=ayse).exists()
    tablet.open_app(page, link.url)
    tablet.expect_all_sent(page)
    assert Inspection.objects.get(building__name="Bakery").inspector.username == tablet.INSPECTOR
    assert not Photo.objects.get().owed


def test_a_bad_record_holds_up_no_other_and_can_be_corrected(page, link, town):
    tablet.register(town, "Bakery", "Clinic", "School")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.inspect(page, "Bakery", photos=1)
    tablet.inspect(page, "Clinic")
    tablet.inspect(page, "School")
    problem = {"path": "notes", "message": "This server wants a note."}
    error = {"code": "invalid", "message": "Some values are not valid.", "problems": [problem]}
    replies = {
        "Bakery": (400, "application/json", json.dumps({"error": error}).encode()),
        "Clinic": faults.SERVER_ERROR,
    }
    link.fault = lambda request: (
        replies.get(json.loads(request.body)["building"]["name"]) if request.sends_answers else None
    )
    tablet.send_now(page)
    expect(page.locator(".sent .record-name")).to_have_text(["School"])
    expect(page.locator(".unsent .record-status b")).to_have_text(
        ["Refused by the server", "Waiting to be sent"]
    )

    link.mend()
    page.get_by_role("button", name="Correct it").click()
    expect(page.locator(".problem-list")).to_contain_text(problem["message"])
    field(page, "notes").fill("The owner was at home.")
    tablet.finish(page)
    tablet.expect_all_sent(page)
    corrected = Inspection.objects.get(building__name="Bakery")
    assert (corrected.notes, corrected.photos.get().owed) == ("The owner was at home.", False)
    assert Inspection.objects.count() == 3


def test_photos_follow_the_answers_shrunk_upright_and_owed_until_they_arrive(page, link, town):
    tablet.register(town, "Bakery", "School")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.start(page, "Bakery")
    answer_rapid(page)
    tablet.attach(page, picture((4000, 3000), orientation=TURN_RIGHT))
    not_a_picture = {"name": "notes.jpg", "mimeType": "image/jpeg", "buffer": b"just words"}
    page.locator(".photos input[multiple]").set_input_files(not_a_picture)
    expect(page.locator(".photos [role=alert]")).to_contain_text("notes.jpg is not a picture")
    tablet.finish(page)
    tablet.inspect(page, "School")

    link.requests.clear()
    link.fault = lambda request: faults.DROP_REQUEST if request.sends_photo else None
    tablet.send_now(page)
    expect(page.locator(".unsent .owed")).to_have_text("Photos still to send: 1 of 1")
    photo = Photo.objects.get()
    listed = town.api("viewer").get(f"{town.api_url}inspections/{photo.inspection.uuid}/photos/")
    assert [each["owed"] for each in listed.json()["photos"]] == [True]
    uploads = [r for r in link.requests if r.sends_answers or r.sends_photo]
    assert [request.sends_answers for request in uploads[:3]] == [True, True, False]
    assert len(uploads[0].body) < 2000
    assert Image.open(BytesIO(uploads[2].body)).size == (1200, 1600)
    assert CAMERA.encode() not in uploads[2].body

    link.mend()
    tablet.send_now(page)
    tablet.expect_all_sent(page)
    with default_storage.open(Photo.objects.get().file_name) as file:
        stored = Image.open(file)
        assert is_about(stored.getpixel((600, 200)), RED)
        assert is_about(stored.getpixel((600, 1400)), BLUE)


def test_a_wrong_clock_is_flagged_and_decides_nothing(page, link, town):
    [building] = tablet.register(town, "Bakery")
    page.clock.set_system_time(datetime.now(UTC) + timedelta(days=30))
    tablet.open_app(page, link.url)
    expect(page.locator("[data-banner=clock]")).to_be_visible()
    tablet.inspect(page, "Bakery")
    tablet.hear_verdict(page)
    future = Inspection.objects.get()
    assert future.clock_suspect
    assert future.inspected_at - future.received_at > timedelta(days=29)

    page.clock.set_system_time(datetime.now(UTC))
    tablet.open_building(page, "Bakery")
    expect(page.locator(".inspection")).to_contain_text("clock was wrong")
    page.get_by_role("button", name="Inspect again").click()
    answer_rapid(page, leaning="severe")
    tablet.finish(page)
    tablet.hear_verdict(page)
    tablet.open_building(page, "Bakery")
    expect(page.locator(".inspection .tag")).to_have_text(["Red", "Green"])
    building.refresh_from_db()
    assert building.tag == "red"


def test_a_decimal_comma_reaches_the_server_and_an_ambiguous_number_does_not(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    tablet.start(page, "Bakery")
    answer_rapid(page)
    page.get_by_text("Tilt and settlement, if measured").click()
    settlement = field(page, "survey", "hazards", "settlement_m")
    settlement.fill("1,500")
    save(page)
    expect(page.locator("[data-banner=saved]")).to_have_count(0)

    go_to(page, "rapid")
    settlement.fill("1,5")
    tablet.finish(page)
    tablet.expect_all_sent(page)
    run_jobs()
    assert Inspection.objects.get().document["survey"]["hazards"]["settlement_m"] == 1.5


def test_an_inspection_that_a_restored_server_has_lost_is_sent_again(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.inspect(page, "Bakery", ground="severe")

    def acknowledge_and_forget(request):
        link.mend()
        return 201, "application/json", json.dumps({"id": json.loads(request.body)["id"]}).encode()

    link.fault = lambda request: acknowledge_and_forget(request) if request.sends_answers else None
    tablet.send_now(page)
    wait_for(Inspection.objects.exists, "the second send")
    tablet.hear_verdict(page)
    assert Inspection.objects.get().building.tag == "red"
