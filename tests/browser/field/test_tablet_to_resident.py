"""The main job: from a tablet with no signal to the printed placard and its public page."""

from io import BytesIO

from playwright.sync_api import expect
from pypdf import PdfReader

from inspections.placards.wording import NOTES
from tests.browser.field import tablet
from tests.browser.form.actions import answer_rapid, choose, count, field, fill, go_to, press
from tests.scoring.builders import FLAWLESS_P25, P25_BY_BAND
from tests.support.placards import NO_GAS, STREET

SAYS = ":is(.meaning, li, .note)"


def says(page, placard, heading):
    """The heading, its meaning, the rules and the notes, in the order in which they are read."""
    expect(page.locator(f"{placard} {heading}")).to_be_visible()
    texts = page.locator(f"{placard} {heading}, {placard} {SAYS}").all_text_contents()
    return [" ".join(text.split()) for text in texts]


def printed_text(page):
    [sheet] = PdfReader(BytesIO(page.pdf(format="A4"))).pages
    return " ".join(sheet.extract_text().split())


def test_a_masonry_and_a_concrete_building_go_from_an_offline_tablet_to_the_public(
    page, link, town
):
    house, flats = tablet.register(town, "House", "Flats", assignee=town.user("inspector"))
    tablet.open_app(page, link.url)
    tablet.wait_until_stored(page)
    link.cut()

    tablet.start(page, "House")
    answer_rapid(page, "masonry", out_of_plane="severe")
    go_to(page, "tag")
    field(page, "restrictions").fill(STREET)
    press(page, NO_GAS)
    tablet.finish(page)

    tablet.start(page, "Flats")
    answer_rapid(page)
    choose(page, "survey", "access", "full")
    go_to(page, "members")
    count(page, 0, "0", 16)
    go_to(page, "p25")
    weak = P25_BY_BAND["high_risk"]["short_columns"]
    acceleration = FLAWLESS_P25["ground_acceleration_g"]
    fill(page, ("survey", "p25"), {"short_columns": weak, "ground_acceleration_g": acceleration})
    tablet.finish(page)

    at_the_door = {}
    for building, tag, restrictions in (
        (house, "red", [f"{STREET} {NO_GAS}"]),
        (flats, "green", []),
    ):
        tablet.open_building(page, building.name)
        page.get_by_role("link", name=f"Print the {tag} placard").click()
        at_the_door[building] = tag, restrictions, says(page, ".placard", "h2"), printed_text(page)
        expect(page.locator(".placard .restrictions p")).to_have_text(restrictions)
    assert NOTES["exterior_only"] in at_the_door[house][3]
    assert NOTES["vulnerable_as_built"] in at_the_door[flats][3]

    link.mend()
    tablet.send_now(page)
    tablet.hear_verdict(page)
    expect(page.locator("[data-banner=alerts]")).to_have_count(0)

    for building, (tag, restrictions, sentences, paper) in at_the_door.items():
        facts = town.api().get(f"{town.api_url}buildings/{building.uuid}/placard/").json()
        assert (facts["tag"], facts["restrictions"]) == (tag, restrictions)
        assert facts["sentences"] == sentences
        moment = facts["date"][:16].replace("T", " ")

        page.goto(f"{link.url}{building.get_absolute_url()}placard/")
        assert says(page, ".sheet", "h2") == sentences
        expect(page.locator(".sheet .restrictions p")).to_have_text(restrictions)
        assert moment in paper and moment in printed_text(page)

        page.locator(".sheet .qr").click()
        assert says(page, "main", "h1") == sentences
        expect(page.locator("footer")).to_contain_text(moment)
        expect(page.locator("#door")).to_have_count(0)
        expect(page.get_by_text("Restrictions apply")).to_have_count(len(restrictions))
