import re
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

import inspections
from inspections.dispatch.services import assign
from inspections.people.display import LABELS
from inspections.people.services import teams
from inspections.people.services.accounts import rename
from tests.support.town import Town, run_jobs


@pytest.fixture
def team(town):
    return teams.create_team(campaign=town.campaign, name="North", actor=None)


def give(town, building, **to):
    assign(campaign=town.campaign, buildings=town.campaign.buildings.all(), actor=None, **to)
    building.refresh_from_db()


def test_teams_are_added_and_renamed_but_not_twice(town, team):
    client, api = town.client(), town.api("coordinator")
    assert client.post(f"{town.url}people/", {"name": "South"}).status_code == 302
    assert "already has a team" in client.post(f"{town.url}people/", {"name": " North"}).text
    assert client.post(f"{town.url}people/teams/{team.pk}/", {"name": "South"}).status_code == 400
    assert api.put(f"{town.api_url}teams/{team.pk}/", {"name": "East"}).status_code == 200
    assert api.post(f"{town.api_url}teams/", {"name": "West"}).status_code == 201
    listed = api.get(f"{town.api_url}teams/").json()["results"]
    assert [each["name"] for each in listed] == ["East", "South", "West"]


@pytest.mark.parametrize(
    ("first", "second", "status"),
    [
        ("North", "NORTH", 400),
        ("Işık", "IŞIK", 400),
        ("izmir", "İZMİR", 400),
        ("Team i", "TEAM I", 400),
        ("A班", "\N{FULLWIDTH LATIN SMALL LETTER A}班", 400),
        ("Ekip Ç", "Ekip C\N{COMBINING CEDILLA}", 400),
        ("Ekip Ç", "Ekip C", 201),
    ],
)
def test_teams_differ_by_more_than_case(town, first, second, status):
    api, url = town.api("coordinator"), f"{town.api_url}teams/"
    made = api.post(url, {"name": first}).json()
    assert api.post(url, {"name": second}).status_code == status
    assert api.put(f"{url}{made['id']}/", {"name": first.upper()}).status_code == 200


def test_older_teams_that_differ_only_in_case_stay_until_renamed(town, team):
    twin, api = town.campaign.teams.create(name="north"), town.api("coordinator")
    url = f"{town.api_url}teams/{twin.pk}/"
    statuses = [api.put(url, {"name": name}).status_code for name in ("north", "NORTH", "South")]
    assert statuses == [200, 400, 200]


@pytest.mark.parametrize("queued", [False, True])
def test_a_persons_buildings_follow_them_from_team_to_team(town, team, queued, monkeypatch):
    south = teams.create_team(campaign=town.campaign, name="South", actor=None)
    user, api = town.user("inspector"), town.api("coordinator")
    url, buildings = f"{town.api_url}members/{user.pk}/", town.campaign.buildings
    teams_own = town.inspect()
    give(town, teams_own, team=team)
    theirs = buildings.filter(pk__in=[town.inspect().pk, town.inspect().pk])
    if queued:
        monkeypatch.setattr("inspections.dispatch.services.BATCH_SIZE", 1)
    assign(campaign=town.campaign, buildings=theirs, actor=None, assignee=user)
    for team_id in (team.pk, south.pk, None):
        api.patch(url, {"team": team_id})
        run_jobs()
        assert list(theirs.values_list("assignee", "team")) == [(user.pk, team_id)] * 2
    assert buildings.get(pk=teams_own.pk).team == team


def test_buildings_on_their_way_to_a_removed_member_do_not_arrive(town, monkeypatch):
    monkeypatch.setattr("inspections.dispatch.services.BATCH_SIZE", 1)
    user, _first = town.user("inspector"), town.inspect()
    give(town, town.inspect(), assignee=user)
    town.api("coordinator").delete(f"{town.api_url}members/{user.pk}/")
    run_jobs()
    assert not town.campaign.buildings.filter(assignee=user).exists()


def test_a_removed_teams_buildings_change_for_those_who_sync(town, team, monkeypatch):
    building = town.inspect()
    give(town, building, team=team)
    revision, url = building.revision, f"{town.api_url}teams/{team.pk}/"
    with monkeypatch.context() as patch:
        patch.setattr(teams, "BATCH_SIZE", 0)
        assert "Dispatch" in town.api("coordinator").delete(url).json()["error"]["message"]
    town.client().post(f"{town.url}people/teams/{team.pk}/", {"action": "remove"})
    building.refresh_from_db()
    assert (building.team, building.revision) == (None, revision + 1)


