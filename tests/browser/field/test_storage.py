"""The ways in which a browser loses what it was given to keep."""

import json
from pathlib import Path

from playwright.sync_api import expect

from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from tests.browser.field import tablet
from tests.browser.form.actions import answer_rapid, choose, field, go_to, save
from tests.support.browser import serious_accessibility_faults, sign_in
from tests.support.photos import picture

FIXTURES = Path(__file__).parent / "released"
UNRELIABLE_STORAGE = """
    window.connections = [];
    const transaction = IDBDatabase.prototype.transaction;
    IDBDatabase.prototype.transaction = function (stores, mode, ...rest) {
        connections.push(this);
        if (window.isFull && mode === "readwrite") throw new DOMException("", "QuotaExceededError");
        return transaction.call(this, stores, mode, ...rest);
    };
"""
RESTORE = """async ({version, schema, stores}) => {
    const opening = indexedDB.open("quaketag-field", version);
    opening.onupgradeneeded = () => {
        for (const [name, {keyPath, indexes}] of Object.entries(schema)) {
            const store = opening.result.createObjectStore(name, {keyPath});
            for (const index of indexes) store.createIndex(index, index);
            for (const [key, value] of stores[name]) {
                const bytes = () => Uint8Array.from(atob(value), (c) => c.charCodeAt(0)).buffer;
                store.put(name === "files" ? bytes() : value, keyPath ? undefined : key);
            }
        }
    };
    await new Promise((resolve) => (opening.onsuccess = resolve));
    opening.result.close();
}"""
AGE_THE_RULES = """async () => {
    const load = (name) => import(document.querySelector(`link[href$="data/${name}.js"]`).href);
    const [{saveSetting}, {state, ownerKey}] = [await load("database"), await load("state")];
    const {rules} = Object.assign(state.setup.definition, {version: 1});
    Object.assign(rules, {structures: undefined, precise_r: undefined});
    rules.tag.combining.tilt = ["tilt"];
    await saveSetting(`setup/${ownerKey()}`, state.setup);
}"""


def chosen(page, hazard):
    return field(page, "survey", "hazards", hazard).locator("input:checked")


def test_a_closed_database_is_reopened_and_a_failed_save_is_told(page, link, town, tmp_path):
    tablet.register(town, "Bakery")
    page.add_init_script(UNRELIABLE_STORAGE)
    tablet.open_app(page, link.url)
    tablet.start(page, "Bakery")
    tablet.wait_until_saved(page)

    page.evaluate("connections.forEach((connection) => connection.close())")
    choose(page, "survey", "hazards", "collapse", "moderate")
    tablet.wait_until_saved(page)
    expect(page.locator("[data-banner=save-failed]")).to_have_count(0)
    page.reload()
    expect(chosen(page, "collapse")).to_have_value("moderate")

    choose(page, "survey", "structure", "rc")
    tablet.wait_until_saved(page)
    page.evaluate("window.isFull = true")
    choose(page, "survey", "hazards", "leaning", "severe")
    expect(page.locator("[data-banner=save-failed]")).to_be_in_viewport()
    file = {"name": "camera.jpg", "mimeType": "image/jpeg", "buffer": picture()}
    page.locator(".photos input[capture]").set_input_files(file)
    expect(page.locator(".photos [role=alert]")).to_contain_text("The photo is not saved")
    save(page)
    with page.expect_download() as download:
        page.locator("[data-banner=not-queued] button").click()
    tablet.import_file(town, download.value.path())
    assert Inspection.objects.get().document["survey"]["hazards"]["leaning"] == "severe"

    page.evaluate("window.isFull = false")
    expect(page.locator("[data-banner=save-failed]")).to_have_count(0)
    page.reload()
    tablet.finish(page)
    tablet.expect_all_sent(page)
    assert Inspection.objects.count() == 1


