"""A posted placard that is stricter than the computed tag stands until a reviewer decides."""

from importlib import import_module
from uuid import uuid4

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from inspections.core.services import results
from inspections.core.services.decisions import record_posting
from inspections.jobs import runner
from inspections.lib.errors import Stale
from inspections.models.buildings import Building
from inspections.models.decisions import Decision
from inspections.review.services import merge
from tests.inspections.buildings.pages import words
from tests.inspections.core.test_standing import SETTLED, after, in_every_order, rescored, ruling
from tests.inspections.imports.test_districts_and_forms import SOUND, forms, typed
from tests.inspections.sync.test_outbox_import import archive, item, listing
from tests.support.documents import inspection
from tests.support.town import run_jobs


def by_api(town):
    town.api().post(f"{town.api_url}inspections/", inspection(posted_tag="red"))


def on_paper(town):
    forms(town, typed(town, SOUND | {"address": "Mill 1", "posted_tag": "Red"}))


def in_an_outbox_file(town):
    town.user("inspector")
    content = archive({"outbox.json": listing(item(inspection(posted_tag="red")))})
    url = f"{town.api_url}outbox-imports/"
    town.api("coordinator").post(url, content, content_type="application/zip")


def from_a_tablets_queue(town):
    building = town.inspect(posted_tag="green")
    town.api().put(f"{town.api_url}buildings/{building.uuid}/postings/{uuid4()}/", {"tag": "red"})


def post(town, building, tag):
    record_posting(building=building, user=town.user("inspector"), tag=tag)
    building.refresh_from_db()
    return building


def merged(town, survivor, duplicate):
    merge(survivor=survivor, duplicate=duplicate, reviewer=town.user("reviewer"), reason="Same.")
    survivor.refresh_from_db()
    return survivor


@pytest.mark.parametrize("send", [by_api, on_paper, in_an_outbox_file, from_a_tablets_queue])
def test_it_stands_by_any_route_and_the_pages_say_why(town, send):
    send(town)
    run_jobs()
    building, client = Building.objects.get(), town.client("reviewer")
    assert (building.tag, building.computed_tag, building.posted_tag) == ("red", "green", "red")
    assert (building.needs_posting, building.review_reason) == (False, "disagreement")
    report = f"inspections/{building.inspections.get().uuid}/report/"
    for page in (f"buildings/{building.uuid}/", "review/", f"review/{building.uuid}/", report):
        text = words(client.get(town.url + page))
        assert "stricter than the computed tag" in text
        assert "scored again" not in text


def test_it_stands_before_scoring_and_if_scoring_fails(town, monkeypatch):
    building = town.inspect()
    town.send(inspection(building=building.uuid, posted_tag="yellow"), scored=False)
    building.refresh_from_db()
    assert (building.tag, building.review_reason) == ("yellow", "")
    assert "waits to be scored" in words(town.client().get(building.get_absolute_url()), "standing")

    monkeypatch.setattr(runner, "MAX_ATTEMPTS", 1)
    monkeypatch.setattr(results, "_assess_all", None)
    run_jobs()
    building.refresh_from_db()
    assert (building.tag, building.review_reason) == ("yellow", "scoring_failed")
    assert ruling(town, building, "override", tag="green").tag == "green"


@pytest.mark.parametrize("survey", [{}, {"access": "none"}])
def test_it_stands_on_a_result_that_is_not_determined(town, survey):
    building = town.inspect(None, survey=survey, posted_tag="yellow")
    assert (building.tag, building.review_reason) == ("yellow", "disagreement")


def test_it_stands_on_a_building_that_nobody_has_inspected(town):
    building = post(town, town.campaign.buildings.create(address="Mill 1"), "red")
    assert (building.tag, building.review_reason) == ("red", "disagreement")
    for url in (building.get_absolute_url(), f"/p/{building.public_code}/"):
        assert "Do not enter" in words(town.client().get(url))


