"""Taking back in the API and on the pages: everything that reads an inspection agrees."""

from uuid import UUID, uuid4

import pytest
from django.test import Client

from inspections.core.services.withdrawal import id_after_move
from tests.inspections.buildings.pages import words
from tests.support.documents import inspection
from tests.support.photos import picture
from tests.support.town import run_jobs

WHY = {"reason": "Wrong <b>door</b>."}


def withdraw(town, id, role="inspector", **body):
    answer = town.api(role).post(f"{town.api_url}inspections/{id}/withdrawal/", WHY | body)
    run_jobs()
    return answer


def read(town, path):
    return town.api().get(town.api_url + path).json()


def test_a_withdrawal_acts_once_and_shows_everywhere(town):
    sent = inspection("green", posted_tag="green")
    town.send(sent)
    building, id = town.building(sent), sent["id"]

    assert [withdraw(town, id).status_code for _ in range(2)] == [201, 200]
    assert town.api().post(f"{town.api_url}inspections/", sent).status_code == 200

    shown = read(town, f"inspections/{id}/")
    assert (shown["withdrawn"], shown["withdrawal"]["reason"]) == (True, WHY["reason"])
    assert read(town, "inspections/?withdrawn=false")["results"] == []
    assert read(town, f"buildings/{building.uuid}/")["tag"] is None
    summary = read(town, "summary/")
    assert (summary["inspections"], summary["tags"]["green"]) == (0, 0)
    assert building.audit.filter(action="inspection.undone").count() == 1
    for path in (f"buildings/{building.uuid}/", f"inspections/{id}/", f"inspections/{id}/report/"):
        page = town.client().get(town.url + path)
        assert "Inspection withdrawn" in words(page)
        assert b"<b>door" not in page.content
    assert "no longer valid" in words(Client().get(f"/p/{building.public_code}/"))


def test_a_move_takes_photos_that_arrive_later_and_can_be_repeated(town):
    sent, right, third = inspection("green"), town.inspect(None), str(uuid4())
    town.send(sent)
    answers = [withdraw(town, sent["id"], building=str(right.uuid)) for _ in range(2)]
    copy = str(id_after_move(UUID(sent["id"])))
    assert [(a.status_code, a.json()["moved_to"]) for a in answers] == [(201, copy), (200, copy)]
    assert read(town, f"buildings/{right.uuid}/")["tag"] == "green"

    last = withdraw(town, copy, building={"id": third, "name": "Shed"}).json()["moved_to"]
    photo, api = str(uuid4()), town.api()
    api.post(f"{town.api_url}inspections/{sent['id']}/photos/", {"photos": [{"id": photo}]})
    api.put(f"{town.api_url}photos/{photo}/", picture(), content_type="image/jpeg")

    [shown] = read(town, f"inspections/{last}/photos/")["photos"]
    assert (shown["id"], shown["owed"]) == (photo, False)
    assert read(town, f"inspections/{last}/")["moved_from"] == copy
    assert [read(town, f"buildings/{id}/")["tag"] for id in (right.uuid, third)] == [None, "green"]
    assert withdraw(town, sent["id"], building=third).status_code == 200


def test_a_correction_keeps_the_photos_and_a_new_visit_does_not(town):
    first = inspection()
    correction = first | {"id": str(uuid4()), "supersedes": first["id"]}
    revisit = correction | {"id": str(uuid4()), "inspected_at": "2026-03-09T09:00:00Z"}
    town.send(first, correction, revisit, scored=False)
    notes = {"photos": [{"id": str(uuid4())}]}
    town.api().post(f"{town.api_url}inspections/{first['id']}/photos/", notes)
    found = [read(town, f"inspections/{each['id']}/photos/") for each in (correction, revisit)]
    assert [len(each["photos"]) for each in found] == [1, 0]


def test_a_withdrawal_made_by_mistake_is_mended_by_moving_it_back(town):
    sent = inspection("green")
    town.send(sent)
    withdraw(town, sent["id"])
    assert withdraw(town, sent["id"], building=sent["building"]["id"]).status_code == 201
    assert town.building(sent).tag == "green"


@pytest.mark.parametrize(
    ("body", "path"),
    [
        ({"reason": " "}, "reason"),
        ({"building": "Mill"}, "building"),
        ({"building": str(uuid4())}, "building"),
        ({"building": {"id": str(uuid4()), "latitude": 1}}, "building.longitude"),
    ],
)
def test_a_bad_withdrawal_names_its_field_and_changes_nothing(town, body, path):
    sent = inspection("green")
    town.send(sent)
    answer = withdraw(town, sent["id"], **body)
    assert (answer.status_code, answer.json()["error"]["problems"][0]["path"]) == (400, path)
    assert town.building(sent).tag == "green"


def test_a_colleague_may_not_withdraw_it(town):
    sent, client = inspection("green"), Client()
    town.send(sent)
    client.force_login(town.user("inspector", "colleague"))
    assert client.post(f"{town.url}inspections/{sent['id']}/withdrawal/", WHY).status_code == 403


def test_postings_and_decisions_are_taken_back_by_their_ids(town, rule):
    building = rule(town.inspect("yellow"), tag="red")
    at, tablets = f"buildings/{building.uuid}/", str(uuid4())
    town.api().put(f"{town.api_url}{at}postings/{tablets}/", {"tag": "red"})
    [decision] = read(town, f"{at}decisions/")["results"]

    for path in (f"decisions/{decision['id']}/undo/", f"postings/{tablets}/undo/"):
        answers = [town.api("reviewer").post(town.api_url + at + path, WHY) for _ in range(2)]
        assert [answer.status_code for answer in answers] == [201, 200]

    assert [read(town, at)[key] for key in ("tag", "posted_tag")] == ["yellow", None]
    listed = [read(town, f"{at}{kind}/")["results"][0] for kind in ("decisions", "postings")]
    assert [(e["id"], e["undone"]) for e in listed] == [(decision["id"], True), (tablets, True)]


@pytest.mark.parametrize("alone", [False, True])
@pytest.mark.parametrize("on_the_page", [False, True])
def test_a_visit_goes_whole_unless_one_record_is_chosen(town, on_the_page, alone):
    first = inspection()
    correction = first | {"id": str(uuid4()), "supersedes": first["id"]}
    town.api("reviewer").post(f"{town.api_url}inspections/", first)
    town.send(correction)
    if on_the_page:
        url = f"{town.url}inspections/{correction['id']}/withdrawal/{'?only_this_record' * alone}"
        client = town.client("inspector")
        page = client.get(url)
        assert ("records of this visit stay" if alone else "visit go with it") in words(page)
        assert page.context["tag_after"] == ("green" if alone else "")
        client.post(url, WHY)
    else:
        assert withdraw(town, correction["id"], only_this_record=alone).status_code == 201
    assert town.building(first).tag == ("green" if alone else "")


def test_one_record_of_a_visit_cannot_be_moved_alone(town):
    sent, right = inspection(), town.inspect(None)
    town.send(sent)
    answer = withdraw(town, sent["id"], building=str(right.uuid), only_this_record=True)
    assert answer.json()["error"]["problems"][0]["path"] == "only_this_record"
    assert town.building(sent).tag == "green"