def test_role_team_and_reviewing_are_set(town, team):
    user = town.user("inspector")
    fields = {"action": "save", "role": "coordinator", "team": team.pk, "also_reviews": "on"}
    town.client().post(f"{town.url}people/{user.pk}/", fields)
    api, url = town.api("coordinator"), f"{town.api_url}members/{user.pk}/"
    expected = {"role": "coordinator", "team": team.pk, "also_reviews": True}
    assert api.get(url).json().items() >= expected.items()
    expected |= {"role": "viewer", "also_reviews": False}
    assert api.patch(url, {"role": "viewer"}).json().items() >= expected.items()


def test_the_last_coordinator_cannot_go(town):
    me, api = town.user("coordinator"), town.api("coordinator")
    url = f"{town.api_url}members/{me.pk}/"
    assert api.delete(url).status_code == api.patch(url, {"role": "viewer"}).status_code == 400
    answer = town.client().post(f"{town.url}people/{me.pk}/", {"action": "remove"})
    assert "needs a coordinator" in answer.text
    town.user("coordinator", "deputy")
    assert api.delete(url).status_code == 204
    assert api.get(town.api_url).status_code == 404


def test_a_removed_members_inspections_stay_and_their_buildings_come_back(town):
    building, user = town.inspect("red"), town.user("inspector")
    give(town, building, assignee=user)
    town.client().post(f"{town.url}people/{user.pk}/", {"action": "remove"})
    building.refresh_from_db()
    assert (building.assignee, building.tag, building.inspections.count()) == (None, "red", 1)
    assert town.client("inspector").get(town.url).status_code == 404


def test_strangers_and_impossible_ids_are_not_found(town):
    api, client = town.api("coordinator"), town.client()
    for number in (Town("other").user("viewer").pk, 10**30):
        assert api.get(f"{town.api_url}members/{number}/").status_code == 404
        assert api.delete(f"{town.api_url}teams/{number}/").status_code == 404
        assert client.post(f"{town.url}people/{number}/", {"action": "reset"}).status_code == 404
    me = f"{town.api_url}members/{town.user('coordinator').pk}/"
    assert api.patch(me, {"team": 10**30}).status_code == 400


def test_search_folds_case_and_accents(town):
    rename(user=town.user("inspector"), full_name="İpek Işık")
    rows = town.client().get(f"{town.url}people/?q=isik ipek&page=99").context["rows"]
    assert [member.user.username for member, *_rest in rows] == ["town-inspector"]


@pytest.mark.parametrize("page", ["people/", "people/audit/?show=all", "settings/"])
def test_queries_do_not_grow_with_the_campaign(town, page):
    client = town.client()

    def queries():
        with CaptureQueriesContext(connection) as seen:
            assert client.get(town.url + page).status_code == 200
        return len(seen)

    queries()
    few = queries()
    for number in range(3):
        town.user("inspector", f"mate{number}")
        teams.create_team(campaign=town.campaign, name=f"Team {number}", actor=None)
        town.inspect()
    assert queries() == few <= 10


def test_the_audit_trail_goes_back_page_by_page(town, monkeypatch):
    monkeypatch.setattr("inspections.people.views.audit.PAGE_SIZE", 2)
    town.inspect("red")
    client, url, seen, before = town.client(), f"{town.url}people/audit/", [], "x"
    assert "Tag changed" not in client.get(url).text
    while before:
        page = client.get(url, {"show": "all", "before": before}).context
        seen += [entry.pk for entry, *_words in page["rows"]]
        before = page["next_before"]
    assert seen == list(town.campaign.audit.order_by("-pk").values_list("pk", flat=True))


def test_every_action_in_a_campaigns_trail_has_words():
    sources = (path.read_text() for path in Path(inspections.__file__).parent.rglob("*.py"))
    recorded = r'record_event\(\s*"(\w+\.\w+)"(?!,\s*campaign=None)|action="(\w+\.\w+)"'
    actions = {"".join(found) for text in sources for found in re.findall(recorded, text)}
    assert "member.set" in actions
    assert actions - LABELS.keys() == set()
