import io
import json
from datetime import UTC, datetime, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

import response_sim
import scoring
from inspections.aftershocks.descriptions import event_time, peak_g
from inspections.aftershocks.selectors import motion_named, revisits_asked
from inspections.aftershocks.services import marking, scenario_runs
from inspections.jobs import runner
from inspections.models.buildings import Building
from inspections.models.campaigns import Team
from inspections.models.jobs import Job
from inspections.models.results import Result
from inspections.models.scenarios import Scenario, ScenarioChunk
from scoring.aftershock import check_aftershock
from tests.inspections.aftershocks.samples import (
    GENTLE,
    add_record,
    damaged,
    grid,
    placed,
    ranked,
    start,
    upload,
)
from tests.support.documents import HAZARDS, inspection
from tests.support.town import run_jobs

STRUCK = "2026-03-02T06:00:00Z"


@pytest.fixture
def street(town):
    """One building of each kind. The grid's peak is 0.2 g in the west and 0.4 g in the east."""
    documents = [
        damaged(building=placed("west", 30.25)),
        damaged(building=placed("east", 30.75)),
        damaged(building=placed("red", 31), survey={"hazards": HAZARDS["red"]}),
        damaged(building=placed("far", 35)),
        damaged(building={"name": "unplaced"}),
        damaged(building=placed("masonry", 30.75), survey={"structure": "masonry"}),
        inspection(None, building=placed("shut", 30.75), survey={"access": "none"}),
    ]
    town.send(*documents)
    unvisited = Building.objects.create(campaign=town.campaign, **placed("unvisited", 30.5))
    Building.objects.create(campaign=town.campaign, merged_into=unvisited, **placed("twin", 30.5))
    return {document["building"]["name"]: document for document in documents}


def finished(town, content=None, **fields):
    url = start(town, content, **fields)
    run_jobs()
    return url


def by_name(rows):
    return {row["name"]: row for row in rows}


def single_margin(document, record=None, **asked):
    survey = scoring.parse_survey(document["survey"] | {"aftershock": asked})
    return check_aftershock(survey, record)["margin"]


def test_every_building_is_ranked_or_given_a_reason_and_no_tag_changes(town, street):
    before = list(Building.objects.order_by("pk").values()), Result.objects.count()
    url = finished(town, grid())
    rows = ranked(town, url)
    assert [row["name"] for row in rows[:3]] == ["red", "east", "west"]
    assert {row["name"]: (row["reason"], row["margin"]) for row in rows[3:]} == {
        "far": ("outside_grid", None),
        "unplaced": ("no_position", None),
        "masonry": ("not_rc", None),
        "shut": ("not_analysable", None),
        "unvisited": ("uninspected", None),
    }
    assert [row["name"] for row in ranked(town, url, "visit")[:3]] == ["east", "west", "red"]
    assert (list(Building.objects.order_by("pk").values()), Result.objects.count()) == before
    assert not Job.objects.exists()

    east, west = by_name(rows)["east"], by_name(rows)["west"]
    assert (west["pga_g"], east["pga_g"]) == pytest.approx((0.2, 0.4))
    assert west["margin"] == pytest.approx(2 * east["margin"])
    assert "yield_coefficient" in east["assumed"]
    # The wave's spectrum is within 10 % of 8 m/s² at 0.3 s, and PSA03 is 0.8 g here.
    assert east["scale"] == pytest.approx(0.8 * 9.81 / 8, rel=0.1)
    assert east["margin"] == pytest.approx(single_margin(street["east"], scale=east["scale"]), 0.05)


@pytest.mark.parametrize("shaking", [{"content": grid(psa03=False)}, {"pga_g": 0.4}])
def test_without_psa03_the_peak_is_matched(town, street, shaking):
    east = by_name(ranked(town, finished(town, **shaking)))["east"]
    assert east["margin"] == pytest.approx(single_margin(street["east"], pga_g=0.4), rel=0.05)


