from uuid import uuid4

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.sync import selectors
from inspections.sync.field_bundle import build_bundle
from inspections.sync.sign_ins import COOKIE
from tests.support.documents import inspection
from tests.support.town import PASSWORD


def test_the_page_is_the_same_for_everyone_and_serves_only_its_own_release(town):
    page = Client().get("/field/")
    assert page.content == town.client().get("/field/", HTTP_ACCEPT_LANGUAGE="tr").content
    assert not page.cookies
    bundle = build_bundle()
    assert "immutable" in Client().get(bundle.url_of("field/main.js"))["Cache-Control"]
    for url in ("/field/app/0123456789ab/field/main.js", bundle.url_of("../config/settings.py")):
        assert Client().get(url).status_code == 404


def test_a_send_that_names_another_user_is_refused(town):
    town.user("inspector", "ayşe")
    client = Client()
    client.force_login(town.user("inspector", "ayşe"))

    def send(stated):
        headers = {"X-Quaketag-User": stated}
        url = f"{town.api_url}inspections/"
        return client.post(url, inspection(), content_type="application/json", headers=headers)

    assert send("mehmet").json()["error"]["code"] == "wrong_user"
    assert not Inspection.objects.exists()
    assert send("ay%C5%9Fe").status_code == 201


def test_a_large_campaigns_worklist_is_the_users_own(town, monkeypatch):
    monkeypatch.setattr(selectors, "WHOLE_CAMPAIGN", 3)
    user, team = town.user("inspector"), town.campaign.teams.create(name="North")
    own, teams, _other = Building.objects.bulk_create(
        Building(campaign=town.campaign, **fields)
        for fields in ({"assignee": user}, {"team": team}, {})
    )
    client, url = town.api(), f"{town.api_url}field/worklist/"
    assert client.get(url).json()["whole"]

    visited = town.inspect()
    listed = client.get(url).json()
    assert (listed["whole"], set(listed["stamps"])) == (False, {str(own.uuid), str(visited.uuid)})
    assert client.get(url, {"known": listed["digest"]}).json() == {"digest": listed["digest"]}
    user.memberships.update(team=team)
    assert str(teams.uuid) in client.get(url, {"known": listed["digest"]}).json()["stamps"]


def test_buildings_come_with_a_bounded_history_in_a_fixed_number_of_queries(town):
    documents = [inspection("red") for _ in range(8)]
    first = documents[0]["building"]["id"]
    town.send(*documents, *(inspection(building=first) for _ in range(11)))
    client, url = town.api(), f"{town.api_url}field/buildings/"
    client.get(url, {"id": first})
    with CaptureQueriesContext(connection) as one:
        [building] = client.get(url, {"id": [first, uuid4()]}).json()["buildings"]
    with CaptureQueriesContext(connection) as many:
        client.get(url, {"id": [document["building"]["id"] for document in documents]})
    assert len(many) <= len(one)
    assert (building["tag"], building["has_more"]) == ("red", True)
    assert [bool(each["survey"]) for each in building["inspections"]] == [True] + [False] * 9


def test_nearby_buildings_come_nearest_first(town):
    offsets = {"300 m east": (0, 0.0054), "200 m north": (0.0018, 0), "2 km north": (0.018, 0)}
    Building.objects.bulk_create(
        Building(campaign=town.campaign, name=name, latitude=60 + north, longitude=10 + east)
        for name, (north, east) in offsets.items()
    )
    found = town.api().get(f"{town.api_url}field/buildings/?latitude=60&longitude=10").json()
    assert [building["name"] for building in found["buildings"]] == ["200 m north", "300 m east"]


@pytest.mark.parametrize(
    "query", ["", "id=x", "latitude=1", "latitude=nan&longitude=1", f"id={0:032}&" * 51], ids=len
)
def test_a_bad_lookup_is_refused(town, query):
    assert town.api().get(f"{town.api_url}field/buildings/?{query}").status_code == 400


def test_a_late_copy_of_a_posting_does_not_undo_a_newer_one(town):
    building, client = town.inspect("red"), town.api()
    first, second = (f"{town.api_url}buildings/{building.uuid}/postings/{uuid4()}/" for _ in "ab")
    sends = [(first, "yellow"), (second, "red"), (first, "yellow"), (first, "green")]
    assert [client.put(url, {"tag": tag}).status_code for url, tag in sends] == [201, 201, 200, 409]
    building.refresh_from_db()
    assert building.posted_tag == "red"


def test_each_sign_in_and_sign_out_leaves_a_new_mark_that_the_app_can_read(town):
    town.user("inspector", "ayşe")
    client, marks = Client(), []
    for page in ("login", "login", "logout"):
        answer = client.post(f"/accounts/{page}/", {"username": "ayşe", "password": PASSWORD})
        assert not answer.cookies[COOKIE]["httponly"]
        marks.append(answer.cookies[COOKIE].value)
    assert [mark.partition(":")[2] for mark in marks] == ["ay%C5%9Fe", "ay%C5%9Fe", ""]
    assert marks[0] != marks[1]
