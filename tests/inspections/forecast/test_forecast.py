import io
import json
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.dispatch.services import assign
from inspections.dispatch.undoing import undo_assignment
from inspections.forecast import api, refreshing
from inspections.forecast.display import rounded
from inspections.forecast.pace import days_left
from inspections.forecast.refreshing import is_current, queue_refreshes, refresh
from inspections.forecast.register import read_register
from inspections.forecast.sampling import dispatched
from inspections.models.buildings import Building
from inspections.models.forecasts import Chances, Forecast
from inspections.models.jobs import Job
from tests.inspections.aftershocks.samples import grid, upload
from tests.inspections.dashboard.builders import add, add_many, at, team
from tests.inspections.forecast.towns import confirmed, streets, tag_by_side
from tests.support.documents import inspection
from tests.support.town import run_jobs


def answer(town):
    response = town.api("viewer").get(f"{town.api_url}forecast/")
    assert response.status_code == 200
    return api.ForecastAnswer.model_validate(response.json()) and response.json()


def listed(town, query, role="viewer"):
    response = town.api(role).get(f"{town.api_url}buildings/?limit=500&{query}")
    assert response.status_code == 200, response.data
    return [row["name"] for row in response.data["results"]]


def sample(town, every=3):
    ids = list(town.campaign.buildings.order_by("pk").values_list("pk", flat=True))[::every]
    buildings = Building.objects.filter(pk__in=ids)
    assign(campaign=town.campaign, buildings=buildings, actor=None, team=team(town))
    return buildings


def test_an_empty_campaign_has_totals_of_nothing_and_its_pages_open(town):
    assert answer(town)["totals"]["red"] == {"low": 0, "expected": 0, "high": 0}
    for page in ("", "forecast/", "situation-report/", "dispatch/plans/"):
        assert town.client().get(town.url + page).status_code == 200


def test_it_learns_where_the_damage_is_and_the_filter_and_the_map_follow(town):
    streets(town, dwellings=2, occupants=5)
    before = answer(town)["totals"]["red"]
    tag_by_side(sample(town))
    after = answer(town)
    red, (east, west) = after["totals"]["red"], after["districts"]
    assert red["low"] <= 100 <= red["high"]
    assert red["high"] - red["low"] < (before["high"] - before["low"]) / 2
    assert (east["name"], west["name"]) == ("East", "West")
    assert east["totals"]["red"]["low"] > 3 * west["totals"]["red"]["high"]
    assert after["occupants"]["red"]["expected"] == pytest.approx(5 * red["expected"], abs=3)
    assert after["dwellings"]["red"]["expected"] == pytest.approx(2 * red["expected"], abs=2)
    assert [point["tagged"] for point in after["history"]] == [0, 67]
    assert set(listed(town, "chance=50")) == set(listed(town, f"tag=none&district={east['id']}"))

    url = f"{town.api_url}forecast/map/?bbox=30,40,31,41&zoom=9"
    cells = town.api("viewer").get(url).data["cells"]
    assert sum(cell["buildings"] for cell in cells) == 133
    assert all((cell["chance"] > 0.5) == (cell["bounds"][0] > 30.5) for cell in cells)
    for page in ("", "forecast/", "situation-report/", f"?district={east['id']}"):
        assert b"Expect about" in town.client("viewer").get(town.url + page).content
    assert b"Expect about" not in town.client().get(f"{town.url}?use=school").content


def test_demolished_retired_and_merged_buildings_add_up(town):
    first, *_ = streets(town, 20)
    add(town, stage="demolished", tag="red")
    add(town, stage="demolished")
    add(town, retired_at=timezone.now(), tag="red")
    add(town, merged_into=first, tag="red")
    found, summary = answer(town), town.api().get(f"{town.api_url}summary/").data
    assert found["buildings"] + found["demolished"] == summary["buildings"] == 22
    assert (found["tagged"]["red"], found["unvisited"]) == (summary["tags"]["red"], 20)
    assert sum(each["buildings"] for each in found["districts"]) == found["buildings"]
    for figures in (found, *found["districts"]):
        assert sum(t["expected"] for t in figures["totals"].values()) == figures["buildings"]


def test_a_forecast_changes_no_building_and_reaches_no_placard_or_public_page(town):
    untagged = streets(town)[1]
    tag_by_side(sample(town))
    green = town.inspect("green", building=at(30.9, 40.5))
    pages = [f"/p/{each.public_code}/" for each in (green, untagged)]

    def seen():
        placard = town.client().get(f"{town.url}placards/?q={green.name}&tag=green")
        assert placard.status_code == 200
        public = [Client().get(page).content for page in pages]
        texts = [placard.content.partition(b"<main")[2], *public]
        return list(Building.objects.order_by("pk").values()), [len(text) for text in texts]

    before, events = seen(), town.campaign.audit.count()
    assert refresh(town.campaign).p_red[1] > 0.5
    assert seen() == before
    assert town.campaign.audit.count() == events
    with CaptureQueriesContext(connection) as queries:
        seen()
        town.send(inspection("red"))
    assert not [q for q in queries if "forecast" in q["sql"].split("WHERE")[0]]
    assert not [q for q in queries if "inspections_chances" in q["sql"]]


