import pytest
from django.utils import timezone

from inspections.aftershocks.services import marking
from inspections.aftershocks.services.scenarios import audit_details, job_for
from inspections.buildings.services import set_stage, undo_stage
from inspections.core.selectors.life import stages_of
from inspections.core.services.events import record_event
from inspections.core.services.retiring import retire_buildings
from inspections.core.services.withdrawal import withdraw
from inspections.jobs.queue import enqueue
from inspections.models.buildings import Building
from inspections.models.scenarios import Revisit, Scenario
from inspections.review.services import merge
from inspections.review.unmerging import unmerge
from tests.inspections.aftershocks.samples import damaged, grid, placed, ranked, start, stored
from tests.inspections.dashboard.builders import team
from tests.support.documents import HAZARDS
from tests.support.town import run_jobs

FIRST, SECOND = "2026-03-02T06:00:00Z", "2026-03-04T06:00:00Z"
BETWEEN = "2026-03-03T09:00:00Z"


@pytest.fixture
def url(town):
    """A scenario whose peak is 0.2 g in the west and 0.4 g in the east."""
    town.send(
        damaged(building=placed("west", 30.25)),
        damaged(building=placed("east", 30.75)),
        damaged(building=placed("seen between", 30.8), inspected_at=BETWEEN),
        damaged(building={"name": "unplaced"}),
    )
    url = start(town, grid())
    run_jobs()
    return url


def mark(town, url, at, peak=0):
    body = {"happened_at": at, "from_pga_g": peak}
    return town.api("coordinator").post(f"{url}happened/", body).data


def undo(town, id, kind="markings"):
    return town.api("coordinator").post(f"{town.api_url}{kind}/{id}/undo/", {"reason": "A drill"})


def due():
    """The day of each due building's aftershock."""
    run_jobs()
    rows = Building.objects.exclude(reinspection_due_since=None)
    return {building.name: building.reinspection_due_since.day for building in rows}


@pytest.mark.parametrize(("at", "peak", "count"), [(FIRST, 0.3, 1), (FIRST, 0, 2), (SECOND, 0, 3)])
def test_the_preview_counts_what_is_then_marked(town, url, at, peak, count):
    asked = {"happened_at": at, "from_pga_g": peak}
    answer = town.api("coordinator").get(f"{url}happened/", asked)
    assert answer.data == {"buildings": count, "unknown_shaking": 1}
    page = town.client().get(f"{Scenario.objects.get().get_absolute_url()}happened/", asked)
    assert f"Mark {count} tag" in page.text
    assert due() == {}
    assert mark(town, url, at, peak)["buildings"] == len(due()) == count


@pytest.mark.parametrize("at_once", [1, 2000])
@pytest.mark.parametrize("order", [1, -1])
def test_an_undo_leaves_what_the_other_aftershock_gives(town, url, monkeypatch, at_once, order):
    monkeypatch.setattr(marking, "MARKED_AT_ONCE", at_once)
    ids = {at: mark(town, url, at, peak)["id"] for at, peak in [(FIRST, 0.3), (SECOND, 0)][::order]}
    assert due() == {"west": 4, "east": 4, "seen between": 4}
    assert [undo(town, ids[SECOND]).status_code for _ in range(2)] == [201, 200]
    assert due() == {"east": 2}
    assert town.api().get(url).data["happened_at"] == FIRST
    undo(town, ids[FIRST])
    town.send(damaged(building=placed("synced late", 30.9)))
    assert due() == {}
    assert town.api().get(url).data["happened_at"] is None


def test_too_low_a_peak_is_undone_and_the_right_one_stays(town, url):
    wrong = mark(town, url, FIRST)["id"]
    assert mark(town, url, FIRST)["id"] == wrong
    mark(town, url, FIRST, 0.3)
    undo(town, wrong)
    town.send(damaged(building=placed("late west", 30.2)), damaged(building=placed("late", 30.9)))
    assert due() == {"east": 2, "late": 2}


def test_an_undo_stops_the_worker_that_is_still_marking(town, url, monkeypatch):
    monkeypatch.setattr(marking, "MARKED_AT_ONCE", 1)
    undo(town, mark(town, url, FIRST)["id"])
    assert due() == {}


