import pytest
from django.test import Client

from inspections.buildings.retirement import restore, retire
from inspections.core.services.decisions import record_posting
from inspections.core.services.retiring import retire_buildings
from inspections.lib.errors import Forbidden, Stale
from inspections.models.buildings import Building
from tests.inspections.buildings.pages import words
from tests.inspections.review.test_unmerging import PLACED, listed
from tests.support.documents import inspection
from tests.support.town import run_jobs

WHY = {"reason": "It is a shed."}


def retired_by(town, role, building, name=None):
    retire(building=building, actor=town.user(role, name), **WHY)
    building.refresh_from_db()
    return building


def test_a_retired_building_leaves_everything_until_it_is_restored(town):
    building = town.inspect("green", building={"name": "Shed", **PLACED}, posted_tag="green")
    api, url, before = town.api(), f"{town.api_url}buildings/{building.uuid}/", listed(town)

    for _again in range(2):
        assert [api.post(f"{url}retirement/", WHY).status_code for _ in range(2)] == [201, 200]
        assert listed(town) == ([], dict.fromkeys(before[1], 0))
        assert b"Shed" not in town.api("coordinator").get(f"{town.api_url}export/csv/").getvalue()
        assert str(building.uuid) not in api.get(f"{town.api_url}field/worklist/").text
        [change] = api.get(f"{town.api_url}changes/").data["results"]
        assert (change["tag"], bool(change["retired_at"])) == (None, True)
        assert api.get(f"{url}placard/").data["tag"] is None
        assert "no longer valid" in words(Client().get(f"/p/{building.public_code}/"))
        assert "Shed" in words(town.client().get(f"{town.url}buildings/retired/?q=shed"))

        assert api.post(f"{url}restoration/").status_code == 200
        assert listed(town) == before


@pytest.mark.parametrize("visit", [{"tag": "yellow"}, {"tag": None, "posted_tag": "red"}])
def test_only_a_reviewer_retires_a_yellow_or_red(town, visit):
    building = town.inspect(**visit)
    tag = building.tag

    for role in ("inspector", "coordinator"):
        retired_by(town, role, building)
        assert (building.retired_at, building.tag) == (None, tag)
        assert building.review_reason

    assert retired_by(town, "reviewer", building).retired_at


def test_a_request_to_retire_ends_with_a_decision_or_is_dropped(town, rule):
    building = retired_by(town, "inspector", town.inspect("red"))
    assert building.review_reason == "retirement"
    assert rule(building, tag="red").review_reason == ""

    assert retired_by(town, "inspector", building).review_reason == "retirement"
    restore(building=building, actor=town.user("inspector"))
    building.refresh_from_db()
    assert building.review_reason == ""


def test_an_inspector_retires_only_what_is_theirs_alone(town):
    registered = Building.objects.create(campaign=town.campaign)
    town.inspect(building=registered.uuid)

    for building, name in [(registered, None), (town.inspect(), "colleague")]:
        with pytest.raises(Forbidden):
            retired_by(town, "inspector", building, name)


def test_nobody_retires_what_they_have_not_seen(town):
    building = town.inspect("green")
    town.send(inspection("red", building=building.uuid), scored=False)
    with pytest.raises(Stale, match="being scored"):
        retired_by(town, "coordinator", building)
    run_jobs()
    with pytest.raises(Stale, match="has changed"):
        retire(building=building, actor=town.user("reviewer"), revision=building.revision, **WHY)


@pytest.mark.parametrize("news", ["inspection", "posting", "race"])
def test_later_news_restores_it(town, news):
    building = town.inspect("green")
    red = inspection("red", building=building.uuid)
    if news == "race":
        town.send(red, scored=False)
    retire_buildings([building], None)

    if news == "inspection":
        town.send(red, scored=False)
        assert len(listed(town)[0]) == 1
    elif news == "posting":
        record_posting(building=building, user=town.user("inspector"), tag="red")
    run_jobs()

    assert [row["tag"] for row in listed(town)[0]] == ["red"]


@pytest.mark.parametrize(("is_taken", "number"), [(False, "7"), (True, "")])
def test_its_register_number_is_free_meanwhile(town, is_taken, number):
    numbered = {"campaign": town.campaign, "external_id": "7"}
    building = retired_by(town, "coordinator", Building.objects.create(**numbered))
    if is_taken:
        Building.objects.create(**numbered)

    page = town.client().post(f"{building.get_absolute_url()}restore/", follow=True)

    building.refresh_from_db()
    assert (building.retired_at, building.external_id) == (None, number)
    assert ("Another building now has" in page.text) is is_taken
