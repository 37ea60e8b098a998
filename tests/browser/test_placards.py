from io import BytesIO

import pytest
from playwright.sync_api import Error
from pypdf import PdfReader

from tests.inspections.buildings.pages import FRAME
from tests.support.browser import sign_in
from tests.support.documents import inspection

CLIPPED = """[...document.querySelectorAll(".sheet, .sheet [data-fit], .sheet .foot")]
  .filter((box) => box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1)
  .map((box) => box.outerHTML.slice(0, 80))"""
SMALLEST_PX = """(selector) => Math.min(...[...document.querySelectorAll(selector)]
  .map((box) => parseFloat(getComputedStyle(box).fontSize)))"""
PX_PER_MM = 96 / 25.4


def pdf_of(page, paper):
    try:
        return page.pdf(format=paper)
    except Error as error:
        # Chromium's print service has failed once on a busy machine. A second failure counts.
        if "Printing failed" not in error.message:
            raise
        return page.pdf(format=paper)


def pages_of(page, paper):
    pages = PdfReader(BytesIO(pdf_of(page, paper))).pages
    return [" ".join(each.extract_text().split()) for each in pages]


@pytest.mark.parametrize("languages", [("en", ""), ("tr", "ja")])
def test_each_placard_is_one_page_with_nothing_cut_off(page, site, town, languages):
    campaign = town.campaign
    campaign.language, campaign.second_language = languages
    campaign.name, campaign.contact, campaign.is_demo = "Municipality " * 15, "W" * 200, True
    campaign.save()
    longest = {"name": "W" * 300, "address": "東京都千代田区 " * 62}
    town.send(
        inspection("red"),
        inspection("red", building=longest, restrictions="A line.\n" * 2500),
        inspection("yellow", building=longest, restrictions="立入禁止。" * 4000),
        inspection("green", building=longest, restrictions="W" * 20_000, posted_tag="red"),
    )
    sign_in(page, site, town.user("viewer").username, next=f"{town.url}placards/")

    for paper in ("A4", "Letter"):
        pages = pages_of(page, paper)
        assert [text.count(f"{site}/p/") for text in pages] == [1, 1, 1, 1]
    page.emulate_media(media="print")
    assert page.evaluate(CLIPPED) == []
    assert page.evaluate(SMALLEST_PX, ".banner h2") > 10 * PX_PER_MM
    assert page.evaluate(SMALLEST_PX, ".rules") > 2.4 * PX_PER_MM

    page.goto(f"{site}{town.campaign.buildings.last().get_absolute_url()}placard/")
    assert [len(pages_of(page, paper)) for paper in ("A4", "Letter")] == [1, 1]


def test_the_report_prints_unfolded_and_without_controls(page, site, town):
    document = inspection(survey=FRAME)
    town.send(document)
    url = f"{town.url}inspections/{document['id']}/report/"
    sign_in(page, site, town.user("reviewer").username, next=url)

    text = " ".join(pages_of(page, "A4"))

    for expected in ("Capacity curve", "Each hinge", "Type 2: 300 × 500 mm", "Chiu Eq 17"):
        assert expected in text
    assert "Sign out" not in text
