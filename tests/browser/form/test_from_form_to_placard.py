"""The form inside the field app, against a real server."""

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from inspections.models.campaigns import Role
from tests.browser.field.tablet import expect_all_sent, finish, open_app, register, start
from tests.browser.form.actions import answer_rapid, cell, choose, count, fill, go_to
from tests.scoring.builders import FLAWLESS_P25
from tests.support.town import run_jobs


def test_members_and_p25_give_the_right_tag_on_the_placard(page, site, town):
    (building,) = register(town, "An invented school")
    open_app(page, site, town.user(Role.INSPECTOR).username)
    start(page, building.name)
    answer_rapid(page)
    choose(page, "survey", "access", "full")
    go_to(page, "members")
    count(page, 0, "0", 12)
    for _ in range(4):
        cell(page, 0, "II").tap()
    # R = (12 + 4 × 0.6) / 16 = 90 %: minor damage, which alone is green.
    expect(page.locator(".steps")).to_contain_text("Green")

    go_to(page, "p25")
    shape = {"storey_count": 1, "height_m": "3,0", "plan_x_m": 10, "plan_y_m": 10}
    short_columns = {"short_columns": {"share": "0,2", "height_ratio": "1/2"}}
    fill(page, ("survey",), {**shape, "p25": FLAWLESS_P25 | short_columns})
    fill(page, ("storeys", 0, "rows", 0, "member"), {"size_x_mm": 400, "size_y_mm": 400})
    # The short columns score 30, with α = β = 1: a detailed study, so minor damage is yellow.
    expect(page.locator("#p25-status")).to_contain_text("Needs a detailed study")
    finish(page)
    expect_all_sent(page)
    run_jobs()

    sent = building.inspections.get()
    answer = town.api().get(f"{town.api_url}inspections/{sent.uuid}/").json()
    assert answer["result"]["r_index"]["value"] == pytest.approx(90)
    assert answer["result"]["p25"]["value"] == pytest.approx(30)
    assert answer["result"]["tag"] == answer["posted_tag"] == "yellow"

    page.goto(site + reverse("placard", args=[town.campaign.slug, building.uuid]))
    expect(page.locator("body")).to_contain_text("Limited entry")