def test_an_exported_outbox_outlives_the_browsers_eviction(page, link, town, tmp_path):
    tablet.register(town, "Bakery", "School")
    page.add_init_script("navigator.storage.persist = async () => !(window.asked = true)")
    tablet.open_app(page, link.url)
    assert page.evaluate("window.asked")
    tablet.show(page, "device")
    expect(page.locator("[data-check=storage]")).to_contain_text("may delete")

    link.cut()
    tablet.inspect(page, "Bakery", photos=2)
    tablet.inspect(page, "School", falling="moderate")
    expect(page.locator("[data-screen=outbox] .count")).to_have_text("2")
    path = tablet.export(page, tmp_path)
    session = page.context.new_cdp_session(page)
    session.send("Storage.clearDataForOrigin", {"origin": link.url, "storageTypes": "indexeddb"})

    link.mend()
    town.user("coordinator")
    page.context.clear_cookies()
    sign_in(page, link.url, "town-coordinator", next=f"{town.url}imports/outbox/")
    page.set_input_files("[name=file]", path)
    page.get_by_role("button", name="Import").click()
    expect(page.locator("h2")).to_have_text("Imported, and credited to town-inspector")
    assert serious_accessibility_faults(page) == []
    assert [i.inspector.username for i in Inspection.objects.all()] == [tablet.INSPECTOR] * 2
    assert [photo.owed for photo in Photo.objects.all()] == [False, False]


def test_a_tablet_that_syncs_after_its_file_was_imported_adds_nothing(page, link, town, tmp_path):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    link.cut()
    tablet.inspect(page, "Bakery", photos=1)
    tablet.import_file(town, tablet.export(page, tmp_path))

    link.mend()
    tablet.send_now(page)
    tablet.expect_all_sent(page)
    assert Inspection.objects.count() == Photo.objects.count() == 1


def test_each_listed_draft_opens_with_its_own_answers_in_any_tab(page, link, town):
    tablet.register(town, "Bakery", "School")
    tablet.open_app(page, link.url)
    levels = {"Bakery": "moderate", "School": "severe"}
    for name, level in levels.items():
        tablet.start(page, name)
        choose(page, "survey", "hazards", "ground", level)
    tablet.wait_until_saved(page)

    other = page.context.new_page()
    other.goto(f"{link.url}/field/#/")
    expect(other.locator(".drafts li")).to_have_count(2)
    for name, level in levels.items():
        tablet.start(other, name)
        expect(chosen(other, "ground")).to_have_value(level)

    answer_rapid(other, ground="severe")
    tablet.finish(other)
    expect(page.locator("h1")).to_have_text("This draft is no longer open")


def test_what_the_first_release_stored_still_opens_and_sends(page, link, town):
    """The fixture is never edited: a later release adds its own beside it."""
    stored = json.loads((FIXTURES / "storage-1.json").read_text())
    page.goto(f"{link.url}/healthz")
    page.evaluate(RESTORE, stored)
    tablet.open_app(page, link.url)

    tablet.start(page, "School")
    expect(chosen(page, "falling")).to_have_value("moderate")
    expect(page.locator(".photo-list > li")).to_have_count(1)
    tablet.finish(page)
    tablet.hear_verdict(page)

    sent = {i.building.name: i for i in Inspection.objects.all()}
    assert {name: i.building.tag for name, i in sent.items()} == {
        "Bakery": "red",
        "School": "yellow",
    }
    assert sent["Bakery"].building.posted_tag == "red"
    assert sent["School"].document["survey"]["hazards"]["tilt_rad"] == 0.005
    assert sent["School"].document["survey"]["storeys"][0]["members"][0]["count"] == 12
    assert [photo.owed for photo in Photo.objects.all()] == [False, False]


def test_rules_saved_before_an_upgrade_give_way_to_the_new_ones_offline(page, link, town):
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    page.evaluate("navigator.serviceWorker.ready.then(() => null)")
    link.cut()
    page.evaluate(AGE_THE_RULES)
    page.reload()

    tablet.start(page, "Bakery")
    answer_rapid(page, leaning="moderate", ground="moderate")
    go_to(page, "tag")
    expect(page.locator(".verdict[data-tag=red]")).to_be_visible()
