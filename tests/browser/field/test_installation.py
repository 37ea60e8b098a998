"""The app on the device: its size, its releases, and the addresses at which it works."""

import shutil

import pytest
from django.utils.translation import get_language
from playwright.sync_api import expect

from inspections.demo.town import COORDINATOR, build_town
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.people.services.members import set_password
from inspections.sync.field_bundle import build_bundle
from tests.browser.field import tablet
from tests.browser.field.link import PORTAL
from tests.browser.form.actions import choose, field
from tests.support.town import PASSWORD

LOOK_FOR_RELEASE = """async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const worker = registration.installing;
    while (worker?.state === "installing") await new Promise((go) => (worker.onstatechange = go));
    return Boolean(registration.waiting);
}"""


@pytest.fixture
def release(settings, tmp_path):
    """Publishes a release in which two files differ, and gives its name."""

    def publish():
        static = shutil.copytree(settings.ASSETS_DIR / "static", tmp_path / "next" / "static")
        for name in ("main.js", "screens/list.js"):
            with (static / "field" / name).open("a") as file:
                file.write("window.renewed = (window.renewed ?? 0) + 1;\n")
        settings.ASSETS_DIR = static.parent
        build_bundle.cache_clear()
        return build_bundle().release

    yield publish
    build_bundle.cache_clear()


def test_the_first_load_is_installable_and_under_500_kb(device, link, django_user_model):
    """Everything counts: sign-in, the app in every language, and the whole of the demo's town."""
    build_town()
    set_password(user=django_user_model.objects.get(username=COORDINATOR), password=PASSWORD)
    page = device.switch_on()
    tablet.open_app(page, link.url, COORDINATOR)
    tablet.wait_until_stored(page)

    size_bytes = sum(request.reply_bytes for request in link.requests)
    print(f"first load: {size_bytes} bytes")
    assert 100_000 < size_bytes < 500_000
    session = device.context.new_cdp_session(page)
    assert session.send("Page.getInstallabilityErrors")["installabilityErrors"] == []


def test_a_new_release_replaces_the_app_whole_and_keeps_its_work(page, link, town, release):
    tablet.register(town, "Bakery", "School")
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()
    tablet.inspect(page, "Bakery", photos=1)
    tablet.start(page, "School")
    choose(page, "survey", "hazards", "ground", "moderate")
    tablet.wait_until_saved(page)
    tablet.show(page, "list")

    name = release()
    withheld = ["screens/list.js", "/api/"]
    link.fault = lambda request: PORTAL if any(w in request.path for w in withheld) else None
    assert not page.evaluate(LOOK_FOR_RELEASE)
    page.reload()
    expect(page.locator(".drafts")).to_be_visible()
    assert page.evaluate("window.renewed") is None

    withheld.remove("screens/list.js")
    # The browser's own look, begun by the reload, may have been the one that failed.
    assert page.evaluate(LOOK_FOR_RELEASE) or page.evaluate(LOOK_FOR_RELEASE)
    link.cut()
    with page.expect_navigation():
        page.get_by_role("button", name="Restart the app").click()
    tablet.start(page, "School")
    assert page.evaluate("window.renewed") == 2
    assert page.evaluate("caches.keys()") == [f"quaketag-field-{name}"]
    expect(field(page, "survey", "hazards", "ground").locator("[value=moderate]")).to_be_checked()
    link.mend()
    tablet.send_now(page)
    tablet.expect_all_sent(page)
    assert not Photo.objects.get(inspection__building__name="Bakery").owed


def test_plain_http_says_what_will_not_work_and_still_sends(device, link, town, settings):
    settings.ALLOWED_HOSTS = [*settings.ALLOWED_HOSTS, "tent.test"]
    tablet.register(town, "Bakery")
    page = device.switch_on("--host-resolver-rules=MAP tent.test 127.0.0.1", "--no-proxy-server")
    tablet.open_app(page, link.url.replace("127.0.0.1", "tent.test"))
    assert page.evaluate("[isSecureContext, 'randomUUID' in crypto]") == [False, False]
    expect(page.locator("[data-banner=plain-http]")).to_contain_text("will not open without")
    tablet.inspect(page, "Bakery", photos=1)
    tablet.expect_all_sent(page)
    assert not Inspection.objects.get().photos.get().owed


def test_the_language_is_switched_and_kept_with_no_connection(
    page, link, town, monkeypatch, request
):
    words = {("tr", "Outbox"): "Giden kutusu", ("tr", "Collapse"): "Göçme"}
    monkeypatch.setattr(
        "django.utils.translation.gettext", lambda text: words.get((get_language(), text), text)
    )
    build_bundle.cache_clear()
    request.addfinalizer(build_bundle.cache_clear)
    tablet.register(town, "Bakery")
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()
    tablet.show(page, "device")
    page.get_by_role("button", name="Türkçe").click()
    expect(page.locator("html")).to_have_attribute("lang", "tr")
    page.reload()
    expect(page.locator(".app-bar [data-screen=outbox]")).to_have_text("Giden kutusu")
    tablet.start(page, "Bakery")
    expect(page.locator(".hazards")).to_contain_text("Göçme")
