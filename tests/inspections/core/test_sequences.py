"""Orders of events after which too mild a tag could stand, or pass for a settled one."""

from itertools import permutations

import pytest

from inspections.aftershocks.services import check_runs
from inspections.aftershocks.services.checks import ask_for_check, set_campaign_check
from inspections.campaigns.services.policies import confirm_policy
from inspections.core.services import results
from inspections.jobs import runner
from inspections.models.checks import AftershockCheck
from inspections.models.jobs import Job
from inspections.operations.services import retry_failed
from inspections.placards.selectors import placard_of
from inspections.review.services import merge
from tests.inspections.aftershocks.samples import (
    COLUMNS,
    GENTLE,
    HARSH,
    current,
    damaged,
    grid,
    placed,
    start,
    stored,
)
from tests.inspections.campaigns.test_policy import TILTED, previewed
from tests.inspections.core.test_standing import after, ruling
from tests.support.documents import HAZARDS, SOUND, inspection
from tests.support.town import run_jobs

STRUCK = "2026-03-02T06:00:00Z"


def tighten(town, **thresholds):
    change = previewed(town, **thresholds or {"tilt_yellow_rad": 0.01})
    counts = change.counts
    confirm_policy(change=change, actor=None)
    run_jobs()
    return counts


def follow(town, document, tag, **details):
    """The field app has every later visit supersede the one before, even at a locked door."""
    later = inspection(tag, building=document["building"], supersedes=document["id"], **details)
    town.send(later)
    return later


@pytest.mark.parametrize("kind", [None, "accept", "override"])
def test_a_locked_door_does_not_hide_a_green_from_a_stricter_policy(town, kind):
    green = inspection(survey=TILTED)
    town.send(green)
    follow(town, follow(town, green, None), None, survey={"access": "none"})
    if kind:
        ruling(town, town.building(green), kind, inspection_id=stored(green).uuid, tag="green")

    assert tighten(town) == [
        {"effect": "tightens", "before": "green", "after": "yellow", "buildings": 1}
    ]
    assert town.building(green).tag == "yellow"


def test_an_accepted_inspection_is_scored_again_though_it_was_superseded(town):
    green = inspection(survey=TILTED)
    town.send(green)
    follow(town, green, "yellow")
    ruling(town, town.building(green), "accept", inspection_id=stored(green).uuid)
    tighten(town)
    assert town.building(green).tag == "yellow"


def weak_green():
    weak = {"level": 1, "members": [row | {"strength_kn": 20} for row in COLUMNS]}
    return damaged(survey={"plan_x_m": 10, "plan_y_m": 10, "storeys": [weak]})


@pytest.mark.parametrize("missed", ["policy", "check"])
def test_accepting_an_inspection_catches_up_on_what_it_missed(town, missed):
    green = inspection(survey=TILTED) if missed == "policy" else weak_green()
    town.send(green)
    follow(town, green, "green")
    if missed == "policy":
        tighten(town)
    else:
        set_campaign_check(campaign=town.campaign, actor=None, request={"scale": 1})
        run_jobs()
    assert town.building(green).tag == "green"

    building = ruling(town, town.building(green), "accept", inspection_id=stored(green).uuid)
    assert placard_of(building).provisional
    run_jobs()
    assert town.building(green).tag == "yellow"


def test_a_locked_door_does_not_hide_a_green_from_the_campaigns_check(town):
    green = weak_green()
    town.send(green)
    follow(town, green, None)
    assert town.building(green).tag == "green"

    set_campaign_check(campaign=town.campaign, actor=None, request={"scale": 1})
    run_jobs()
    assert town.building(green).tag == "yellow"


def test_a_locked_door_does_not_take_restrictions_off_the_placard(town):
    red = inspection("red", restrictions="Keep off the stairs.")
    town.send(red)
    follow(town, red, None)
    assert placard_of(town.building(red)).restrictions == ["Keep off the stairs."]

    # They were written for a red, and could contradict a yellow.
    building = ruling(town, town.building(red), "override", tag="yellow")
    assert placard_of(building).restrictions == []
    assert building.governing_result.inspection == stored(red)


def test_a_locked_door_does_not_end_a_disagreement(town):
    disputed = inspection("yellow", posted_tag="red")
    town.send(disputed)
    follow(town, disputed, None)
    assert town.building(disputed).review_reason == "disagreement"


def test_an_override_does_not_cover_a_later_checks_finding_of_the_same_colour(town):
    document = damaged(HARSH, survey={"hazards": HAZARDS["yellow"]})
    town.send(document, scored=False)
    runner.drain("tags")
    ruling(town, town.building(document), "override", tag="green", reason="The tiles are gone.")
    run_jobs()
    assert town.building(document).tag == "yellow"

    ruling(town, town.building(document), "override", tag="green")
    tighten(town)
    assert town.building(document).tag == "green"


