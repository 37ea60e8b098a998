"""Whatever is done to buildings, and whenever deltas are folded, rollups equal plain counts."""

import random
import threading
from collections import Counter
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations import Migration, RemoveField

from inspections import counts as rollups
from inspections.core.filters import Selection
from inspections.counts.selectors.counts import counts_of, known_count, review_counts
from inspections.counts.selectors.statistics import group_names, statistics
from inspections.counts.selectors.summary import size_of, summary
from inspections.dashboard import selectors
from inspections.jobs.kinds import periodic_tasks
from inspections.lib.bulk import update_rows
from inspections.models.buildings import ESSENTIAL_USES, Building, ReviewReason, Use, Visit
from inspections.models.rollups import BuildingDelta, GroupCount, InspectionCount
from tests.inspections.dashboard.builders import add, add_many, district, team
from tests.support.documents import inspection
from tests.support.town import Town

START = datetime(2026, 3, 1, tzinfo=UTC)
WORDS = ["lale", "gul", "cinar", "本町"]


def random_details(chance, districts, teams):
    def maybe(value):
        return chance.choice([None, value, value])

    latitude = maybe(chance.uniform(-0.02, 0.02))
    return {
        "tag": chance.choice(["", "green", "yellow", "red"]),
        "visit": chance.choice(Visit.values),
        "use": chance.choice(["", *Use.values[:4]]),
        "review_reason": chance.choice(["", "", *ReviewReason.values]),
        "needs_posting": chance.random() < 0.3,
        "reinspection_due_since": chance.choice([None, None, START]),
        "district": maybe(chance.choice(districts)),
        "team": maybe(chance.choice(teams)),
        "dwellings": maybe(chance.randrange(9)),
        "occupants": maybe(chance.randrange(30)),
        "latitude": latitude,
        "longitude": None if latitude is None else chance.uniform(-0.02, 0.02),
        "first_visited_at": maybe(START + timedelta(hours=chance.uniform(0, 72))),
        "r_index": maybe(chance.uniform(0, 100)),
        "p25": maybe(chance.uniform(0, 150)),
        "search_text": chance.choice(WORDS),
    }


def do_something(chance, town, districts, teams):
    details = random_details(chance, districts, teams)
    changes = dict(chance.sample(sorted(details.items()), chance.randint(1, 3)))
    if changes.keys() & {"latitude", "longitude"}:
        changes |= {name: details[name] for name in ("latitude", "longitude")}
    everything = list(town.campaign.buildings.order_by("pk"))
    some = chance.sample(everything, chance.randint(1, 5))
    rows = Building.objects.filter(pk__in=[building.pk for building in some])
    match chance.randrange(9):
        case 0:
            add_many(town, [random_details(chance, districts, teams) for _ in range(5)])
        case 1 | 2:
            rows.change(**changes)
        case 3:
            for building in some:
                for name, value in changes.items():
                    setattr(building, name, value)
            update_rows(some, list(changes))
        case 4:
            rows.exclude(pk=everything[0].pk).change(merged_into=everything[0], **changes)
        case 5:
            town.campaign.buildings.exclude(merged_into=None).change(merged_into=None)
        case 6:
            Building.objects.filter(pk=everything[-1].pk).delete()
        case 7:
            with transaction.atomic():
                rows.change(**changes)
                transaction.set_rollback(True)
        case 8:
            rollups.fold(batch_size=chance.choice([3, 1000]))


