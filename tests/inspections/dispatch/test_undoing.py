from uuid import uuid4

import pytest

from inspections.core.services.withdrawal import withdraw
from inspections.dispatch import services
from inspections.dispatch.batches import apply_next_batch
from inspections.jobs.queue import enqueue
from inspections.models.jobs import Job
from inspections.people.services.members import remove_member, set_membership
from inspections.people.services.teams import remove_team
from tests.inspections.dashboard.builders import add, add_many, team
from tests.inspections.dispatch.test_dispatch import give, teams
from tests.support.town import run_jobs


def undo(town, id, reason="Wrong team"):
    return town.api("coordinator").post(f"{town.api_url}assignments/{id}/undo/", {"reason": reason})


def holders(town):
    return list(town.campaign.buildings.order_by("pk").values_list("team", "assignee"))


@pytest.mark.parametrize("batch_size", [2, 2000])
@pytest.mark.parametrize("takes_back", [False, True])
def test_each_building_gets_its_earlier_team_and_person(town, monkeypatch, batch_size, takes_back):
    monkeypatch.setattr(services, "BATCH_SIZE", batch_size)
    beta, person = team(town, "B"), town.user("inspector")
    add_many(town, [{}, {"team": beta}, {"team": beta, "assignee": person}, {"assignee": person}])
    before, api, url = holders(town), town.api("coordinator"), f"{town.api_url}assignments/"
    made = (api.delete(url) if takes_back else api.post(url, {"team": team(town).pk})).json()
    run_jobs()
    assert (made["taken_from_others"], len(set(holders(town)))) == (3, 1)
    assert undo(town, made["id"], reason=" ").status_code == 400
    first = undo(town, made["id"])
    assert (first.status_code, first.data["queued"]) == (201, batch_size == 2)
    run_jobs()
    again = undo(town, made["id"])
    assert (again.status_code, again.data["queued"], again.data["skipped"]) == (200, False, [])
    assert holders(town) == before
    assert town.campaign.audit.filter(action="assignment.undone").count() == 1
    assert undo(town, uuid4()).status_code == 404


def test_later_work_is_skipped_and_listed(town):
    names = ["plain", "inspected", "moved", "given again", "withdrawn"]
    _, inspected, _, _, withdrawn = add_many(town, [{"name": name} for name in names])
    alpha, named = team(town, "A"), town.campaign.buildings.filter
    wrong = give(town, team=alpha)
    for building in (inspected, withdrawn):
        town.inspect(building={"id": str(building.uuid)})
    withdraw(inspection=withdrawn.inspections.get(), actor=town.user("inspector"), reason="Slip")
    give(town, named(name="moved"), team=team(town, "B"))
    give(town, named(name="given again"), team=alpha)
    assert [(each["name"], each["why"]) for each in undo(town, wrong.id).data["skipped"]] == [
        ("inspected", "inspected"),
        ("moved", "changed"),
        ("given again", "changed"),
    ]
    assert teams(town) == [None, "A", "B", "A", None]
    assert (
        "keep later work: 3"
        in town.client().get(f"{town.url}dispatch/assignments/{wrong.id}/").text
    )


def test_assignments_are_undone_one_after_another(town):
    add(town)
    first, second = (give(town, team=team(town, name)) for name in "AB")
    undo(town, second.id)
    assert teams(town) == ["A"]
    undo(town, first.id)
    assert teams(town) == [None]


@pytest.mark.parametrize("applied", [0, 1, 2])
def test_one_that_is_still_being_applied_stops_and_goes_back(town, monkeypatch, applied):
    monkeypatch.setattr(services, "BATCH_SIZE", 2)
    add_many(town, [{"team": team(town, "B")}] * 4 + [{"name": "last"}])
    wrong = give(town, team=team(town, "A"))
    give(town, town.campaign.buildings.filter(name="last"), team=team(town, "C"))
    for _ in range(applied):
        apply_next_batch([Job(campaign=town.campaign)])
    assert teams(town).count("A") == 2 * applied
    undo(town, wrong.id)
    run_jobs()
    assert teams(town) == [*"BBBBC"]


def test_nothing_goes_back_to_a_team_or_person_that_has_gone(town):
    old, new = team(town, "Old"), team(town, "New")
    leaver, mover = (town.user("inspector", name) for name in ("leaver", "mover"))
    mover.memberships.update(team=old)
    add_many(town, [{"team": old}, {"assignee": leaver}, {"team": old, "assignee": mover}])
    wrong = give(town, team=team(town))
    set_membership(campaign=town.campaign, user=mover, role="inspector", team=new)
    remove_member(membership=leaver.memberships.get(), actor=town.user("coordinator"))
    remove_team(team=old, actor=None)
    undo(town, wrong.id)
    assert holders(town) == [(None, None), (None, None), (new.pk, mover.pk)]


def test_a_batch_that_release_1_queued_still_runs(town):
    town.campaign.assignment_batches.create(team=team(town), building_ids=[add(town).pk], size=1)
    enqueue("assign", [Job(campaign=town.campaign)])
    run_jobs()
    assert teams(town) == ["Alpha"]


def test_an_assignment_of_nothing_has_an_undo_that_does_nothing(town):
    alpha = team(town)
    made = town.api("coordinator").post(f"{town.api_url}assignments/", {"team": alpha.pk})
    add(town, team=alpha)
    answer = undo(town, made.data["id"])
    assert (made.data["buildings"], answer.status_code, answer.data["skipped"]) == (0, 201, [])
    assert teams(town) == ["Alpha"]
    assert "Recent assignments" not in town.client().get(f"{town.url}dispatch/").text


@pytest.mark.parametrize("by_release_1", [False, True])
def test_page_and_api_say_why_an_assignment_of_release_1_cannot_be_undone(town, by_release_1):
    if by_release_1:
        town.campaign.audit.create(action="buildings.assigned", after={"buildings": 3, "team": "A"})
    add(town)
    give(town, team=team(town))
    for answer in (town.client().get(f"{town.url}dispatch/"), undo(town, uuid4())):
        assert ("who had each building before" in answer.text) == by_release_1
