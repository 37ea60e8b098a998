import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from inspections.models.buildings import Building, ReviewReason
from inspections.models.decisions import Decision
from tests.inspections.buildings.pages import FRAGILE, words
from tests.support.documents import inspection


@pytest.fixture
def disputed(town):
    """A red building, and the id of a later inspection that found it green."""
    building = town.inspect("red")
    milder = inspection("green", building=building.uuid, notes="Only the render is cracked.")
    town.send(milder)
    return town.building(milder), milder["id"]


def post(town, building, role="reviewer", **fields):
    fields = {"revision": building.revision, "reason": "Seen on site.", **fields}
    return town.client(role).post(f"{town.url}review/{building.uuid}/", fields)


def fill_queue(town, each):
    Building.objects.bulk_create(
        Building(campaign=town.campaign, review_reason=reason, name=f"{reason} {number}")
        for number in range(each)
        for reason in ["", *reversed(ReviewReason.values)]
    )


def test_a_fragile_green_is_on_top_of_the_queue(town, disputed):
    town.inspect(building={"name": "Cedar House"}, survey=FRAGILE)
    town.inspect(building={"name": "Sound House"})

    page = town.client("viewer").get(f"{town.url}review/")

    assert [str(b) for b in page.context["page"].buildings] == ["Cedar House", str(disputed[0])]
    assert "Everything 2 Green, but close to changing 1" in words(page)


def test_pages_of_the_queue_follow_the_reasons_and_miss_nothing(town):
    fill_queue(town, 3)
    api, url, names = town.api("viewer"), f"{town.api_url}review/?limit=4", []

    while url:
        page = api.get(url).json()
        names += [building["name"] for building in page["results"]]
        url = page["next"]

    assert names == [f"{reason} {n}" for reason in ReviewReason.values for n in range(3)]
    only = api.get(f"{town.api_url}review/?reason=milder").json()["results"]
    assert [building["name"] for building in only] == ["milder 0", "milder 1", "milder 2"]


def test_a_long_queue_is_paged_in_a_few_queries(town):
    fill_queue(town, 12)
    client = town.client("reviewer")

    with CaptureQueriesContext(connection) as queries:
        first = client.get(f"{town.url}review/").context["page"]
    assert len(queries) <= 15
    second = client.get(f"{town.url}review/", {"cursor": first.next_cursor}).context["page"]
    assert (len(first.buildings), len(second.buildings), second.next_cursor) == (50, 46, None)


@pytest.mark.parametrize(
    "query", ["reason=odd", "cursor=odd.1", "cursor=milder." + "9" * 30, "cursor=%00", "reason=%00"]
)
def test_a_bad_place_in_the_queue_is_refused(town, query):
    assert town.client().get(f"{town.url}review/?{query}").status_code == 400
    assert town.api().get(f"{town.api_url}review/?{query}").status_code == 400


def test_inspections_stand_side_by_side_with_differences_marked(town, disputed):
    page = town.client("viewer").get(f"{town.url}review/{disputed[0].uuid}/")

    compared = words(page, "comparison")
    assert "≠ Computed Red Green" in compared
    assert "Leaning None None ≠ Structural damage Severe None Falling" in compared
    assert "Only the render is cracked." in compared
    assert "Only a reviewer can decide the tag." in words(page)


def test_the_inspection_that_holds_the_tag_is_on_every_page_of_the_comparison(town):
    building = town.inspect("red")
    town.send(*(inspection("green", building=building.uuid) for _ in range(3)))

    pages = [town.client().get(f"{town.url}review/{building.uuid}/?page={n}") for n in (1, 2)]

    numbers = [[entry.number for entry, _ in page.context["columns"]] for page in pages]
    assert numbers == [[1, 3, 4], [1, 2]]


def test_accepting_a_milder_inspection_relaxes_the_tag_and_opens_the_next(town, disputed):
    building, milder = disputed
    fragile = town.inspect(survey=FRAGILE)

    answer = post(town, building, ruling=f"accept:{milder}", then_next="")

    building.refresh_from_db()
    assert (building.tag, building.review_reason) == ("green", "")
    assert answer.url == f"{town.url}review/{fragile.uuid}/"


def test_an_override_keeps_its_reason_and_restrictions(town, disputed):
    post(town, disputed[0], ruling="override:yellow", restrictions="Ground floor only.")

    [decision] = (
        town.api().get(f"{town.api_url}buildings/{disputed[0].uuid}/decisions/").data["results"]
    )
    assert (decision["tag"], decision["previous_tag"]) == ("yellow", "red")
    assert (decision["reason"], decision["restrictions"]) == ("Seen on site.", "Ground floor only.")


@pytest.mark.parametrize(
    "fields",
    [
        {},
        {"ruling": "override:blue"},
        {"ruling": "accept:x"},
        {"ruling": "override:green", "reason": " "},
        {"ruling": "override:green", "reason": "a\0b"},
        {"ruling": "override:green", "revision": "x"},
    ],
)
def test_an_incomplete_decision_changes_nothing(town, disputed, fields):
    assert post(town, disputed[0], **fields).status_code == 400
    assert not Decision.objects.exists()


@pytest.mark.parametrize("role", ["viewer", "inspector", "coordinator"])
def test_only_a_reviewer_decides(town, disputed, role):
    assert post(town, disputed[0], role, ruling="override:green").status_code == 403


def test_a_stale_decision_keeps_the_words_and_must_be_chosen_again(town, disputed):
    building = disputed[0]
    now = town.inspect("yellow", building=building.uuid)

    answer = post(town, building, ruling="override:green", reason="My long reasoning.")

    text = words(answer, status=409)
    assert "has changed since you opened it" in text
    assert "My long reasoning." in text
    assert "Accept inspection 3: Yellow" in text
    assert b" checked" not in answer.content
    assert answer.context["form"]["revision"].value() == now.revision
    assert not Decision.objects.exists()
