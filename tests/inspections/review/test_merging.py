from concurrent.futures import ThreadPoolExecutor
from itertools import product
from threading import Barrier

import pytest
from django.db import connection
from django.test import Client
from django.utils import timezone

from inspections.core.history import strictest
from inspections.core.services import results
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.review.services import merge
from tests.inspections.buildings.pages import words
from tests.support.documents import inspection
from tests.support.town import Town, run_jobs


def join(town, survivor, duplicate):
    merge(
        survivor=survivor, duplicate=duplicate, reviewer=town.user("reviewer"), reason="One door."
    )
    survivor.refresh_from_db()
    return survivor


@pytest.mark.parametrize("decided", list(product([False, True], repeat=2)))
def test_the_stricter_tag_stands_whether_computed_or_decided(town, rule, decided):
    for tags in product(["green", "red"], ["green", "yellow"]):
        pair = [
            rule(town.inspect("red"), tag=tag) if by_reviewer else town.inspect(tag)
            for tag, by_reviewer in zip(tags, decided, strict=True)
        ]

        assert join(town, *pair).tag == strictest(tags)


def test_the_duplicate_leaves_every_count_and_list(town):
    survivor = town.inspect("green")
    duplicate = town.inspect("red", building={"name": "Twin"}, posted_tag="green")
    assert duplicate.review_reason

    join(town, survivor, duplicate)

    api = town.api()
    summary = api.get(f"{town.api_url}summary/").json()
    assert (summary["buildings"], summary["inspections"]) == (1, 2)
    assert summary["tags"] == {"green": 0, "yellow": 0, "red": 1, "none": 0}
    for listing in ("buildings/", "buildings/?q=twin", "review/"):
        found = api.get(town.api_url + listing).json()["results"]
        assert [building["id"] for building in found] == [str(survivor.uuid)]
    assert town.client().get(f"{town.url}review/").context["total"] == 1


def test_old_addresses_and_later_inspections_lead_through_two_merges(town):
    first, second, third = (town.inspect("green") for _ in range(3))
    join(town, third, join(town, second, first))

    town.send(inspection("red", building=first.uuid))

    assert set(third.merged.all()) == {first, second}
    assert "Do not enter" in words(Client().get(f"/p/{first.public_code}/"))
    page = town.client().get(first.get_absolute_url(), follow=True)
    assert page.redirect_chain == [(third.get_absolute_url(), 302)]
    history = words(page, "history")
    assert "Inspection 4 Red" in history
    assert history.count("Merged with a duplicate") == 2


def test_an_inspection_that_waits_during_the_merge_tags_the_survivor(town):
    survivor, waiting = town.inspect("green"), inspection("red")
    town.send(waiting, scored=False)

    join(town, survivor, town.building(waiting))
    assert "still being checked" in words(Client().get(f"/p/{survivor.public_code}/"))
    run_jobs()

    survivor.refresh_from_db()
    assert survivor.tag == "red"


def test_blanks_and_a_due_reinspection_are_inherited(town):
    survivor = town.inspect(building={"name": "Kept", "owner": "council"})
    seen = {"name": "Lost", "latitude": 1.0, "longitude": 2.0, "dwellings": 8, "built": 1970}
    duplicate, due = town.inspect(building=seen), timezone.now()
    Building.objects.filter(pk=duplicate.pk).change(reinspection_due_since=due)

    join(town, survivor, duplicate)

    assert (survivor.name, survivor.longitude, survivor.dwellings) == ("Kept", 2.0, 8)
    assert survivor.attributes == {"owner": "council", "built": 1970}
    assert survivor.reinspection_due_since == due


def test_no_building_is_merged_into_itself_a_stranger_or_a_ring(town):
    one, two = town.inspect(), town.inspect()
    for other in (one, Town("other").inspect()):
        with pytest.raises(Invalid):
            join(town, one, other)

    join(town, one, two)
    with pytest.raises(Stale):
        join(town, two, one)


def test_a_decision_made_on_the_duplicate_does_not_relax_the_survivor(town):
    duplicate = town.inspect("yellow")
    survivor = join(town, town.inspect("red"), duplicate)
    ruling = {"revision": survivor.revision, "reason": "Looked at the other record."}

    page = town.client("reviewer").post(
        f"{town.url}review/{duplicate.uuid}/", ruling | {"ruling": "override:green"}
    )
    api = town.api("reviewer").post(
        f"{town.api_url}buildings/{duplicate.uuid}/decisions/",
        ruling | {"kind": "override", "tag": "green"},
    )

    assert (page.status_code, api.status_code) == (409, 409)


def test_near_buildings_are_suggested_with_namesakes_first(town):
    def at(name, north_m):
        position = {"latitude": 60 + north_m / 111_195, "longitude": 10.0}
        return town.inspect(building={"name": name, **position})

    building = at("İnci", 0)
    for neighbour in [("Next door", 10), ("inci", 30), ("Far", 60)]:
        at(*neighbour)

    found = town.api().get(f"{town.api_url}buildings/{building.uuid}/duplicates/").json()

    suggested = [(each["building"]["name"], round(each["distance_m"])) for each in found]
    assert suggested == [("inci", 30), ("Next door", 10)]


def test_a_reviewer_finds_confirms_and_merges(town):
    building, twin = town.inspect("green"), town.inspect("red", building={"name": "Twin"})
    client, url = town.client("reviewer"), f"{building.get_absolute_url()}merge/"

    assert "Twin – Red" in words(client.get(url, {"q": "twin"}))
    assert "after the merge Red" in words(client.get(url, {"duplicate": twin.uuid}))
    assert client.get(url, {"duplicate": "x"}).status_code == 400
    assert client.post(url, {"duplicate": twin.uuid}).status_code == 400
    page = client.post(url, {"duplicate": twin.uuid, "reason": "One door."}, follow=True)

    assert "Standing tag Red" in words(page)


def test_merging_by_api_needs_a_reviewer_and_may_be_resent(town):
    building, twin = town.inspect("green"), town.inspect("red")
    url = f"{town.api_url}buildings/{building.uuid}/merges/"
    body = {"duplicate": str(twin.uuid), "reason": "One door."}

    assert town.api("coordinator").post(url, body).status_code == 403
    assert [town.api("reviewer").post(url, body).data["tag"] for _ in range(2)] == ["red", "red"]
    assert building.audit.filter(action="building.merged").count() == 1


@pytest.mark.django_db(transaction=True)
def test_scoring_that_races_a_merge_loses_no_red(town):
    reviewer = town.user("reviewer")

    def at_once(barrier, work):
        barrier.wait(60)
        try:
            work()
        finally:
            connection.close()

    for _ in range(6):
        survivor, duplicate = town.inspect("green"), town.inspect("green")
        red = inspection("red", building=duplicate.uuid)
        town.send(red, scored=False)
        waiting = list(Inspection.objects.filter(uuid=red["id"]))
        pair = {"survivor": survivor, "duplicate": duplicate}
        works = [
            lambda pair=pair: merge(**pair, reviewer=reviewer, reason="One door."),
            lambda waiting=waiting: results.score(waiting),
        ]
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(at_once, [Barrier(2)] * 2, works))

        survivor.refresh_from_db()
        assert (survivor.tag, survivor.inspection_count) == ("red", 3)
