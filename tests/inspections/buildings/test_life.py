"""A removal, a demolition and a repair, through merges, policies and undos."""

from datetime import timedelta
from itertools import permutations

import pytest
from django.test import Client
from django.utils import timezone

from inspections.buildings.services import set_stage
from inspections.campaigns.services.policies import confirm_policy, propose_policy
from inspections.core.history import History, Life, Outcome, Report, Staged
from inspections.core.life import settle_past_damage
from inspections.lib.errors import Invalid
from inspections.models.buildings import Building
from inspections.models.decisions import Decision
from tests.inspections.buildings.pages import words
from tests.inspections.review.test_merging import join
from tests.support.documents import SOUND
from tests.support.town import run_jobs

# Yellow under the standard policy, and red under this one.
TILTED = {"hazards": SOUND | {"tilt_rad": 0.02}}
STRICTER = {"tilt_red_rad": 0.019}


def staged(town, building, *stages):
    for stage in stages:
        set_stage(building=building, user=town.user("inspector"), stage=stage)
    building.refresh_from_db()
    return building


@pytest.mark.parametrize("stage", ["demolished", "repaired"])
@pytest.mark.parametrize("order", list(permutations([0, 1])))
@pytest.mark.parametrize("is_decided", [False, True])
def test_a_removal_outlives_a_merge_with_a_green(town, rule, stage, order, is_decided):
    gone, green = rule(staged(town, town.inspect("red"), stage), "remove"), town.inspect("green")
    pair = [gone, rule(green, tag="green") if is_decided else green]

    merged = join(town, *(pair[each] for each in order))

    assert (merged.tag, merged.visit, merged.stage) == ("", "tag_removed", stage)
    assert "Tag removed" in words(Client().get(f"/p/{merged.public_code}/"))
    if not is_decided:
        assert merged.review_reason == "milder"
        assert "A green does not stand" in words(town.client().get(merged.get_absolute_url()))
        assert rule(merged, "remove").review_reason == ""


def test_a_demolition_outlives_a_merge_with_another_stage_and_hides_no_red(town, rule):
    gone = rule(staged(town, town.inspect("red"), "demolished"), "remove")

    merged = join(town, staged(town, town.inspect("red"), "under_repair"), gone)

    assert (merged.stage, merged.tag) == ("demolished", "red")


def test_a_demolished_building_is_neither_green_nor_due(town, rule):
    building = town.inspect("red")
    Building.objects.change(reinspection_due_since=timezone.now())

    assert staged(town, building, "demolished").reinspection_due_since is None
    with pytest.raises(Invalid, match="cannot be green"):
        rule(building, tag="green")
    rule(building, "remove")
    assert town.inspect("green", building=building.uuid).tag == ""


def test_a_stricter_policy_brings_back_no_damage_that_is_gone(town, rule):
    removed, repaired, overridden = (town.inspect(survey=TILTED) for _ in range(3))
    rule(removed, "remove")
    rule(staged(town, repaired, "repaired"), tag="green")
    rule(overridden, tag="green")

    stricter = {"thresholds": STRICTER, "options": {}}
    change = propose_policy(campaign=town.campaign, actor=None, name="Local", **stricter)
    run_jobs()
    assert [move.building for move in change.moves.filter(effect="tightens")] == [overridden]
    confirm_policy(change=change, actor=None)
    run_jobs()

    tags = Building.objects.order_by("pk").values_list("tag", "review_reason")
    assert list(tags) == [("", ""), ("green", ""), ("red", "")]
    url = f"{town.api_url}buildings/{repaired.uuid}/"
    [stage] = town.api().get(f"{url}stages/").data
    town.api().post(f"{url}stages/{stage['id']}/undo/", {"reason": "Next door."})
    run_jobs()
    assert town.api().get(url).data["tag"] == "red"


@pytest.mark.parametrize(("repaired_on_day", "tag"), [(2, "green"), (4, "red")])
def test_recording_a_repair_relaxes_no_result_that_came_before(repaired_on_day, tag):
    day = [timezone.now() + timedelta(days=number) for number in range(5)]
    outcomes = [Outcome(1, "yellow", settled_by_id=1), Outcome(2, "red", created_at=day[3])]
    history = History(
        reports=[Report(1, None, day[0], day[0], building_id=1, outcomes=outcomes)],
        decisions=[Decision(pk=1, tag="green", weighed_inspections=[1], created_at=day[1])],
        life=Life(stages=[Staged(1, None, day[repaired_on_day], 1, "repaired")]),
    )

    assert settle_past_damage(history).tag == tag


def test_stages_are_taken_back_one_by_one(town):
    building = staged(town, town.inspect("red"), "under_repair", "to_demolish", "demolished")
    api, url = town.api(), f"{town.api_url}buildings/{building.uuid}/"
    first, second, third = (each["id"] for each in api.get(f"{url}stages/").data)

    def undo(id):
        answer = api.post(f"{url}stages/{id}/undo/", {"reason": "Next door."})
        return answer.status_code, api.get(url).data["stage"]

    assert undo(building.uuid) == (404, "demolished")
    assert undo(second) == (201, "demolished")
    assert [undo(third), undo(third)] == [(201, "under_repair"), (200, "under_repair")]
    assert undo(first) == (201, "")
    history = words(town.client().get(building.get_absolute_url()), "history")
    assert "Stage taken back: Demolished" in history