def check(campaign, parameters):
    selection = Selection(campaign, parameters)
    buildings = list(selection.buildings)
    figures = statistics(selection, group_names(campaign))
    left = [
        b
        for b in buildings
        if b.visit in ("not_visited", "no_access", "not_determined")
        or b.needs_posting
        or b.reinspection_due_since
    ]
    red = [b for b in buildings if b.tag == "red"]
    counts = figures.total
    assert counts.work_left == len(left)
    assert counts.essential_left == sum(b.use in ESSENTIAL_USES for b in left)
    assert counts.red_occupants == sum(b.occupants or 0 for b in red)
    assert counts.red_dwellings_unknown == sum(b.dwellings is None for b in red)
    assert counts.unplaced == sum(b.latitude is None for b in buildings)
    for column, groups in [("district_id", figures.districts), ("team_id", figures.teams)]:
        assert Counter((str(getattr(b, column) or "none"), b.tag) for b in buildings) == Counter(
            {
                (group.id, tag): getattr(group.counts, tag or "untagged")
                for group in groups
                for tag in ("", "green", "yellow", "red")
            }
        )
    zone = ZoneInfo(campaign.time_zone)
    assert {day["day"]: size_of(day["tags"]) for day in figures.days} == Counter(
        b.first_visited_at.astimezone(zone).date() for b in buildings if b.first_visited_at
    )
    assert {(s["p25_from"], s["r_index_from"]): size_of(s["tags"]) for s in figures.scores} == (
        Counter(
            (min(b.p25 // 5 * 5, 95), b.r_index // 5 * 5)
            for b in buildings
            if None not in (b.p25, b.r_index)
        )
    )
    for zoom in (3, 11, 15):
        size = 360 / 2 ** (zoom + 2)
        cells = selectors.map_view(selection, (-0.02, -0.02, 0.02, 0.02), zoom)["cells"]
        assert {tuple(cell["bounds"][:2]): size_of(cell["tags"]) for cell in cells} == Counter(
            (b.longitude // size * size, b.latitude // size * size)
            for b in buildings
            if b.latitude is not None
        )
    for more in ({"tag": ["red", "none"]}, {"work": "repost"}, {"work": "any", "assigned": "no"}):
        narrower = Selection(campaign, parameters | more)
        assert known_count(narrower) in (None, narrower.buildings.count())


@pytest.mark.parametrize("seed", range(3))
def test_rollups_equal_plain_counts_after_random_changes(town, seed, monkeypatch):
    monkeypatch.setattr(selectors, "MAX_SINGLE_BUILDINGS", 0)
    monkeypatch.setattr("inspections.core.selectors.search.COMMON_MATCH", 2)
    monkeypatch.setattr("inspections.core.selectors.search.COMMON_TRIGRAMS", 2)
    chance, campaign = random.Random(seed), town.campaign
    campaign.time_zone = "Asia/Kathmandu"
    add(Town("other"), tag="red", latitude=0.0, longitude=0.0)
    districts, teams = [district(town, name) for name in "AB"], [team(town, name) for name in "AB"]
    add_many(town, [random_details(chance, districts, teams) for _ in range(20)])
    selections = [
        {"district": str(districts[0].pk)},
        {"team": "none"},
        {"use": "essential"},
        {"use": "none"},
        {"work": "any", "assigned": "no"},
        {"work": "any", "assigned": "no", "district": str(districts[1].pk)},
        {"district": "none", "team": str(teams[1].pk)},
    ]
    for step in range(15):
        for _ in range(6):
            do_something(chance, town, districts, teams)
        if step == 10:
            rollups.rebuild()
        check(campaign, {})
        check(campaign, selections[step % len(selections)])
        live = list(Selection(campaign).buildings)
        assert review_counts(campaign) == Counter(b.review_reason for b in live if b.review_reason)
        word = chance.choice(WORDS)
        found = Selection(campaign, {"q": word}).buildings
        assert set(found) == {b for b in live if b.search_text == word}


def test_the_summary_is_the_same_before_and_after_the_sweeper_folds(town):
    building = town.inspect("red")
    town.send(inspection("green", building=building.uuid), inspection("yellow"))
    town.send(inspection("green"), scored=False)
    tags = {"green": 0, "yellow": 1, "red": 1, "none": 1}
    expected = {"buildings": 3, "inspections": 4, "pending": 1, "failed": 0, "tags": tags}
    assert summary(town.campaign) == expected

    next(task for task in periodic_tasks() if getattr(task, "func", None) is rollups.fold_all)()

    assert not BuildingDelta.objects.exists()
    assert InspectionCount.objects.count() == 1
    assert summary(town.campaign) == expected


def test_a_change_of_nothing_that_is_counted_leaves_no_delta(town):
    add(town, tag="red")
    rollups.fold_all()
    town.campaign.buildings.change(tag="red", storey_count=3)
    assert not BuildingDelta.objects.exists()


def test_rebuilding_mends_counts_that_were_tampered_with(town):
    town.inspect("red")
    rollups.fold_all()
    GroupCount.objects.update(red=7)
    rollups.rebuild()
    assert (summary(town.campaign)["tags"]["red"], summary(town.campaign)["inspections"]) == (1, 1)


def test_migrating_restores_the_triggers_and_counts_what_they_missed(transactional_db):
    town = Town()
    migration = Migration("later", "inspections")
    migration.operations = [RemoveField("building", "stage")]
    rollups.make_way_for([migration])
    add(town, tag="red")
    assert counts_of(Selection(town.campaign)).red == 0
    call_command("migrate", verbosity=0)
    add(town, tag="red")
    assert counts_of(Selection(town.campaign)).red == 2


def test_every_read_is_exact_while_others_write_and_fold(transactional_db, monkeypatch):
    """Each transaction swaps two tags, so the totals never change."""
    monkeypatch.setattr("inspections.counts.upkeep.MOST_LITTER_BYTES", 0)
    town = Town()
    pairs = [add_many(town, [{"tag": "red"}, {"tag": "green"}]) for _ in range(3)]
    faults = []

    def swap(pair, turn):
        with transaction.atomic():
            for building, tag in zip(pair, ["red", "green"][:: (-1) ** turn], strict=True):
                Building.objects.filter(pk=building.pk).change(tag=tag)

    def repeat(action):
        try:
            for turn in range(20):
                action(turn)
        except Exception as error:
            faults.append(error)
        finally:
            connection.close()

    actions = [lambda turn, pair=pair: swap(pair, turn) for pair in pairs]
    actions += [lambda turn: rollups.fold(batch_size=7)] * 2
    threads = [threading.Thread(target=repeat, args=[action]) for action in actions]
    for thread in threads:
        thread.start()
    seen = set()
    while any(thread.is_alive() for thread in threads):
        counts = counts_of(Selection(town.campaign))
        seen.add((counts.red, counts.green))
    rollups.fold_all()
    rollups.vacuum()
    counts = counts_of(Selection(town.campaign))
    assert (faults, seen | {(counts.red, counts.green)}) == ([], {(3, 3)})
