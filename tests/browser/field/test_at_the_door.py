from io import BytesIO

import segno
from django.utils import timezone, translation
from playwright.sync_api import expect
from pypdf import PdfReader

from inspections.core.services.decisions import decide
from inspections.models.photos import Photo
from inspections.placards.wording import NOTES, TAG_WORDING
from tests.browser.field import tablet
from tests.browser.field.link import LOSE_REPLY
from tests.browser.form.actions import answer_rapid, choose, count, field, go_to
from tests.support.documents import inspection


def override(town, building, tag, **details):
    building.refresh_from_db()
    decide(
        building=building,
        reviewer=town.user("reviewer"),
        revision=building.revision,
        kind="override",
        tag=tag,
        reason="The balcony has moved.",
        **details,
    )


def test_a_sound_building_takes_at_most_12_taps_and_no_typing(page, site, town):
    town.user("inspector")
    [building] = tablet.register(town, "Bakery")
    tablet.open_app(page, site)
    page.evaluate("""() => {
        window.used = {pointerdown: 0, keydown: 0};
        for (const name in used) addEventListener(name, () => (used[name] += 1), true);
    }""")

    tablet.row(page, "Bakery").get_by_role("button").click()
    answer_rapid(page)
    tablet.finish(page)
    page.get_by_role("link", name="Next building").click()

    assert page.evaluate("used") == {"pointerdown": 11, "keydown": 0}
    tablet.hear_verdict(page)
    building.refresh_from_db()
    assert (building.tag, building.posted_tag) == ("green", "green")
    tablet.open_building(page, "Bakery")
    expect(page.locator(".inspection")).to_contain_text("Scored by the server")
    expect(page.locator(".alert")).to_have_count(0)


def test_a_stricter_tag_from_the_server_is_told_until_the_door_is_put_right(page, link, town):
    [building] = tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    tablet.inspect(page, "Bakery")
    expect(page.locator(".inspection")).to_contain_text("Provisional")
    tablet.hear_verdict(page)
    expect(page.locator("[data-banner=alerts]")).to_have_count(0)

    override(town, building, "yellow", restrictions="Keep off the balcony.")
    tablet.send_now(page)
    link.cut()
    page.reload()
    page.get_by_role("link", name="Change the placard at Bakery").click()
    expect(page.locator(".alert .tag")).to_have_text(["Green", "Green", "Yellow"])
    expect(page.get_by_role("button", name="I have read this")).to_have_count(0)
    page.get_by_role("link", name="Print the yellow placard").click()
    expect(page.locator(".placard")).to_contain_text("Keep off the balcony.")
    page.go_back()
    page.get_by_role("button", name="I have posted the yellow placard").click()
    expect(page.locator(".alert")).to_have_count(0)

    lost = iter([LOSE_REPLY])
    link.fault = lambda request: next(lost, None) if request.method == "PUT" else None
    tablet.send_now(page)
    tablet.hear_verdict(page)
    building.refresh_from_db()
    assert (building.posted_tag, building.needs_posting) == ("yellow", False)
    assert building.postings.count() == 1
    expect(page.locator("[data-banner=alerts]")).to_have_count(0)


def test_a_new_look_supersedes_without_the_damage_and_a_correction_with_it(page, link, town):
    earlier = inspection("red", building={"name": "Bakery"}, posted_tag="red", notes="Gable fell.")
    earlier["survey"]["structure"] = "masonry"
    town.send(earlier)
    tablet.open_app(page, link.url)
    link.cut()
    tablet.open_building(page, "Bakery")
    expect(page.locator(".inspection")).to_contain_text("Gable fell.")

    page.get_by_role("button", name="Correct the last inspection").click()
    expect(page.locator(".hazards input:checked")).to_have_count(6)
    page.get_by_role("button", name="Discard this draft").click()
    page.locator(".confirm").get_by_role("button", name="Discard this draft").click()
    expect(page.locator("main")).to_have_attribute("data-screen", "list")

    tablet.open_building(page, "Bakery")
    page.get_by_role("button", name="Inspect again").click()
    expect(field(page, "survey", "structure").locator("input:checked")).to_have_value("masonry")
    expect(page.locator(".hazards input:checked")).to_have_count(0)
    answer_rapid(page, "masonry")
    tablet.finish(page)
    expect(page.locator(".door .tag")).to_have_text(["Red", "Red"])

    link.mend()
    tablet.send_now(page)
    tablet.hear_verdict(page)
    building = town.building(earlier)
    assert str(building.inspections.latest("pk").supersedes) == earlier["id"]
    assert (building.tag, building.computed_tag, building.posted_tag) == ("red", "green", "red")
    expect(page.locator("[data-banner=alerts]")).to_have_count(0)