def test_many_tags_cause_one_refresh_which_is_not_on_their_queue(town, monkeypatch):
    monkeypatch.setattr(refreshing, "LEAST_REST_S", 3600)
    queued = []
    for _ in range(3):
        town.send(inspection("red"))
        queue_refreshes()
        queued.append(list(Job.objects.values_list("kind", "queue")))
    assert queued == [[("forecast", "bulk")], [], []]
    assert Forecast.objects.get().figures["tagged"]["red"] == 2
    assert not is_current(town.campaign) and not Job.objects.exists()

    Forecast.objects.update(made_at=timezone.now() - timedelta(hours=2))
    queue_refreshes()
    queue_refreshes()
    assert Job.objects.count() == 1
    run_jobs()
    assert Forecast.objects.get().figures["tagged"]["red"] == 3
    Forecast.objects.update(made_at=timezone.now() - timedelta(hours=2))
    queue_refreshes()
    assert not Job.objects.exists()
    # As after a restore, which brings back no derived table.
    Chances.objects.all().delete()
    assert not is_current(town.campaign)


def test_a_refresh_with_no_news_writes_no_row_for_any_building(town):
    streets(town)
    refresh(town.campaign)
    with CaptureQueriesContext(connection) as queries:
        refresh(town.campaign)
    writes = [q["sql"] for q in queries if q["sql"].startswith(("INSERT", "UPDATE"))]
    assert writes and not [sql for sql in writes if "inspections_building" in sql]


def test_a_large_campaign_waits_for_the_worker(town, monkeypatch):
    monkeypatch.setattr(api, "MOST_COMPUTED_AT_ONCE", 5)
    streets(town, 6)
    waiting = town.api().get(f"{town.api_url}forecast/")
    assert (waiting.status_code, waiting.data["totals"]) == (202, None)
    refresh(town.campaign)
    add(town)
    assert (answer(town)["is_current"], answer(town)["buildings"]) == (False, 6)


def test_only_a_visit_under_an_assignment_that_nobody_asked_for_is_a_sample(town):
    alpha, actor = team(town), town.user("coordinator")
    names = ("sent", "asked", "picked", "seen before", "undone before", "undone after")
    add_many(town, [{"name": name} for name in names] + [{"name": "large"}] * 201)

    def named(name):
        return town.campaign.buildings.filter(name=name)

    def give(name, **options):
        made = assign(
            campaign=town.campaign, buildings=named(name), actor=actor, team=alpha, **options
        )
        return town.campaign.assignments.get(uuid=made.id)

    def visit(buildings):
        Building.objects.filter(pk__in=buildings).update(first_visited_at=timezone.now())

    def sampled():
        register = read_register(town.campaign)
        ids = register.ids[dispatched(town.campaign, register)].tolist()
        return set(Building.objects.filter(pk__in=ids).values_list("name", flat=True))

    visit(named("seen before"))
    for name in ("sent", "seen before", "large"):
        give(name)
    give("asked", requested=True)
    undo_assignment(assignment=give("undone before"), actor=actor, reason="Wrong team")
    later = give("undone after")
    for name in {*names, "large"} - {"seen before"}:
        visit(named(name).order_by("pk")[:100])
    undo_assignment(assignment=later, actor=actor, reason="Done")
    assert sampled() == {"sent", "undone after"}
    visit(named("large").order_by("pk")[:101])
    assert "large" in sampled()


def test_each_days_dispatched_tags_are_set_against_the_forecast_before_them(town):
    streets(town)
    alpha, now = team(town, "Beta"), timezone.now()
    refresh(town.campaign, at=now - timedelta(days=2))
    tag_by_side(sample(town))
    learnt = refresh(town.campaign, at=now - timedelta(days=1))
    ids = confirmed(town, alpha).assignments.get().building_ids
    for part in (ids[:4], ids[4:]):
        tag_by_side(Building.objects.filter(pk__in=part))
        refresh(town.campaign)
    tag_by_side(Building.objects.filter(name="House 2", team=None))
    first, second = answer(town)["checks"]
    assert (first["buildings"], first["found"]) == (67, 33)
    expected = learnt.p_red[np.isin(learnt.register.ids, ids)].sum()
    assert (second["buildings"], second["found"], second["expected"]) == (10, 10, round(expected))