def test_a_scaled_record_needs_no_position(town, street):
    add_record(town)
    rows = by_name(ranked(town, finished(town, record="station", scale=0.5)))
    assert rows["unplaced"]["margin"] == rows["far"]["margin"] > 0
    assert rows["unplaced"]["pga_g"] == pytest.approx(0.15)


def test_no_shaking_is_not_an_endless_margin(town):
    town.send(damaged(building=placed("still", 30)))
    (row,) = ranked(town, finished(town, grid(west_g=0)))
    assert (row["margin"], row["reason"]) == (None, "no_shaking")


def test_the_governing_damage_and_entered_values_are_used(town):
    worse = damaged(
        building=placed("twice", 30.5), survey={"storeys": [], "hazards": HAZARDS["red"]}
    )
    known = damaged(building=placed("known", 30.5))
    town.send(worse, damaged(building=worse["building"]), known)
    town.api().post(f"{town.api_url}inspections/{known['id']}/aftershock-checks/", GENTLE)
    run_jobs()
    rows = by_name(ranked(town, finished(town, scale=1)))
    assert rows["twice"]["margin"] == pytest.approx(single_margin(worse, scale=1), rel=0.05)
    assert rows["known"]["yield_coefficient"] == 0.5
    assert "yield_coefficient" not in rows["known"]["assumed"]


def test_an_empty_campaign_finishes(town):
    assert ranked(town, finished(town, grid())) == []
    assert (
        "No building is in this list"
        in town.client().get(Scenario.objects.get().get_absolute_url()).text
    )


def test_small_steps_that_each_run_twice_give_the_same_ranking(town, street, monkeypatch):
    expected = ranked(town, finished(town, scale=1))
    monkeypatch.setattr(scenario_runs, "GATHERED_AT_ONCE", 2)
    monkeypatch.setattr(scenario_runs, "PLANNED_AT_ONCE", 2)
    url = start(town, scale=1)
    scenario = Scenario.objects.latest("pk")
    while (seen := Scenario.objects.get(pk=scenario.pk)).status != "analysing":
        step = scenario_runs._gather if seen.status == "gathering" else scenario_runs._plan
        step(seen)
        step(seen)
    chunks = list(ScenarioChunk.objects.values_list("pk", flat=True))
    assert len(chunks) == 3
    for _ in range(2):
        scenario_runs.analyse_chunk(chunks[0])
    progress = town.api().get(url).data
    assert (progress["status"], progress["done"], progress["total"]) == ("analysing", 2, 5)
    assert town.api().get(f"{url}buildings/").status_code == 409
    run_jobs()
    assert ranked(town, url) == expected


def test_cancelling_stops_the_work_even_inside_a_chunk(town, street, monkeypatch):
    url, run_chunk = start(town, grid()), response_sim.run_chunk

    def cancelled_meanwhile(*arguments):
        assert town.api("coordinator").post(f"{url}cancel/").data["status"] == "cancelled"
        return run_chunk(*arguments)

    monkeypatch.setattr(response_sim, "run_chunk", cancelled_meanwhile)
    run_jobs()
    assert town.api().get(url).data["status"] == "cancelled"
    assert town.api().get(f"{url}buildings/").status_code == 409
    assert not Job.objects.exists()
    assert not ScenarioChunk.objects.exists()


def test_a_scenario_that_the_worker_gave_up_says_so(town, street, monkeypatch):
    monkeypatch.setattr(response_sim, "run_chunk", lambda *_: 1 / 0)
    monkeypatch.setattr(runner, "FIRST_RETRY", timedelta(0))
    assert town.api().get(finished(town, scale=1)).data["error"]["code"] == "worker_failed"
    assert (
        "This scenario failed" in town.client().get(Scenario.objects.get().get_absolute_url()).text
    )


