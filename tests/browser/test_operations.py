from playwright.sync_api import expect

from inspections.models.jobs import Job
from tests.support.browser import PHONE, assert_sound, sign_in
from tests.support.documents import inspection
from tests.support.town import run_jobs


def test_a_coordinator_retries_failed_work(page, site, town):
    town.send(sent := inspection("red", building={"address": "3 Mill Lane"}), scored=False)
    Job.objects.update(status="failed", error="ValueError: " + "x" * 400)
    sign_in(page, site, town.user("coordinator").username, next=f"{town.url}status/")
    assert_sound(page, PHONE)

    page.get_by_role("button", name="Retry", exact=True).click()
    expect(page.get_by_text("The work has been queued again.")).to_be_visible()
    run_jobs()
    assert town.building(sent).tag == "red"
