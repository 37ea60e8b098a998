from playwright.sync_api import expect

from tests.inspections.imports import files
from tests.support.browser import DESKTOP, PHONE, TABLET, assert_sound, sign_in
from tests.support.town import run_jobs

EXPORT = b"""ObjectID,CreationDate,Address,Wall damage,Posting,x,y
1,2/14/2026 9:15:00 AM,3 Alder St,Heavy,Restricted,36.901,37.501
2,2/14/2026 9:45:00 AM,5 Alder St,Light,Restricted,36.902,37.502
3,2/14/2026 1:05:00 PM,7 Alder St,Odd,,36.903,37.503
"""


def test_another_tools_export_is_mapped_once_previewed_and_imported(page, site, town):
    def upload():
        page.goto(f"{site}{town.url}imports/")
        page.get_by_label("Inspections from another tool").check()
        file = {"name": "survey.csv", "mimeType": "text/csv", "buffer": EXPORT}
        page.get_by_label("File", exact=True).set_input_files(file)
        page.get_by_role("button", name="Upload and preview").click()

    def choose(choices):
        for theirs, ours in choices.items():
            page.get_by_label(theirs, exact=True).select_option(ours)
        with page.expect_navigation():
            page.get_by_role("button", name="Update the preview").click()

    sign_in(page, site, town.user("coordinator").username)
    upload()
    expect(page.get_by_role("alert")).to_contain_text("Choose the columns that hold the damage")
    choose({"Wall damage": "structural", "Posting": "posted_tag"})
    choose({"Heavy": "severe", "Light": "none", "Restricted": "yellow"})
    tags = page.locator(".import-rows td:last-child")
    expect(tags).to_have_text(["Red", "Yellow", "Not determined"])
    expect(page.locator(".import-notes")).to_contain_text("“Odd” in the column “Wall damage”")
    assert_sound(page, PHONE, TABLET, DESKTOP)
    with page.expect_navigation():
        page.get_by_role("button", name="Import the whole file").click()
    run_jobs()
    assert sorted(files.live("address", "tag")) == [
        ("3 Alder St", "red"),
        ("5 Alder St", "yellow"),
        ("7 Alder St", ""),
    ]

    upload()
    expect(tags).to_have_text(["Red", "Yellow", "Not determined"])
