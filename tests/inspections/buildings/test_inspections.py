import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from uuid import uuid4

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inspections.lib.json_input import MAX_BODY_BYTES
from inspections.models.base import AppendOnlyError
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection, Member, Storey
from inspections.models.jobs import Job
from tests.support.documents import inspection
from tests.support.town import Town, run_jobs

STOREYS = [
    {
        "level": 1,
        "height_m": 3.2,
        "members": [
            {"kind": "column", "count": 6, "damage": "0", "label": "A\tB\\N\n柱"},
            {"kind": "column", "count": 2, "cracks": {"shear_mm": 1.5}, "signs": ["cover_crushed"]},
        ],
    }
]


@pytest.fixture
def post(town):
    client = town.api()

    def post(body, **options):
        text = body if isinstance(body, str | bytes) else json.dumps(body)
        options.setdefault("content_type", "application/json")
        return client.post(f"{town.api_url}inspections/", text, **options)

    return post


def paths(answer):
    return [problem["path"] for problem in answer.json()["error"]["problems"]]


def test_an_inspection_is_stored_then_scored(town, post):
    sent = inspection(survey={"storeys": STOREYS})
    answer = post(sent)
    assert (answer.status_code, answer.json()["id"]) == (201, sent["id"])
    url = f"{town.api_url}inspections/{sent['id']}/"
    waiting = town.api().get(url).json()
    assert (waiting["status"], waiting["result"]) == ("pending", None)

    run_jobs()

    stored = town.api("viewer").get(url).json()
    assert (stored["status"], stored["survey"]) == ("scored", sent["survey"])
    # (6 + 2 x 0.3) / 8
    assert stored["result"]["r_index"]["value"] == pytest.approx(82.5)
    assert stored["result"]["tag"] == "yellow"
    assert stored["result"]["policy"] == {"name": "standard", "version": 2}
    building = town.api().get(f"{town.api_url}buildings/{sent['building']['id']}/").json()
    assert building["tag"] == "yellow"


def test_storeys_and_members_become_rows(post):
    post(inspection(survey={"storeys": STOREYS}))
    assert list(Storey.objects.values_list("level", "height_m")) == [(1, 3.2)]
    assert list(Member.objects.values_list("label", "count", "shear_crack_mm", "signs")) == [
        ("A\tB\\N\n柱", 6, None, None),
        ("", 2, 1.5, ["cover_crushed"]),
    ]


def test_the_campaigns_options_rule(town):
    column = {"kind": "column", "count": 4, "damage": "I"}
    survey = {
        "options": {"reduction_table": "poegoeh_2012"},
        "storeys": [{"level": 1, "members": [column]}],
    }
    assert town.inspect(survey=survey).r_index == pytest.approx(95)


def test_a_resend_is_harmless_however_it_is_spelt(post):
    sent = inspection(building={"name": "Mill", "latitude": 37.0, "longitude": 36.5})
    respelt = dict(reversed(sent.items())) | {
        "id": sent["id"].upper(),
        "inspected_at": "2026-03-01T06:00:00Z",
        "notes": None,
        "building": sent["building"] | {"latitude": 37, "owner": None} | {"address": None},
        "survey": sent["survey"] | {"structure": "rc", "p25": None},
    }
    assert [post(body).status_code for body in (sent, sent, respelt)] == [201, 200, 200]
    assert (Inspection.objects.count(), Job.objects.count()) == (1, 1)


def test_an_id_with_other_content_is_refused_and_writes_nothing(post):
    first = inspection("red")
    post(first)
    answer = post(inspection("green", id=first["id"]))
    assert (answer.status_code, answer.json()["error"]["code"]) == (409, "id_reused")
    assert Building.objects.count() == 1
    assert Inspection.objects.get().document == first


def test_ids_belong_to_their_campaign(town, post):
    sent = inspection("red")
    other = Town("other")
    other.send(sent)
    assert post(inspection("green", id=sent["id"], building=sent["building"])).status_code == 201
    run_jobs()
    assert (town.building(sent).tag, other.building(sent).tag) == ("green", "red")


def test_each_item_of_a_batch_stands_alone(post):
    old, new = inspection(), inspection()
    post(old)
    bad = inspection(survey={"height_m": float("nan")})
    answer = post([old, bad, new, 7, new, inspection("red", id=new["id"])])
    results = answer.json()["results"]
    assert answer.status_code == 200
    assert [item["status"] for item in results] == [200, 400, 201, 400, 200, 409]
    assert results[1]["id"] == bad["id"]
    assert results[1]["error"]["problems"][0]["path"] == "survey.height_m"
    assert Inspection.objects.count() == 2


def test_a_batch_has_a_limit(post):
    assert post([inspection() for _ in range(501)]).status_code == 400
    assert not Inspection.objects.exists()
    assert post([]).json() == {"results": []}
    assert {i["status"] for i in post([inspection() for _ in range(500)]).json()["results"]} == {
        201
    }