@pytest.mark.parametrize(
    "body",
    [
        {},
        {"scale": 0},
        {"scale": "nan"},
        {"scale": 1, "pga_g": 1},
        {"scale": 1, "record": "nowhere"},
        {"scale": 1, "grid": grid()},
        {"grid": grid()[:-40]},
    ],
)
def test_a_scenario_that_cannot_run_is_refused(town, body):
    for client, url, options in (
        (town.api("coordinator"), f"{town.api_url}scenarios/", {"format": "multipart"}),
        (town.client(), f"{town.url}aftershocks/scenarios/new/", {}),
    ):
        sent = (
            {"record": "wave_s"} | body | ({"grid": upload(body["grid"])} if "grid" in body else {})
        )
        assert client.post(url, sent, **options).status_code == 400
    assert not Scenario.objects.exists()


def test_the_top_of_the_list_is_assigned_without_alarming_residents(town, street):
    team = Team.objects.create(campaign=town.campaign, name="Blue")
    url, api = f"{finished(town, grid())}assignments/", town.api("coordinator")
    for bad in ({}, {"team": "Pink"}, {"assignee": town.user("viewer").username}):
        assert api.post(url, {"count": 2, **bad}).status_code == 400
    answer = api.post(url, {"count": 2, "team": "Blue"}).data
    assert (answer["buildings"], answer["queued"]) == (2, False)
    assert sorted(building.name for building in team.buildings.all()) == ["east", "west"]
    assert not Building.objects.exclude(reinspection_due_since=None).exists()

    inspector = town.user("inspector")
    assert api.post(url, {"count": 5, "assignee": inspector.username}).data["buildings"] == 1
    assert Building.objects.get(assignee=inspector).name == "red"
    assert len(revisits_asked(Building.objects.values_list("pk", flat=True))) == 3


@pytest.mark.parametrize("at_once", [2, 2000])
def test_earlier_tags_in_the_strong_shaking_become_due(town, street, monkeypatch, at_once):
    monkeypatch.setattr(marking, "MARKED_AT_ONCE", at_once)
    url, api = f"{finished(town, grid())}happened/", town.api("coordinator")
    town.send(
        damaged(building=placed("seen since", 30.9), inspected_at="2026-03-03T09:00:00Z"),
        damaged(building=placed("synced late", 30.9)),
    )
    future = {"happened_at": "2999-01-01T00:00:00Z", "from_pga_g": 0.3}
    assert api.post(url, future).status_code == 400
    assert api.post(url, future | {"happened_at": STRUCK}).data["queued"] == (at_once == 2)
    run_jobs()
    due = Building.objects.filter(reinspection_due_since=STRUCK)
    assert {building.name: building.tag for building in due} == {
        "east": "green",
        "red": "red",
        "masonry": "green",
        "synced late": "green",
    }
    town.send(damaged(building=street["east"]["building"], inspected_at="2026-03-03T09:00:00Z"))
    assert town.building(street["east"]).reinspection_due_since is None


@pytest.mark.parametrize("ending", ["UTC", "GMT", "Z", ""])
def test_the_time_of_the_event_is_read_from_either_version(ending):
    assert event_time(f"1989-10-18T00:04:15{ending}") == datetime(
        1989, 10, 18, 0, 4, 15, tzinfo=UTC
    )
    assert event_time(f"soon{ending}") is None


def test_the_shading_lies_where_the_grid_does(town, street):
    finished(town, grid())
    url, client = f"{Scenario.objects.get().get_absolute_url()}shaking.png?box=", town.client()
    picture = Image.open(io.BytesIO(client.get(f"{url}29,40,31,42").content))
    at = lambda x, y: picture.getpixel((int(x * picture.width), int(y * picture.height)))  # noqa: E731
    # Clear outside; 0.14 g is in the third band, and 0.46 g in the sixth.
    assert [at(0.25, 0.75), at(0.75, 0.25), at(0.55, 0.75), at(0.95, 0.75)] == [0, 0, 3, 6]
    for box in ("", "1,2,3", "nan,0,1,1", "0,0,1,91"):
        assert client.get(url + box).status_code == 400