def test_no_access_still_records_what_is_seen_from_outside(page, link, town):
    locked, leaning = tablet.register(town, "Locked", "Leaning")
    tablet.open_app(page, link.url)
    for name in ("Locked", "Leaning"):
        tablet.open_building(page, name)
        page.get_by_role("button", name="No access").click()
        if name == "Leaning":
            choose(page, "survey", "hazards", "leaning", "severe")
        tablet.finish(page)
    tablet.hear_verdict(page)
    locked.refresh_from_db()
    leaning.refresh_from_db()
    assert (locked.tag, locked.visit, leaning.tag) == ("", "no_access", "red")


def test_the_placard_prints_on_one_page_in_the_servers_words(page, link, town):
    town.campaign.second_language, town.campaign.contact = "tr", "Call 112"
    town.campaign.save()
    [building] = tablet.register(town, "<b>Bakery</b>", assignee=town.user("inspector"))
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()
    tablet.start(page, "<b>Bakery</b>")
    answer_rapid(page, falling="moderate")
    go_to(page, "tag")
    field(page, "restrictions").fill("Keep away from the chimney. " * 40)
    tablet.finish(page)
    page.get_by_role("link", name="Print the yellow placard").click()

    placard, words = page.locator(".placard"), TAG_WORDING["yellow"]
    for sentence in (words["heading"], words["meaning"], *words["may"], *words["may_not"]):
        expect(placard).to_contain_text(sentence)
        with translation.override("tr"):
            expect(placard).to_contain_text(translation.gettext(sentence))
    for text in ("<b>Bakery</b>", "Call 112", NOTES["exterior_only"]):
        expect(placard).to_contain_text(text)
    code = segno.make(f"{link.url}/p/{building.public_code}/", micro=False, mask=2).matrix
    dark = [f"M{x} {y}h1v1h-1z" for y, row in enumerate(code) for x, bit in enumerate(row) if bit]
    expect(placard.locator(".qr path")).to_have_attribute("d", "".join(dark))
    for paper in ("A4", "Letter"):
        assert len(PdfReader(BytesIO(page.pdf(format=paper))).pages) == 1


def test_a_green_in_doubt_prints_as_provisional(page, site, town):
    sure, doubted, due = tablet.register(town, "Bakery", "Mill", "School")
    town.send(*(inspection(building=each.uuid) for each in (sure, doubted, due)))
    town.inspect(None, building=doubted.uuid)
    town.campaign.buildings.filter(pk=due.pk).change(reinspection_due_since=timezone.now())
    tablet.open_app(page, site)
    tablet.wait_until_stored(page)
    for building in (sure, doubted, due):
        tablet.open_building(page, building.name)
        page.get_by_role("link", name="Print the green placard").click()
        expect(page.locator(".placard")).to_contain_text(building.name)
        expect(page.locator(".placard .unconfirmed")).to_have_count(int(building is not sure))


def test_a_photo_stays_with_its_member(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    tablet.start(page, "Bakery")
    answer_rapid(page)
    go_to(page, "members")
    count(page, 0, "II", 3)
    page.get_by_role("button", name="Describe one").click()
    tablet.attach(page)
    tablet.finish(page)
    tablet.expect_all_sent(page)
    photo = Photo.objects.get()
    [storey] = photo.inspection.document["survey"]["storeys"]
    assert photo.member in [member.get("label") for member in storey["members"]]
