"""What two tents did without knowing of each other, and by clocks that disagree."""

import json
from datetime import timedelta
from uuid import uuid4

import pytest
from django.utils import timezone

from inspections.buildings.services import set_stage
from inspections.core.services import results
from inspections.core.services.decisions import record_posting
from inspections.core.services.withdrawal import withdraw
from inspections.review.services import merge
from inspections.review.unmerging import unmerge
from tests.inspections.exchange import test_exchange
from tests.inspections.exchange.test_exchange import carry, edited, live, news, posted, rule, saved
from tests.inspections.jobs import test_clocks
from tests.inspections.jobs.test_clocks import HOUR
from tests.support.documents import inspection
from tests.support.town import run_jobs

tents, laptop = test_exchange.tents, test_clocks.laptop


def take_back(town, document, **options):
    visit = town.campaign.inspections.get(uuid=document["id"])
    withdraw(inspection=visit, actor=town.user("reviewer"), reason="Next door.", **options)
    run_jobs()


def cross(north, south):
    from_north, from_south = saved(north), saved(south)
    assert carry(north, south, from_north)["refusals"] == []
    assert carry(south, north, from_south)["refusals"] == []


def test_a_visit_that_one_tent_moved_takes_the_others_correction(tents):
    north, south = tents
    north.send(first := inspection("green"))
    wrong, right = first["building"]["id"], str(uuid4())
    carry(north, south)
    south.send(first | {"id": str(uuid4()), "supersedes": first["id"]})
    take_back(north, first, move_to={"id": right})
    for _ in range(2):
        cross(north, south)
        for each in tents:
            assert (live(each, wrong).tag, live(each, right).inspection_count) == ("", 2)


def test_a_decision_stands_that_knew_of_a_withdrawal_which_both_tents_made(tents):
    north, south = tents
    id = north.inspect("red").uuid
    north.send(wrong := inspection("green", building=id))
    carry(north, south)
    take_back(north, wrong)
    rule(north, id, "green")
    take_back(south, wrong)
    cross(north, south)
    assert live(north, id).tag == live(south, id).tag == "green"


def test_an_undo_follows_a_decision_that_a_fast_laptop_made(tents, laptop):
    north, south = tents
    id = north.inspect("red").uuid
    north.send(wrong := inspection("green", building=id))
    laptop.error = HOUR
    rule(north, id, "green")
    file = saved(north)
    laptop.error = timedelta()
    carry(north, south, file)
    take_back(south, wrong)
    assert live(south, id).tag == "red"


def test_a_fast_laptops_acts_keep_their_times_and_so_its_door(tents, laptop):
    north, south = tents
    laptop.error = HOUR
    building = north.inspect("red")
    record_posting(building=building, user=north.user("inspector"), tag="red")
    set_stage(building=building, user=north.user("inspector"), stage="under_repair")
    visit = {"posted_tag": "green", "inspected_at": timezone.now().isoformat()}
    north.inspect("green", building=building.uuid, **visit)
    file = saved(north)
    laptop.error = timedelta()
    carry(north, south, file)

    def times(town):
        acts = ["inspection.received", "building.staged"]
        return sorted(town.campaign.audit.filter(action__in=acts).values_list("created_at"))

    assert times(south) == times(north)
    assert [live(each, building.uuid).posted_tag for each in tents] == ["green", "green"]


def test_an_unmerge_takes_back_what_the_other_tent_decided_for_the_pair(tents):
    north, south = tents
    red, green = north.inspect("red"), north.inspect("green")
    merge(survivor=red, duplicate=green, reviewer=north.user("reviewer"), reason="One.")
    rule(north, red.uuid, "green")
    carry(north, south)
    duplicate = south.campaign.buildings.get(uuid=green.uuid)
    unmerge(duplicate=duplicate, reviewer=south.user("reviewer"), reason="Two.")
    assert live(south, red.uuid).tag == "red"


@pytest.mark.parametrize("red", [{"tag": "red"}, {"tag": "green", "posted_tag": "red"}])
def test_a_strangers_two_decisions_relax_no_more_than_one(tents, red):
    north, south = tents
    south.campaign.memberships.update(also_reviews=False)
    north.send(document := inspection(**red), scored=False)
    id = document["building"]["id"]
    run_jobs()
    rule(north, id, "green")
    rule(north, id, "yellow")
    carry(north, south)
    assert live(south, id).tag == "red"
    south.campaign.memberships.create(user=north.user("reviewer"), role="reviewer")
    carry(north, south)
    assert live(south, id).tag == "yellow"
    rule(north, id, "green")
    carry(north, south)
    assert live(south, id).tag == "green"


def test_an_inspection_that_cannot_be_scored_holds_up_no_other(tents, monkeypatch):
    north, south = tents
    rule(north, north.inspect("green").uuid, "red")
    north.inspect("red")
    monkeypatch.setattr(results, "_assess", lambda *case: 1 / 0)
    assert news(posted(south, saved(north), "town").json())["inspections"] == 2


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("decisions", {"kind": "accept"}),
        ("decisions", {"kind": "remove"}),
        ("decisions", {"tag": None}),
        ("inspections", {"moved_from": "5f0c6d0e-0000-4000-8000-000000000001"}),
    ],
)
def test_an_act_that_no_laptop_could_have_made_is_refused(tents, part, change):
    north, south = tents
    north.send(first := inspection("red", id="5f0c6d0e-0000-4000-8000-000000000001"))
    rule(north, north.inspect("red", building=first["building"]["id"]).uuid, "yellow")

    def changed(text):
        if isinstance(page := json.loads(text), list):
            page[0][part][-1] |= change
        return json.dumps(page)

    assert carry(north, south, edited(saved(north), changed))[part]["refused"] == 1
    there = live(south, first["building"]["id"])
    assert there.tag == ("red" if part == "decisions" else "yellow")