def test_pages_and_steps_take_no_query_for_each_building(town):
    def queries(count):
        town.send(*(damaged(building=placed("b", 30.5)) for _ in range(count)))
        client, url = town.client(), start(town, grid())
        page = Scenario.objects.latest("pk").get_absolute_url()
        with CaptureQueriesContext(connection) as captured:
            runner.drain("aftershock")
            for address in (
                page,
                f"{page}places.json",
                f"{url}buildings/",
                f"{page}?page=x&list=y",
            ):
                assert client.get(address).status_code == 200
        return len(captured)

    assert queries(2) == queries(20)


def test_the_ranking_is_paged(town, street):
    url, names = f"{finished(town, grid())}buildings/", []
    assert town.api().get(f"{url}?offset={10**30}").status_code == 400
    following = f"{url}?limit=3"
    while following:
        page = town.api().get(following).data
        names, following = names + [row["name"] for row in page["results"]], page["next"]
    assert len(set(names)) == len(names) == 8


def test_loma_prieta(town, reference_data):
    town.send(
        damaged(building=placed("Santa Cruz", -122.03, 36.974)),
        damaged(building=placed("Sacramento", -121.494, 38.582)),
        damaged(building=placed("Los Angeles", -118.24, 34.05)),
    )
    near, far, outside = ranked(
        town, finished(town, (reference_data / "data/motions/lomaprieta-grid.xml").read_bytes())
    )
    assert (near["name"], outside["reason"]) == ("Santa Cruz", "outside_grid")
    assert near["pga_g"] > 0.3 > 0.1 > far["pga_g"]
    for row in (near, far):
        assert row["margin"] == pytest.approx(single_margin(damaged(), scale=row["scale"]), 0.05)


def test_the_kahramanmaras_aftershock_on_the_turkiye_survey(town, reference_data):
    survey = reference_data / "data/buildings/turkiye-2023-inspections.jsonl"
    documents = [json.loads(line)["inspection"] for line in survey.read_text().splitlines()]
    town.send(*documents, scored=False)
    runner.drain("tags")
    motion = reference_data / "data/motions/afad-4406-aftershock-e.asc"
    add_record(town, "4406", motion.read_bytes())
    url = start(town, record="4406", scale=1)
    runner.drain("aftershock")

    counts = town.api().get(url).data["counts"]
    assert counts["ranked"] + sum(counts["unranked"].values()) == counts["buildings"] == 559
    assert counts["strength_assumed"] == counts["ranked"] > 100
    by_id = {document["building"]["id"]: document for document in documents}
    record = response_sim.read_record(motion)
    for row in ranked(town, url)[: counts["ranked"] : 25]:
        assert row["pga_g"] == pytest.approx(4.15195 / 9.80665, rel=1e-4)
        expected = single_margin(by_id[row["id"]], record, scale=1)
        assert row["margin"] == pytest.approx(expected, rel=0.05)


def test_a_grid_with_only_psa03_ranks_as_one_with_both_and_marks_by_the_records_peak(town, street):
    finished(town, grid())
    finished(town, grid().replace(b'"PGA"', b'"MMI"'))
    both, alone = town.campaign.scenarios.order_by("pk")
    rows = [each.rows.exclude(margin=None).order_by("building") for each in (both, alone)]
    assert len(rows[1]) == 3
    assert [row.margin for row in rows[1]] == pytest.approx([row.margin for row in rows[0]])
    record_g = peak_g(motion_named(town.campaign.pk, "wave_s")[1])
    assert [row.pga_g for row in rows[1]] == pytest.approx([r.scale * record_g for r in rows[1]])
    due = marking.count_due(alone, datetime.now(UTC), from_pga_g=0.01)
    assert due.buildings == 4
    assert b"gives no peak" in town.client("coordinator").get(alone.get_absolute_url()).content