def test_a_marking_of_release_1_goes_on_and_can_be_undone(town, url):
    scenario, actor = Scenario.objects.get(), town.user("coordinator")
    asked = {"since": "2026-03-02T06:00:00+00:00", "from_pga_g": 0.3}
    after = audit_details(scenario) | asked
    record_event("scenario.happened", campaign=town.campaign, actor=actor, after=after)
    job = job_for(scenario, actor=actor.pk, after=0)
    job.payload |= asked
    enqueue("mark_due", [job])
    assert due() == {"east": 2}
    (listed,) = town.api().get(f"{town.api_url}markings/").data
    undo(town, listed["id"])
    assert due() == {}


def test_withdrawing_the_reinspection_makes_it_due_again(town, url):
    mark(town, url, FIRST, 0.3)
    east = Building.objects.get(name="east")
    again = damaged(building={"id": str(east.uuid)}, inspected_at=BETWEEN)
    town.send(again)
    assert due() == {}
    withdraw(inspection=stored(again), actor=town.user("inspector"), reason="Next door")
    assert due() == {"east": 2}


def test_an_undone_assignment_puts_its_buildings_back_on_top_of_the_list(town, url):
    api, asked = town.api("coordinator"), {"count": 2, "team": team(town).name}
    assert undo(town, api.post(f"{url}assignments/", asked).data["id"], "assignments").data
    assert not Building.objects.exclude(team=None).exists()
    assert not Revisit.objects.exists()
    assert api.post(f"{url}assignments/", asked).data["buildings"] == 2


def test_nobody_is_sent_to_what_was_demolished_or_retired_after_the_ranking(town, url):
    actor, named = town.user("coordinator"), Building.objects.get
    town.inspect("red", building={"id": str(named(name="east").uuid)})
    set_stage(building=named(name="east"), user=actor, stage="demolished")
    retire_buildings([named(name="west")], actor)
    town.api("coordinator").post(f"{url}assignments/", {"count": 9, "team": team(town).name})
    assert named(team__isnull=False).name == "seen between"
    assert town.client().get(Scenario.objects.get().get_absolute_url()).text.count("nobody is") == 2


def test_no_building_is_ranked_by_damage_that_no_longer_describes_it(town):
    names = ["demolished", "repaired", "seen again", "under_repair", "retired", "withdrawn"]
    red = {"hazards": HAZARDS["red"]}
    sent = {name: damaged(building=placed(name, 30.5), survey=red) for name in names}
    town.send(*sent.values())
    reviewer, named = town.user("reviewer"), Building.objects.get
    for name in names[:4]:
        stage = "repaired" if name == "seen again" else name
        set_stage(building=named(name=name), user=reviewer, stage=stage)
    retire_buildings([named(name="retired")], reviewer)
    withdraw(inspection=stored(sent["withdrawn"]), actor=town.user("inspector"), reason="Slip")
    again = damaged(
        building=sent["seen again"]["building"], inspected_at=timezone.now().isoformat()
    )
    town.send(again)
    accepted = town.api("reviewer").post(
        f"{town.api_url}buildings/{again['building']['id']}/decisions/",
        {
            "kind": "accept",
            "inspection": again["id"],
            "reason": "Repaired",
            "revision": town.building(again).revision,
        },
    )
    assert accepted.status_code == 201, accepted.data
    url = start(town, scale=1)
    run_jobs()
    assert {row["name"]: (row["reason"], row["after_repair"]) for row in ranked(town, url)} == {
        "demolished": ("demolished", False),
        "repaired": ("repaired", False),
        "seen again": (None, True),
        "under_repair": (None, False),
        "withdrawn": ("withdrawn", False),
    }
    page = town.client().get(Scenario.objects.get().get_absolute_url()).text
    assert "Ranked by an inspection since its repair" in page


def test_due_follows_a_wrong_demolition_and_a_wrong_merge_back(town, url):
    actor = town.user("reviewer")
    west, east = (Building.objects.get(name=name) for name in ("west", "east"))
    town.inspect("red", building=east.uuid)
    mark(town, url, FIRST, 0.3)
    set_stage(building=east, user=actor, stage="demolished")
    assert due() == {}
    undo_stage(building=east, stage_id=stages_of([east.pk])[0].uuid, actor=actor, reason="No.")
    assert due() == {"east": 2}

    merge(survivor=west, duplicate=east, reviewer=actor, reason="One door.")
    assert due()["west"] == 2
    unmerge(duplicate=east, reviewer=actor, reason="Two doors.")
    assert due() == {"east": 2}