def test_an_override_does_not_cover_a_later_policys_finding(town):
    building = town.inspect(survey={"hazards": SOUND | {"neighbour": "severe", "tilt_rad": 0.012}})
    ruling(town, building, "override", tag="green", reason="The neighbour was pulled down.")
    assert [move["after"] for move in tighten(town)] == ["red"]
    building.refresh_from_db()
    assert building.tag == "red"


def test_a_finding_on_an_inspection_from_before_the_repair_changes_nothing(town):
    damaged_then = inspection(survey={"hazards": HAZARDS["red"] | {"tilt_rad": 0.012}})
    building = after(town, damaged_then, inspection())
    ruling(town, building, "accept", inspection_id=building.inspections.latest("pk").uuid)
    tighten(town)
    building.refresh_from_db()
    assert building.tag == "green"


@pytest.mark.parametrize("batches", [[[0], [1]], [[1], [0]], [[0, 1]]])
def test_a_harsh_check_counts_whenever_a_gentler_one_finishes(town, batches):
    document = damaged(HARSH)
    town.send(document, scored=False)
    ask_for_check(inspection=stored(document), actor=town.user("inspector"), request=GENTLE)
    ids = list(AftershockCheck.objects.order_by("pk").values_list("pk", flat=True))
    for batch in batches:
        check_runs.run_checks([ids[index] for index in batch])
    run_jobs()
    building = town.building(document)
    assert (building.tag, building.review_reason) == ("yellow", "milder")
    assert current(document)["aftershock"]["margin"] > 1.5


def test_a_green_that_a_new_policy_could_not_score_is_in_doubt(town, monkeypatch):
    building = town.inspect(survey=TILTED)
    change = previewed(town, tilt_yellow_rad=0.015)
    with monkeypatch.context() as broken:
        broken.setattr(runner, "MAX_ATTEMPTS", 1)
        broken.setattr(results, "_assess_all", None)
        confirm_policy(change=change, actor=None)
        run_jobs()
    building.refresh_from_db()
    assert (building.review_reason, placard_of(building).provisional) == ("scoring_failed", True)

    retry_failed(campaign=town.campaign, actor=town.user("coordinator"))
    run_jobs()
    building.refresh_from_db()
    assert (building.tag, building.review_reason) == ("green", "")


@pytest.mark.parametrize("by_merge", [False, True])
def test_a_green_after_a_removed_red_goes_to_review(town, by_merge):
    building = ruling(town, town.inspect("red"), "remove")
    green = town.inspect(building=None if by_merge else building.uuid)
    if by_merge:
        merge(survivor=green, duplicate=building, reviewer=town.user("reviewer"), reason="Same.")
        green.refresh_from_db()
    assert (green.review_reason, green.tag) == ("milder", "" if by_merge else "green")
    assert placard_of(green).provisional is not by_merge

    accepted = green.inspections.latest("pk").uuid
    assert ruling(town, green, "accept", inspection_id=accepted).review_reason == ""


def test_of_equal_tags_the_lowest_r_explains_the_building_in_any_order(town):
    def cracked(count):
        rows = [
            {"kind": "column", "count": count, "damage": "III"},
            {"kind": "column", "count": 10 - count, "damage": "0"},
        ]
        return inspection(survey={"storeys": [{"level": 1, "members": rows}]})

    orders = permutations([cracked(1), cracked(5), inspection("yellow")])
    assert {after(town, *order).r_index for order in orders} == {65}


def test_a_visit_from_before_the_aftershock_is_due_however_late_it_arrives(town):
    registered = inspection(None, building=placed("locked", 30.9))
    town.send(registered)
    url = start(town, grid())
    run_jobs()
    happened = {"happened_at": STRUCK, "from_pga_g": 0.3}
    assert town.api("coordinator").post(f"{url}happened/", happened).status_code == 200
    run_jobs()

    late = [
        inspection(building=registered["building"]),
        inspection(building=placed("new", 30.9)),
        inspection(building=placed("hardly shaken", 30.1)),
        inspection(building=placed("seen since", 30.9), inspected_at="2026-03-03T09:00:00Z"),
    ]
    town.send(*late, scored=False)
    runner.drain("tags")
    assert placard_of(town.building(late[0])).provisional
    run_jobs()
    buildings = [town.building(document) for document in late]
    assert [bool(each.reinspection_due_since) for each in buildings] == [True, True, False, False]
    assert [placard_of(each).provisional for each in buildings[1:]] == [True, False, False]
    assert not Job.objects.exists()


def test_a_green_is_provisional_from_the_moment_that_a_policy_is_confirmed(town):
    green = town.inspect("green")
    confirm_policy(change=previewed(town, tilt_yellow_rad=0.01), actor=None)
    assert placard_of(green).provisional
    run_jobs()
    assert not placard_of(green).provisional
