"""The office's and the tablet's placards, from a printer with no colour and no backgrounds."""

import shutil
import subprocess
from io import BytesIO

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.field import tablet
from tests.browser.test_placards import pdf_of

DROP_BACKGROUNDS = """document.styleSheets[0].insertRule(
    "* { print-color-adjust: economy !important; }")"""
INKS = """(placard) => [...new Set([...placard.querySelectorAll("*")]
    .filter((each) => each.textContent.trim()).map((each) => getComputedStyle(each).color))]"""
PX_PER_MM = 2


def dark_parts(page):
    """The one page, cut down to the placard's frame."""
    command = ["pdftoppm", "-gray", "-r", str(25.4 * PX_PER_MM)]
    picture = subprocess.run(command, input=pdf_of(page, "A4"), capture_output=True, check=True)
    dark = np.asarray(Image.open(BytesIO(picture.stdout))) < 128
    rows, columns = np.nonzero(dark)
    return dark[rows.min() : rows.max(), columns.min() : columns.max()]


def frame_of(page, placard):
    """What a band just inside the top edge looks like from across the street."""
    expect(placard).to_be_visible()
    assert placard.evaluate(INKS) == ["rgb(0, 0, 0)"]
    page.evaluate(DROP_BACKGROUNDS)
    share = dark_parts(page)[4 * PX_PER_MM : 6 * PX_PER_MM].mean()
    return "thin" if share < 0.2 else "striped" if share < 0.8 else "heavy"


@pytest.mark.skipif(not shutil.which("pdftoppm"), reason="pdftoppm was not found")
def test_words_are_black_and_the_frame_alone_tells_the_tag(page, site, town):
    frames = {"green": "thin", "yellow": "striped", "red": "heavy"}
    buildings = {tag: town.inspect(tag, building={"name": tag}, posted_tag=tag) for tag in frames}
    tablet.open_app(page, site, town.user("inspector").username)
    for tag in frames:
        tablet.open_building(page, tag)
        page.get_by_role("link", name=f"Print the {tag} placard").click()
        assert frame_of(page, page.locator(".placard")) == frames[tag]
    for tag, building in buildings.items():
        page.goto(f"{site}{building.get_absolute_url()}placard/")
        assert frame_of(page, page.locator(".sheet")) == frames[tag]