def test_a_shakemap_is_uploaded_replaced_and_removed_and_a_wrong_one_refused(town):
    streets(town, 40)
    client, url = town.client(), f"{town.url}forecast/"

    def post(content=None, **fields):
        response = client.post(url, fields | ({"grid": upload(content)} if content else {}))
        run_jobs()
        return response

    assert post(grid(psa03=False)).status_code == 302
    assert answer(town)["shakemap"]["measure"] == "PGA"
    assert (len(listed(town, "shaking=0.2")), len(listed(town, "shaking=0.1"))) == (20, 40)
    elsewhere = grid().replace(b" 41 ", b" 11 ").replace(b" 40 ", b" 10 ")
    assert b"Is it the right one?" in post(elsewhere).content
    assert post(b"address,lat\n").status_code == post().status_code == 400
    post(grid().replace(b'"PGA"', b'"MMI"'))
    assert (answer(town)["shakemap"]["measure"], len(listed(town, "shaking=0.2"))) == ("PSA03", 40)
    assert post(action="remove").status_code == post(action="remove").status_code == 302
    assert (answer(town)["shakemap"], listed(town, "shaking=0.2")) == (None, [])
    acts = town.campaign.audit.filter(action__startswith="shakemap").order_by("pk")
    assert [act.action for act in acts] == ["shakemap.set", "shakemap.set", "shakemap.removed"]


def test_the_command_answers_as_the_api_does(town, tmp_path):
    streets(town, 40)
    (path := tmp_path / "grid.xml").write_bytes(grid())

    def run(*arguments):
        call_command("forecast", "--campaign", "town", *arguments, stdout=(out := io.StringIO()))
        return out.getvalue()

    undated = {"made_at": None}
    assert json.loads(run("--shaking", path, "--json")) | undated == answer(town) | undated
    assert answer(town)["without_shaking"] == 0
    assert "East" in run()
    path.write_text("0.0 0.1\n")
    with pytest.raises(CommandError) as refused:
        run("--shaking", path)
    assert refused.value.returncode == 2


def test_it_learns_from_kinds_and_bands_but_not_from_names_or_what_only_visits_fill(town):
    def attributes(n):
        return {"Class": "ABC"[n % 3], "Built": 1900 + n, "Owner": f"P{n}", "Parcel": 5000 + n}

    visited = {"tag": "red", "storey_count": 3}
    add_many(
        town, [at(1, 1, attributes=attributes(n), **visited if n < 9 else {}) for n in range(90)]
    )
    features = read_register(town.campaign).features
    assert {name: len(set(codes)) for name, codes in features.items()} == {
        "attribute:Class": 3,
        "attribute:Built": 5,
    }


def test_people_are_averaged_only_once_enough_are_known(town):
    add_many(town, [{"tag": "red"}] * 40 + [{"tag": "red", "occupants": 4}] * 29)
    assert answer(town)["occupants"] is None
    add(town, tag="red", occupants=4)
    assert answer(town)["occupants"]["red"] == {"low": 280, "expected": 280, "high": 280}


@pytest.mark.parametrize(
    ("visits", "days"),
    [([], None), ([10], (10, 10, 10)), ([10, 20, 3], (5, 5, 10)), ([1, 50, 10, 25], (2, 4, 10))],
)
def test_days_left_ignore_a_day_that_may_not_be_over(visits, days):
    noon = datetime(2026, 3, 1, 12, tzinfo=UTC).timestamp()
    times = np.repeat(noon + 86_400 * np.arange(len(visits)), visits)
    found = days_left(times, 100, ZoneInfo("UTC"))
    assert (found and (found["low"], found["expected"], found["high"])) == days


def test_a_figure_is_shown_no_finer_than_its_range_and_never_below_the_count():
    shown = rounded({"low": 6840, "expected": 7829, "high": 9012}, counted=6835)
    assert shown == {"low": 6835, "expected": 7800, "high": 9000}


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("attribute=Yapı türü&value=yığma", "a"),
        ("attribute=Yapı türü&value=rc", "b"),
        ("attribute=Yapı türü", "ab"),
        ("attribute=2020&value=1950..1980", "ab"),
        ("attribute=2020&value=..1960", "a"),
        ("attribute=2020&value=1980", "b"),
        ('attribute=a"b.c%25s&value=true', "c"),
        ("attribute=absent", ""),
    ],
)
def test_any_attribute_is_a_filter(town, query, names):
    add(town, name="a", attributes={"Yapı türü": "yığma", "2020": 1950})
    add(town, name="b", attributes={"Yapı türü": "RC", "2020": "1980.0"})
    add(town, name="c", attributes={"2020": "unknown", 'a"b.c%s': True})
    assert "".join(listed(town, query)) == names
    assert town.api().get(f"{town.api_url}statistics/?{query}").status_code == 200
    for page in ("buildings", "dispatch"):
        assert town.client().get(f"{town.url}{page}/?{query}").context["count"] == len(names)


@pytest.mark.parametrize("query", ["value=1", "shaking=nan", "shaking=-1", "chance=7"])
def test_a_bad_filter_is_refused(town, query):
    assert town.api().get(f"{town.api_url}buildings/?{query}").status_code == 400
    assert town.client().get(f"{town.url}buildings/?{query}").status_code == 400
