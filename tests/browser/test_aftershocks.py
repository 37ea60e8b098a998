from playwright.sync_api import expect

from inspections.models.campaigns import Team
from tests.inspections.aftershocks.samples import damaged, grid, one_column, placed
from tests.support.browser import assert_sound, sign_in
from tests.support.documents import HAZARDS, inspection
from tests.support.town import run_jobs

BLUE_PIXELS = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, at) => at % 4 === 0 && data[at + 2] > red + 100).length;
}"""


def file(name, content):
    return {"name": name, "mimeType": "text/plain", "buffer": content}


def assert_curves(page, count):
    expect(page.locator(".plots canvas")).to_have_count(count)
    for canvas in page.locator(".plots canvas").all():
        assert canvas.evaluate(BLUE_PIXELS) > 100


def test_a_record_is_uploaded_and_a_check_on_it_tightens_the_tag(page, site, town):
    town.send(document := damaged(building=placed("School", 30.5)))
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}aftershocks/")
    assert_sound(page)
    page.get_by_role("link", name="Upload a record").click()
    page.get_by_label("Accelerogram").set_input_files(file("harbour.txt", one_column()))
    page.get_by_role("button", name="Add the record").click()
    page.get_by_label("Units").select_option("g")
    page.get_by_label("Time step").fill("0,02")
    assert_sound(page)
    page.get_by_role("button", name="Add the record").click()
    expect(page.get_by_text("Peak 0.300 g")).to_be_visible()
    assert_curves(page, 2)
    assert_sound(page)

    page.goto(site + town.building(document).get_absolute_url())
    section = page.locator("#aftershock")
    section.get_by_text("Ask for a check").click()
    section.get_by_label("Ground motion").select_option("harbour")
    section.get_by_label("Peak ground acceleration").fill("1.5")
    section.get_by_label("Yield coefficient").fill("0.15")
    section.get_by_role("button", name="Run the check").click()
    expect(section).to_contain_text("The check is running")
    run_jobs()
    expect(section).to_contain_text("exceeds the model's capacity")
    expect(section.locator(".tag-yellow")).to_be_visible()
    expect(section.locator(".assumed")).to_have_count(2)
    assert_curves(page, 2)
    assert_sound(page)


def test_a_shakemap_ranks_the_town_and_sends_inspectors_back(page, site, town):
    team = Team.objects.create(campaign=town.campaign, name="Blue")
    east = inspection(building=placed("<b>East</b>", 30.9, 40.3), survey={"storey_count": 4})
    town.send(
        damaged(building=placed("West", 30.1)),
        damaged(building=placed("Emptied", 30.95, 40.7), survey={"hazards": HAZARDS["red"]}),
        damaged(building=placed("Far", 32)),
        east,
    )
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}aftershocks/")
    page.get_by_role("link", name="New scenario").click()
    assert_sound(page)
    page.get_by_label("ShakeMap grid").set_input_files(file("grid.xml", grid()))
    page.get_by_role("button", name="Rank the buildings").click()
    expect(page.get_by_role("progressbar")).to_be_visible()
    run_jobs()

    expect(page.locator(".ranking tbody th")).to_have_text(["<b>East</b>", "West", "Emptied"])
    expect(page.locator("#scenario-map img.shaking").last).to_have_js_property("naturalWidth", 768)
    page.locator("#scenario-map .urgent").click()
    expect(page.locator(".leaflet-popup")).to_contain_text("<b>East</b>")
    assert_sound(page)

    page.get_by_label("Buildings from the top").fill("1")
    page.get_by_label("Team").select_option(label="Blue")
    page.get_by_role("button", name="Assign for re-inspection").click()
    page.get_by_role("button", name="Confirm").click()
    expect(page.locator(".ranking tbody tr").first).to_contain_text("Blue")
    assert team.buildings.count() == 1

    page.get_by_text("Did this aftershock really happen?").click()
    expect(page.get_by_label("When it struck")).to_have_value("2026-03-02T06:00")
    page.get_by_role("button", name="Count the earlier tags").click()
    page.get_by_role("button", name="Mark the earlier tags").click()
    expect(page.get_by_text("2 tags were marked")).to_be_visible()

    page.get_by_role("link", name="Outside the ShakeMap").click()
    expect(page.locator(".ranking tbody th")).to_have_text(["Far"])
    page.goto(f"{site}/p/{town.building(east).public_code}/")
    expect(page.locator("body")).to_contain_text("aftershock")
