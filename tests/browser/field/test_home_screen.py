"""An iPad's home-screen app, as Chromium can play it: a share sheet, and no `beforeunload`."""

import pytest
from playwright.sync_api import expect

from inspections.models.inspections import Inspection
from inspections.sync.field_bundle import current_bundle
from tests.browser.field import tablet
from tests.browser.field.link import LOSE_REPLY
from tests.browser.field.test_storage import UNRELIABLE_STORAGE
from tests.browser.form.actions import answer_rapid, press, save
from tests.support.services import wait_for

AS_AN_IPAD = """
    navigator.standalone = true;
    navigator.canShare = ({files}) => files.length === 1;
    window.shared = [];
    navigator.share = ({files}) => new Promise((resolve, reject) => {
        shared.push(files[0]);
        window.closeSheet = (name) => name ? reject(new DOMException("", name)) : resolve();
    });
    addEventListener("beforeunload", (event) => event.stopImmediatePropagation(), true);
"""
ONLY_HERE = """async (url) => {
    const {recordsWhere, isOnlyHere} = await import(url);
    return recordsWhere(() => true).map(isOnlyHere);
}"""
LAST_FILE = "async () => [...new Uint8Array(await shared.at(-1).arrayBuffer())]"


@pytest.fixture
def ipad(page, link, town):
    tablet.register(town, "Bakery")
    page.add_init_script(AS_AN_IPAD + UNRELIABLE_STORAGE)
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()
    return page


def only_here(page):
    return page.evaluate(ONLY_HERE, current_bundle().url_of("field/data/records.js"))


def open_sheet(page):
    page.evaluate("window.closeSheet = null")
    press(page, "Save to a file")
    wait_for(lambda: page.evaluate("Boolean(closeSheet)"), "the share sheet")


def close_sheet(page, error=None):
    page.evaluate("(name) => closeSheet(name)", error)
    expect(page.get_by_role("button", name="Save to a file")).to_be_enabled()


def share(page, error=None):
    open_sheet(page)
    close_sheet(page, error)


def test_work_has_left_only_once_the_share_sheet_has_taken_it(ipad, town, tmp_path):
    tablet.inspect(ipad, "Bakery", photos=1, leaning="severe")
    tablet.show(ipad, "outbox")
    share(ipad, "AbortError")
    expect(ipad.locator("[data-file]")).to_contain_text("No file was saved")
    ipad.reload()
    expect(ipad.locator(".unsent .record")).to_be_visible()
    assert only_here(ipad) == [True]

    share(ipad, "NotAllowedError")
    expect(ipad.locator("[data-file]")).to_contain_text("Tap the button again")
    assert only_here(ipad) == [True]
    share(ipad)
    expect(ipad.locator("[data-file]")).to_have_count(0)
    assert ipad.evaluate("shared[0] === shared[1]")
    share(ipad, "AbortError")
    assert only_here(ipad) == [False]

    (tmp_path / "outbox.zip").write_bytes(bytes(ipad.evaluate(LAST_FILE)))
    tablet.import_file(town, tmp_path / "outbox.zip")
    assert Inspection.objects.get().photos.get().received_at


def test_a_cancelled_share_does_not_take_back_a_send(ipad, link):
    tablet.inspect(ipad, "Bakery")
    tablet.show(ipad, "outbox")
    open_sheet(ipad)
    assert only_here(ipad) == [False]
    link.fault = lambda request: LOSE_REPLY if request.sends_answers else None
    press(ipad, "Send now")
    wait_for(Inspection.objects.exists, "the inspection")
    close_sheet(ipad, "AbortError")
    assert only_here(ipad) == [False]


def test_answers_that_could_not_be_stored_are_not_left_unasked(ipad):
    tablet.start(ipad, "Bakery")
    tablet.wait_until_saved(ipad)
    ipad.evaluate("window.isFull = true")
    answer_rapid(ipad)
    save(ipad)
    share(ipad, "AbortError")
    assert only_here(ipad) == [True]
    share(ipad)
    assert only_here(ipad) == [False]

    tablet.show(ipad, "device")
    asked = []
    ipad.on("dialog", lambda dialog: asked.append(dialog.message) or dialog.dismiss())
    ipad.locator('main a[href^="/c/"]').click()
    assert asked == ["Your last answers are not saved. Leave the app, and lose them?"]
    assert ipad.url.endswith("#/device")
