import re
from io import BytesIO

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from inspections.demo.town import COORDINATOR, build_town
from tests.browser.field import tablet
from tests.browser.field.link import Link
from tests.browser.form.actions import answer_rapid, go_to
from tests.support.browser import PHONE, sign_in
from tests.support.town import PASSWORD, run_jobs

# The words themselves, so that a catalogue which loses them, or swaps them, is noticed.
WORDS = {
    "tr": {
        "reason": "Taşıyıcı sistemde ciddi hasar var.",
        "heading": "Girmeyin",
        "restriction": "Gaz ve elektrik kullanmayın.",
    },
    "ja": {
        "reason": "構造躯体に重度の損傷があります。",
        "heading": "立入禁止",
        "restriction": "ガスと電気は使わないでください。",
    },
}
TOO_WIDE = "document.documentElement.scrollWidth > innerWidth"
# Each shape as the browser understood it, and each marker's place on its map.
DRAWING = """() => [
  ...[...document.querySelectorAll("main svg :is(path, polyline, rect, line, circle)")]
    .map((shape) => shape.getBBox())
    .map(({ x, y, width, height }) => [x, y, width, height].join()),
  ...[...document.querySelectorAll(".leaflet-marker-icon")].map((icon) => icon.style.transform),
].sort()"""


@pytest.fixture
def link(site):
    link = Link(site)
    yield link
    link.close()


@pytest.mark.parametrize("language", WORDS)
def test_a_tablet_changes_language_and_gives_its_reasons_offline(page, link, town, language):
    town.campaign.language, town.campaign.second_language = "tr", "ja"
    town.campaign.save()
    tablet.register(town, "Bakery", assignee=town.user("inspector"))
    page.set_viewport_size(PHONE)
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()

    tablet.show(page, "device")
    page.locator(f"button[lang={language}]").click()
    expect(page.locator("html")).to_have_attribute("lang", language)
    page.reload()
    tablet.start(page, "Bakery")
    answer_rapid(page, structural="severe")
    assert not page.evaluate(TOO_WIDE)
    go_to(page, "tag")

    expect(page.locator("main")).to_contain_text(WORDS[language]["reason"])
    assert not page.evaluate(TOO_WIDE)
    page.locator(".offers button").last.click()
    tablet.finish(page)
    page.locator("a[href*=placard]").click()
    # What residents read is in the placard's languages, whichever the inspector reads.
    expect(page.locator(".placard footer")).not_to_contain_text(re.compile(r"\d{4}/\d\d/\d\d"))
    for code, words in WORDS.items():
        expect(page.locator(f".placard h2 [lang={code}]")).to_have_text(words["heading"])
        expect(page.locator(".placard .restrictions")).to_contain_text(words["restriction"])
    assert len(PdfReader(BytesIO(page.pdf(format="A4"))).pages) == 1


def test_an_official_changes_language_and_prints_a_bilingual_placard(page, site, town):
    town.campaign.language, town.campaign.second_language = "ja", "tr"
    town.campaign.save()
    url = town.inspect("red").get_absolute_url()
    sign_in(page, site, town.user("viewer").username, next=url)

    for language, words in WORDS.items():
        page.select_option("[name=language]", language)
        expect(page.locator("html")).to_have_attribute("lang", language)
        expect(page.locator("main")).to_contain_text(words["reason"])
        assert not page.evaluate(TOO_WIDE)

    page.goto(f"{site}{url}placard/")
    # Turkish capitals keep the dot on the i, even on a Japanese page.
    headings = page.locator(".sheet h2 span").all_inner_texts()
    assert headings == [WORDS["ja"]["heading"], "GİRMEYİN"]
    for paper in ("A4", "Letter"):
        assert len(PdfReader(BytesIO(page.pdf(format=paper))).pages) == 1


def test_the_maps_and_charts_are_drawn_the_same_in_turkish(page, site, django_user_model):
    campaign = build_town()
    run_jobs()
    user = django_user_model.objects.get(username=COORDINATOR)
    user.set_password(PASSWORD)
    user.save()
    home = f"/c/{campaign.slug}/"
    scenario = f"{home}aftershocks/scenarios/{campaign.scenarios.get().uuid}/"
    sign_in(page, site, COORDINATOR)
    tabs = {"en": page, "tr": page.context.new_page()}
    for language, tab in tabs.items():
        # Not the cookie: the tabs share that, and the dashboard refreshes itself.
        tab.set_extra_http_headers({"Accept-Language": language})

    for url in (home, scenario):
        for language, tab in tabs.items():
            tab.goto(site + url, wait_until="networkidle")
            expect(tab.locator("html")).to_have_attribute("lang", language)
            expect(tab.locator(".leaflet-marker-icon").nth(20)).to_be_attached()
        # Either tab may still be adding a layer.
        for _attempt in range(40):
            english, turkish = (tab.evaluate(DRAWING) for tab in tabs.values())
            if english == turkish:
                break
            page.wait_for_timeout(500)
        assert turkish == english, url


@pytest.mark.parametrize("language", WORDS)
def test_pages_with_tables_fit_a_phone(page, site, town, language):
    page.set_viewport_size(PHONE)
    page.set_extra_http_headers({"Accept-Language": language})
    sign_in(page, site, town.user("coordinator").username)

    for name in ("people", "settings", "status"):
        page.goto(f"{site}{town.url}{name}/")
        expect(page.locator("html")).to_have_attribute("lang", language)
        expect(page.locator("table").first).to_be_visible()
        assert not page.evaluate(TOO_WIDE), name
