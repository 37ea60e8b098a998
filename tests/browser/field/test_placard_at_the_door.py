"""What the tablet offers, records and warns of about the placard."""

from playwright.sync_api import expect

from inspections.sync.field_bundle import current_bundle
from tests.browser.field import tablet
from tests.browser.form.actions import answer_rapid, choose, field, go_to, press
from tests.support.placards import BRIEFLY, NO_GAS, SHOP, STREET

ALERTS = """async ([url, buildings]) => {
    const {alertOf} = await import(url);
    return buildings.map(alertOf).map((alert) => alert?.kind ?? null);
}"""
AS_THE_FIRST_RELEASE_KEPT_THEM = """async (url) => {
    const {write} = await import(url);
    await write(["buildings"], async ({buildings}) => {
        for (const {placard, ...rest} of await buildings.getAll()) await buildings.put(rest);
    });
}"""


def test_restrictions_reach_another_tag_only_on_the_inspectors_word(page, site, town):
    earlier = {"posted_tag": "yellow", "restrictions": f"{BRIEFLY} {NO_GAS}"}
    building = town.inspect("yellow", building={"name": "Bakery"}, **earlier)
    tablet.open_app(page, site)
    tablet.open_building(page, "Bakery")
    press(page, "Correct the last inspection")
    go_to(page, "tag")
    question = page.locator("[data-notice=restrictions]")
    expect(page.get_by_role("button", name=BRIEFLY)).to_be_visible()
    expect(question).to_have_count(0)

    go_to(page, "rapid")
    answer_rapid(page, leaning="severe")
    go_to(page, "tag")
    expect(page.locator(".offers button")).to_have_text(["Keep out of the marked area.", NO_GAS])
    press(page, "I posted the red placard")
    expect(field(page, "restrictions")).to_be_focused()
    press(question, "They still apply")
    expect(field(page, "restrictions")).to_have_value(NO_GAS)

    choose(page, "posted_tag", "yellow")
    press(question, "Clear them")
    choose(page, "posted_tag", "red")
    field(page, "restrictions").fill(STREET)
    tablet.finish(page)
    tablet.expect_all_sent(page)
    assert building.inspections.latest("pk").restrictions == STREET


def test_only_a_placard_that_is_there_stays_up_and_it_keeps_its_words(page, link, town):
    town.inspect("red", building={"name": "Bakery"}, posted_tag="red", restrictions=STREET)
    bare = town.inspect("red", building={"name": "Mill"})
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()
    page.evaluate(AS_THE_FIRST_RELEASE_KEPT_THEM, current_bundle().url_of("field/data/database.js"))
    page.reload()

    tablet.open_building(page, "Mill")
    press(page, "No access")
    go_to(page, "tag")
    expect(page.locator(".save")).to_have_text("I posted the red placard: save")
    choose(page, "posted_tag", "none")
    tablet.finish(page)

    tablet.open_building(page, "Bakery")
    press(page, "Inspect again")
    answer_rapid(page, falling="moderate")
    go_to(page, "tag")
    field(page, "restrictions").fill(SHOP)
    expect(page.locator("#field-restrictions-help")).to_contain_text("go to the reviewer")
    expect(page.locator(".save")).to_have_text("The red placard stays up: save")
    tablet.finish(page)
    page.get_by_role("link", name="Print the red placard").click()
    expect(page.locator(".placard .restrictions p")).to_have_text([STREET])

    link.mend()
    tablet.send_now(page)
    tablet.hear_verdict(page)
    bare.refresh_from_db()
    assert (bare.posted_tag, bare.needs_posting) == ("", True)
    expect(page.locator("[data-banner=alerts] p")).to_have_text(
        "The placard on the door is not the building's tag."
    )
    expect(page.locator("[data-banner=alerts] a")).to_contain_text(["Mill"])


def test_an_alert_says_only_what_is_so(page, site, town):
    cases = {
        # The tablet's tag, its placard, the server's tag, the one that stands, and the door.
        ("green", "green", "green", "green", "green"): None,
        ("green", "red", "green", "red", "red"): None,
        (None, "red", None, "red", "red"): None,
        (None, None, None, "green", "green"): None,
        (None, None, None, None, None): None,
        ("yellow", None, "yellow", "yellow", None): "door",
        ("green", "green", "yellow", "yellow", "green"): "differs",
        ("green", "green", None, None, "green"): "differs",
        ("green", "green", "green", "red", "red"): "differs",
        ("yellow", "red", "red", "red", "red"): "stricter",
        ("yellow", None, "red", "red", None): "stricter",
    }

    def building(own, posted, scored, standing, door):
        record = {"id": "a", "kind": "inspection", "state": "sent", "scored": True}
        record |= {"document": {"posted_tag": posted}, "provisional": {"tag": own}}
        return {
            "tag": standing,
            "posted_tag": door,
            "needs_posting": bool(standing) and door != standing,
            "inspections": [{"id": "a", "status": "scored", "tag": scored}],
            "records": [record],
        }

    tablet.open_app(page, site, town.user("inspector").username)
    url = current_bundle().url_of("field/data/buildings.js")
    kinds = page.evaluate(ALERTS, [url, [building(*case) for case in cases]])
    assert dict(zip(cases, kinds, strict=True)) == cases
