from playwright.sync_api import expect

from tests.browser.field import tablet
from tests.support.town import run_jobs


def test_a_sound_building_takes_at_most_12_taps_and_no_typing(page, site, town):
    town.user("inspector")
    [building] = tablet.register(town, "Bakery")
    tablet.open_app(page, site)
    page.evaluate("""() => {
        window.used = {pointerdown: 0, keydown: 0};
        for (const name in used) addEventListener(name, () => (used[name] += 1), true);
    }""")

    tablet.row(page, "Bakery").get_by_role("button").click()
    tablet.answer_rapid(page)
    tablet.finish(page)
    page.get_by_role("link", name="Next building").click()

    assert page.evaluate("used") == {"pointerdown": 11, "keydown": 0}
    tablet.expect_all_sent(page)
    run_jobs()
    building.refresh_from_db()
    assert (building.tag, building.posted_tag) == ("green", "green")
    tablet.open_building(page, "Bakery")
    expect(page.locator(".inspection")).to_contain_text("Scored by the server")
    expect(page.locator(".alert")).to_have_count(0)
