import pytest

from inspections.core.selectors.buildings import buildings_of
from inspections.dispatch import services as dispatch
from inspections.lib.errors import Invalid
from inspections.models.dispatch import AssignmentBatch
from tests.inspections.dashboard.builders import add, add_many, district, team
from tests.support.town import Town, run_jobs


def give(town, buildings=None, **to):
    buildings = buildings_of(town.campaign) if buildings is None else buildings
    return dispatch.assign(campaign=town.campaign, buildings=buildings, actor=None, **to)


def teams(town):
    return [b.team and b.team.name for b in town.campaign.buildings.order_by("pk")]


def test_the_first_few_are_hospitals_schools_and_shelters_then_in_the_order_given(town):
    uses = ["residential", "shelter", "", "hospital", "commercial"]
    add_many(town, [{"use": use} for use in uses])
    assert give(town, team=team(town, "A"), limit=1).buildings == 1
    assert teams(town) == [None, "A", None, None, None]
    give(town, buildings_of(town.campaign).order_by("-pk"), team=team(town, "B"), limit=3)
    assert teams(town) == [None, "B", None, "B", "B"]


def test_a_persons_buildings_count_for_their_team_and_reach_the_feed(town):
    building, person, alpha = add(town, feed_position=5), town.user("inspector"), team(town)
    person.memberships.update(team=alpha)
    for _ in range(2):
        given = give(town, assignee=person)
    building.refresh_from_db()
    assert (building.assignee, building.team) == (person, alpha)
    assert (building.revision, building.feed_position) == (2, None)
    entry = town.campaign.audit.filter(action="buildings.assigned").last()
    assert entry.after == {
        "id": str(given.id),
        "buildings": 1,
        "team": "Alpha",
        "assignee": person.username,
    }


def test_only_this_campaigns_teams_inspectors_and_buildings_are_taken(town):
    other = Town("other")
    add(town), add(other)
    strangers = [{"team": team(other)}, {"assignee": other.user("inspector")}]
    for to in [*strangers, {"assignee": town.user("viewer")}]:
        with pytest.raises(Invalid):
            give(town, **to)
    assert give(town, buildings_of(other.campaign), team=team(town)).buildings == 0
    assert teams(town) == teams(other) == [None]


def test_a_large_assignment_waits_for_the_worker_and_later_ones_still_win(town, monkeypatch):
    monkeypatch.setattr(dispatch, "BATCH_SIZE", 2)
    add_many(town, [{"name": name} for name in "abcde"])
    buildings = buildings_of(town.campaign)
    assert give(town, team=team(town, "A")) == dispatch.Assigned(5, queued=True)
    assert give(town, buildings.filter(name="e"), team=team(town, "B")).queued
    dispatch.unassign(campaign=town.campaign, buildings=buildings.filter(name="a"), actor=None)
    assert teams(town) == [None] * 5
    assert "Buildings still to go: 7." in town.client().get(f"{town.url}dispatch/").text
    run_jobs()
    assert teams(town) == [None, "A", "A", "A", "B"]
    assert not AssignmentBatch.objects.exists()


def test_the_page_gives_out_unassigned_work_unless_told_otherwise(town):
    alpha, beta, client, url = (
        team(town, "A"),
        team(town, "B"),
        town.client(),
        f"{town.url}dispatch/",
    )
    add_many(town, [{}, {"tag": "green"}, {"team": beta}])
    assert "1 building is chosen" in client.get(url).text
    page = client.post(url, {"to": f"team-{alpha.pk}"}, follow=True)
    assert "1 building was assigned to A." in page.text
    assert teams(town) == ["A", None, "B"]
    assert "nothing was changed" in client.post(url, {"to": f"team-{beta.pk}"}, follow=True).text
    page = client.post(f"{url}?team={beta.pk}", {"take_back": ""}, follow=True)
    assert "1 building was taken back." in page.text
    assert teams(town) == ["A", None, None]


@pytest.mark.parametrize("body", [{}, {"to": "team-0"}, {"take_back": "", "limit": "9" * 30}])
def test_a_bad_form_changes_nothing(town, body):
    add(town, team=team(town))
    page = town.client().post(f"{town.url}dispatch/?work=any", body)
    assert (page.status_code, teams(town)) == (400, ["Alpha"])
    assert "errorlist" in page.text


def test_the_api_assigns_reports_loads_and_takes_back(town):
    centre, alpha, person = district(town), team(town), town.user("inspector")
    *_, last = add_many(town, [{"district": centre}, {"district": centre, "tag": "red"}, {}])
    api, url = town.api("coordinator"), f"{town.api_url}assignments/"
    answer = api.post(f"{url}?district={centre.pk}", {"team": alpha.pk})
    assert answer.status_code == 200
    assert answer.json() == {
        "id": str(town.campaign.assignments.get().uuid),
        "buildings": 2,
        "queued": False,
        "taken_from_others": 0,
        "overfills_tablet": False,
    }
    api.post(url, {"assignee": person.username, "buildings": [str(last.uuid)]})
    loads = api.get(f"{url}loads/").json()
    assert [
        (load["name"], load["counts"]["work_left"], load["counts"]["red"])
        for load in loads["teams"] + loads["people"]
    ] == [("Alpha", 1, 1), (person.username, 1, 0)]
    assert town.api("reviewer").delete(url).status_code == 403
    assert api.delete(f"{url}?tag=red").json()["buildings"] == 1
    assert teams(town) == ["Alpha", None, None]


def test_the_api_refuses_what_it_would_otherwise_have_to_guess(town):
    add(town)
    api, alpha = town.api("coordinator"), {"team": team(town).pk}
    for query, body, path in [
        ("", {}, "team"),
        ("", {"team": 10**30}, "team"),
        ("", {"team": team(Town("other")).pk}, "team"),
        ("", {"assignee": "nobody"}, "assignee"),
        ("", alpha | {"limit": 0}, "limit"),
        ("", alpha | {"limt": 1}, "limt"),
        ("?distrct=1", alpha, "distrct"),
        ("?district=x", alpha, "district"),
    ]:
        answer = api.post(f"{town.api_url}assignments/{query}", body)
        assert answer.status_code == 400
        assert [problem["path"] for problem in answer.json()["error"]["problems"]] == [path]
    assert teams(town) == [None]