def test_queries_do_not_grow_with_a_batch(post):
    def queries(count):
        with CaptureQueriesContext(connection) as captured:
            post([inspection(survey={"storeys": STOREYS}) for _ in range(count)])
            run_jobs()
        return len(captured)

    queries(1)
    assert queries(20) == queries(2)


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"id": "12"}, "id"),
        ({"id": 12}, "id"),
        ({"building": None}, "building"),
        ({"building": {"id": str(uuid4()), "latitude": 91, "longitude": 0}}, "building.latitude"),
        ({"building": {"id": str(uuid4()), "latitude": 10}}, "building.longitude"),
        ({"building": {"id": str(uuid4()), "name": "a\0b"}}, "building.name"),
        ({"building": {"id": str(uuid4()), "owner": {"a": 1}}}, "building.owner"),
        ({"building": {"id": str(uuid4()), "owner": "\ud800"}}, "building.owner"),
        ({"building": {"id": str(uuid4()), "area": float("inf")}}, "building.area"),
        ({"inspected_at": "yesterday"}, "inspected_at"),
        ({"inspected_at": "0001-01-01T00:00:00+14:00"}, "inspected_at"),
        ({"posted_tag": "blue"}, "posted_tag"),
        ({"notes": "\ud800"}, "notes"),
        ({"servey": {}}, "servey"),
        (
            {"survey": {"storeys": [{"level": 1, "members": [{"kind": "column", "count": -1}]}]}},
            "survey.storeys[0].members[0].count",
        ),
    ],
)
def test_bad_input_names_its_field_and_writes_nothing(post, change, path):
    answer = post(inspection() | change)
    assert (answer.status_code, paths(answer)) == (400, [path])
    assert not Building.objects.exists()


def test_an_inspection_cannot_supersede_itself(post):
    sent = inspection()
    assert paths(post(sent | {"supersedes": sent["id"]})) == ["supersedes"]


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("", "no body"),
        ('{"id": ', "line 1"),
        ("[" * 100_000, "nests"),
        ('{"hazards": {"collapse": "severe", "collapse": "none"}}', "twice"),
        (b'{"notes": "\xfe"}', "UTF-8"),
        ("9" * 5000, "digits"),
    ],
    ids=["empty", "cut", "deep", "repeated", "legacy", "digits"],
)
def test_unreadable_json_says_why(post, body, cause):
    answer = post(body)
    assert answer.status_code == 400
    assert cause in answer.json()["error"]["message"]


def test_brackets_inside_text_are_not_nesting(post):
    assert post(inspection(notes='\\"' + "[" * 100 + "\\")).status_code == 201


def test_an_oversize_body_and_another_format_are_refused(post):
    assert post(" " * (MAX_BODY_BYTES + 1)).json()["error"]["code"] == "too_large"
    assert post("a=1", content_type="text/plain").status_code == 415


def test_a_wrong_clock_is_kept_and_flagged(town, post):
    sent = inspection(inspected_at="2999-01-01T00:00:00Z")
    post(sent)
    stored = town.api().get(f"{town.api_url}inspections/{sent['id']}/").json()
    assert stored["clock_suspect"]
    assert stored["inspected_at"].startswith("2999")
    assert not stored["received_at"].startswith("2999")


def test_an_inspection_fills_a_buildings_blanks_and_overwrites_nothing(town):
    first = town.inspect(building={"name": "Mill", "parcel": 7})
    again = town.inspect(building={"id": str(first.uuid), "name": "Barn", "address": "İnönü 3"})
    assert (again.name, again.address, again.attributes) == ("Mill", "İnönü 3", {"parcel": 7})
    assert again.search_text == "mill inonu 3"


def test_inspections_are_never_changed(town):
    town.inspect()
    stored = Inspection.objects.get()
    everything = Inspection.objects.all()
    for change in (stored.save, stored.delete, everything.delete, everything.update):
        with pytest.raises(AppendOnlyError):
            change()
    url = f"{town.api_url}inspections/{stored.uuid}/"
    client = town.api("coordinator")
    assert {call(url).status_code for call in (client.put, client.patch, client.delete)} == {405}


def test_the_list_pages_and_filters(town):
    sent = [inspection() for _ in range(5)]
    town.send(*sent[:3])
    town.send(*sent[3:], scored=False)
    client = town.api()

    def ids(query):
        url, found = f"{town.api_url}inspections/?limit=2&{query}", []
        while url:
            page = client.get(url).json()
            found += [item["id"] for item in page["results"]]
            url = page["next"]
        return found

    assert ids("") == [item["id"] for item in sent]
    assert ids("status=pending") == [item["id"] for item in sent[3:]]
    assert ids(f"building={sent[1]['building']['id']}") == [sent[1]["id"]]
    assert ids("status=pending&received_after=2001-01-01T00:00%2B21:23") == ids("status=pending")
    assert ids("received_after=2999-01-01T00:00Z") == []
    too_early = client.get(f"{town.api_url}inspections/?received_after=0001-01-01T00:00%2B03:00")
    assert paths(too_early) == ["received_after"]
    assert paths(client.get(f"{town.api_url}inspections/?status=x")) == ["status"]
    assert paths(client.get(f"{town.api_url}inspections/?cursor=cD14")) == ["cursor"]


def test_racing_copies_leave_one_row(transactional_db, town):
    shared = str(uuid4())
    batch = [inspection(building=shared if n % 2 else None) for n in range(6)]
    clients = [town.api() for _ in range(8)]
    start = Barrier(len(clients))

    def send(number):
        start.wait()
        try:
            mine = batch[::-1] if number % 2 else batch
            return clients[number].post(f"{town.api_url}inspections/", mine).json()["results"]
        finally:
            connection.close()

    with ThreadPoolExecutor(len(clients)) as pool:
        statuses = [item["status"] for items in pool.map(send, range(8)) for item in items]
    assert (statuses.count(201), statuses.count(200)) == (6, 42)
    assert (Inspection.objects.count(), Building.objects.count(), Job.objects.count()) == (6, 4, 6)
