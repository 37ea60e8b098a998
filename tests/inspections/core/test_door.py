"""Only a visit to the door changes which placard is on it."""

from datetime import timedelta
from itertools import permutations
from uuid import uuid4

import pytest
from django.utils import timezone

from inspections.core.services.decisions import record_posting
from inspections.core.services.intake import receive
from tests.inspections.core.test_standing import after, ruling
from tests.inspections.sync.test_outbox_import import archive, listing
from tests.support.documents import inspection
from tests.support.town import run_jobs


def hours_ago(hours):
    return (timezone.now() - timedelta(hours=hours)).isoformat()


def visit(posted_tag, hours, **fields):
    return inspection("green", posted_tag=posted_tag, inspected_at=hours_ago(hours), **fields)


def doors(town, *documents):
    return {after(town, *order).posted_tag for order in permutations(documents)}


def put(town, building, tag, role="inspector", **fields):
    url = f"{town.api_url}buildings/{building.uuid}/postings/{uuid4()}/"
    answer = town.api(role).put(url, {"tag": tag, **fields})
    building.refresh_from_db()
    return answer


@pytest.mark.parametrize(("first", "last"), [("green", "red"), ("red", "green"), ("red", "yellow")])
def test_a_chain_of_corrections_ends_at_its_last_placard_whatever_the_clocks(town, first, last):
    start = visit(first, 1)
    silent = visit(None, 2, supersedes=start["id"])
    assert doors(town, start, silent, visit(last, 3, supersedes=silent["id"])) == {last}


def test_a_correction_that_posts_nothing_leaves_the_placard_up(town):
    red = visit("red", 2)
    assert doors(town, red, visit(None, 1, supersedes=red["id"])) == {"red"}


@pytest.mark.parametrize(("first", "last"), [("green", "red"), ("red", "green")])
def test_of_two_separate_visits_the_later_one_left_its_placard(town, first, last):
    assert doors(town, visit(first, 2), visit(last, 1)) == {last}


@pytest.mark.parametrize(("hours", "door"), [(1.9, "green"), (1.5, "red")])
def test_two_tablets_clocks_do_not_order_visits_that_are_minutes_apart(town, hours, door):
    building = after(town, visit("green", 2))
    documents = [visit("red", hours, building=building.uuid)]
    receive(campaign=town.campaign, inspector=town.user("reviewer"), documents=documents)
    building.refresh_from_db()
    assert building.posted_tag == door


@pytest.mark.parametrize("hours", [-24, 24 * 400])
def test_a_clock_that_cannot_be_right_never_hides_a_milder_placard(town, hours):
    assert doors(town, visit("green", hours), visit("red", 1)) == {"green"}
    assert doors(town, visit("red", hours), visit("green", 1)) == {"green"}


@pytest.mark.parametrize("second_hours", [1, 2, 3])
def test_no_decision_changes_the_door(town, second_hours):
    green = visit("green", 2)
    red = green | {"id": str(uuid4()), "posted_tag": "red"}
    if second_hours != 2:
        red["inspected_at"] = hours_ago(second_hours)
    building = after(town, green, red)
    door = building.posted_tag
    for kind, tag in [("override", t) for t in ("green", "yellow", "red")] + [("remove", "")]:
        ruling(town, building, kind, tag=tag)
        assert (building.posted_tag, building.needs_posting) == (door, door != tag)


def test_a_visit_that_syncs_late_does_not_undo_a_newer_posting(town):
    building = town.inspect("red")
    record_posting(building=building, user=town.user("inspector"), tag="red")
    town.send(visit("green", 5, building=building.uuid))
    building.refresh_from_db()
    assert (building.posted_tag, building.needs_posting) == ("red", False)


def test_a_posting_that_syncs_late_does_not_undo_a_newer_visit(town):
    building = after(town, visit("red", 1))
    assert put(town, building, "yellow", posted_at=hours_ago(2)).status_code == 201
    assert building.posted_tag == "red"

    posting = {"kind": "posting", "building": str(building.uuid), "tag": None}
    for hours, door in [(2, "red"), (0.5, "")]:
        late = posting | {"id": str(uuid4()), "posted_at": hours_ago(hours)}
        content = archive({"outbox.json": listing(late)})
        url = f"{town.api_url}outbox-imports/"
        answer = town.api("coordinator").post(url, content, content_type="application/zip")
        assert answer.json()["postings"]["stored"] == 1
        building.refresh_from_db()
        assert building.posted_tag == door


@pytest.mark.parametrize(("sender", "door"), [("inspector", "red"), ("reviewer", "yellow")])
def test_a_posting_with_no_time_keeps_its_turn_in_its_tablets_work(town, sender, door):
    building = after(town, visit("green", 3))
    put(town, building, "yellow")
    documents = [visit("red", 1, building=building.uuid)]
    receive(campaign=town.campaign, inspector=town.user(sender), documents=documents)
    run_jobs()
    building.refresh_from_db()
    assert building.posted_tag == door


def test_a_correction_with_its_visits_date_may_change_a_placard_posted_since(town):
    first = visit("green", 3)
    town.send(visit("green", 5, building=first["building"]), first)
    building = town.building(first)
    put(town, building, "yellow", posted_at=hours_ago(2))
    town.send(first | {"id": str(uuid4()), "supersedes": first["id"], "posted_tag": "red"})
    assert town.building(first).posted_tag == "red"


def test_a_posting_with_a_bad_time_is_refused_by_name(town):
    answer = put(town, town.inspect("red"), "red", posted_at="yesterday")
    assert (answer.status_code, "posted_at" in answer.text) == (400, True)
