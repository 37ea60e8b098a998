"""What an inspector does with the field app, for any test that opens it."""

from playwright.sync_api import expect

from inspections.core.services.buildings import set_search_text_and_district
from inspections.models.buildings import Building
from tests.browser.form.actions import answer_rapid, save
from tests.support.browser import sign_in
from tests.support.photos import picture
from tests.support.town import PASSWORD, run_jobs

INSPECTOR = "town-inspector"
CENTRE = {"latitude": 37.0, "longitude": 37.0}
METRE_DEG = 1 / 111_195


def register(town, *names, **fields):
    """Buildings in a row, 100 m apart, northwards from the centre."""
    buildings = [
        Building(
            campaign=town.campaign,
            name=name,
            **CENTRE | {"latitude": CENTRE["latitude"] + 100 * number * METRE_DEG} | fields,
        )
        for number, name in enumerate(names, start=1)
    ]
    set_search_text_and_district(town.campaign, buildings)
    return Building.objects.bulk_create(buildings)


def open_app(page, url, username=INSPECTOR, next="/field/"):
    """Sign in, and wait until the buildings are on the tablet."""
    sign_in(page, url, username, next=next)
    expect(page.locator(".list-tools")).to_be_visible()
    wait_for_sync(page)


def wait_for_sync(page):
    expect(page.locator(".app-bar .link")).to_have_attribute("data-syncing", "false")


def wait_until_stored(page):
    """Until the app would open with no server."""
    show(page, "device")
    expect(page.locator("[data-check=app]")).to_have_attribute("data-ok", "true")
    expect(page.locator("[data-check=buildings]")).to_have_attribute("data-ok", "true")
    show(page, "list")


def wait_until_saved(page):
    expect(page.locator("main")).to_have_attribute("data-saving", "false")


def show(page, screen):
    page.locator(f".app-bar [data-screen={screen}]").click()
    expect(page.locator("main")).to_have_attribute("data-screen", screen)


def row(page, name):
    return page.locator(".building-row").filter(has=page.get_by_text(name, exact=True))


def open_building(page, name):
    show(page, "list")
    page.locator("[data-view=all]").click()
    row(page, name).first.locator("a").click()
    expect(page.locator("h1")).to_have_text(name)


def start(page, name):
    show(page, "list")
    row(page, name).get_by_role("button").click()


def attach(page, content=None):
    """Give the camera's picture to the building, and wait until it is kept."""
    before = page.locator(".photo-list > li").count()
    file = {"name": "camera.jpg", "mimeType": "image/jpeg", "buffer": content or picture()}
    page.locator(".photos input[capture]").first.set_input_files(file)
    expect(page.locator(".photo-list > li")).to_have_count(before + 1)


def finish(page):
    save(page)
    expect(page.locator("[data-banner=saved]")).to_be_visible()


def inspect(page, name, *, photos=0, **hazards):
    start(page, name)
    answer_rapid(page, **hazards)
    for _ in range(photos):
        attach(page)
    finish(page)


def send_now(page):
    show(page, "outbox")
    wait_for_sync(page)
    page.get_by_role("button", name="Send now").click()
    wait_for_sync(page)


def expect_all_sent(page):
    show(page, "outbox")
    expect(page.locator(".outbox-summary.success")).to_be_visible()


def sign_in_again(page, username=INSPECTOR):
    page.locator("[data-banner=signed-out]").get_by_role("link", name="Sign in").click()
    page.fill("[name=username]", username)
    page.fill("[name=password]", PASSWORD)
    page.press("[name=password]", "Enter")
    expect(page.locator(".list-tools")).to_be_visible()


def hear_verdict(page):
    """Send everything, let the workers score it, and bring the tags back."""
    expect_all_sent(page)
    run_jobs()
    send_now(page)


def export(page, folder):
    show(page, "outbox")
    with page.expect_download() as download:
        page.get_by_role("button", name="Save to a file").click()
    path = folder / download.value.suggested_filename
    download.value.save_as(path)
    return path


def import_file(town, path):
    answer = town.api("coordinator").post(
        f"{town.api_url}outbox-imports/", path.read_bytes(), content_type="application/zip"
    )
    assert answer.json()["refusals"] == []