def test_a_green_placard_earns_nothing(town):
    assert town.inspect(None, posted_tag="green").tag == ""
    assert post(town, town.inspect(None), "green").tag == ""


def test_no_correction_new_policy_or_milder_placard_ends_it(town):
    red = inspection(survey=SETTLED, posted_tag="red")
    correction = inspection(supersedes=red["id"], posted_tag="green")
    assert in_every_order(town, red, correction) == {("red", "green", "disagreement")}

    building = rescored(town, after(town, red), settlement_yellow_m=0.6)
    assert (building.tag, building.review_reason) == ("red", "disagreement")
    assert (post(town, building, "green").tag, building.needs_posting) == ("red", True)


def test_a_placard_that_the_results_explain_is_no_disagreement(town):
    assert town.inspect("red", posted_tag="red").review_reason == ""
    assert post(town, town.inspect("red"), "red").review_reason == ""
    assert town.inspect("red", posted_tag="yellow").review_reason == "disagreement"
    assert "placard posted is stricter" not in words(town.client().get(f"{town.url}review/"))


def test_a_decision_ends_it_for_good_but_covers_no_later_placard(town):
    building = post(town, town.inspect(survey=SETTLED, posted_tag="red"), "red")
    ruling(town, building, "accept", inspection_id=building.inspections.get().uuid)
    assert (building.tag, building.needs_posting, building.review_reason) == ("yellow", True, "")
    assert rescored(town, building, settlement_yellow_m=0.3).tag == "yellow"
    assert town.inspect(building=building.uuid, posted_tag="red").tag == "red"


def test_nobody_signs_away_a_placard_that_they_did_not_see(town):
    seen = town.inspect("yellow")
    town.send(inspection(building=seen.uuid, posted_tag="yellow"), scored=False)
    with pytest.raises(Stale):
        ruling(town, seen, "override", tag="green", revision=seen.revision)


def test_recording_that_the_relaxed_placard_is_still_up_undoes_no_decision(town):
    building = ruling(town, town.inspect("red"), "override", tag="green")
    assert (post(town, building, "red").tag, building.needs_posting) == ("green", True)
    assert post(town, post(town, building, "green"), "red").tag == "red"


def test_a_decision_on_a_duplicate_does_not_cover_it(town):
    held = post(town, town.inspect(), "red")
    building = merged(town, ruling(town, town.inspect("red"), "override", tag="green"), held)
    assert building.tag == "red"
    assert ruling(town, building, "override", tag="green").tag == "green"


def test_the_upgrade_finds_what_each_earlier_decision_weighed(town):
    def decided(building):
        return ruling(town, building, "override", tag="green")

    def disputed():
        return post(town, town.inspect(posted_tag="red"), "red")

    inner = merged(town, disputed(), disputed())
    building = post(town, decided(merged(town, disputed(), inner)), "yellow")
    merged(town, building, disputed())
    [expected] = Decision.objects.values_list("weighed_inspections", "weighed_postings")
    assert list(map(len, expected)) == [3, 3]

    name = "0003_weighed_placards"
    apps = MigrationLoader(connection).project_state(("inspections", name)).apps
    decisions = apps.get_model("inspections", "Decision").objects
    decisions.update(weighed_inspections=[], weighed_postings=[])
    import_module(f"inspections.migrations.{name}").list_what_was_weighed(apps, None)
    assert decisions.values_list("weighed_inspections", "weighed_postings").get() == expected


def test_a_red_left_up_at_a_locked_door_is_no_disagreement(town):
    building = town.inspect("red", posted_tag="red")

    locked = inspection(building=building.uuid, survey={"access": "none"}, posted_tag="red")
    town.api().post(f"{town.api_url}inspections/", locked)
    run_jobs()

    building.refresh_from_db()
    assert (building.inspection_count, building.tag, building.review_reason) == (2, "red", "")
