"""The cost of one building grows with its history and no faster, in rows read and in calls."""

import sys
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta
from uuid import uuid4

import pytest

from inspections.core import abridging
from inspections.core.selectors import history as selectors
from inspections.core.services import results, standing
from inspections.core.services.decisions import decide
from inspections.core.services.withdrawal import withdraw
from inspections.core.standing import derive_standing
from inspections.lib.errors import Stale
from inspections.models.inspections import Inspection
from inspections.placards.selectors import placard_of
from inspections.sync.selectors import field_buildings
from tests.support.documents import inspection
from tests.support.town import run_jobs

START = datetime(2026, 3, 1, tzinfo=UTC)
SHAPES = ["apart", "corrected", "revisited"]


def documents(count, shape):
    """Each has a placard that is stricter than its result, which is the most work for all."""
    building, made = uuid4(), []
    for number in range(count):
        date = START + timedelta(hours=0 if shape == "corrected" else number)
        earlier = made[-1]["id"] if made and shape != "apart" else None
        fields = {"inspected_at": date.isoformat(), "supersedes": earlier, "posted_tag": "yellow"}
        made.append(inspection("green", building=building, **fields))
    return made


def assert_stored_as_derived(building):
    derived = vars(derive_standing(selectors.histories([building])[building.pk]))
    assert {name: getattr(building, name) for name in derived} == derived


@pytest.fixture
def rows_read(monkeypatch):
    """With a short history counting as long, so that few inspections show the growth."""
    monkeypatch.setattr(standing, "LONG", 4)
    monkeypatch.setattr(abridging, "RECENT", 2)
    rows, report = [], selectors.Report
    monkeypatch.setattr(selectors, "Report", lambda *row: rows.append(row) or report(*row))
    return rows


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("way", ["singly", "in batches", "with a backlog"])
def test_later_inspections_cost_no_more_than_earlier_ones(town, rows_read, shape, way):
    size, costs = 1 if way == "singly" else 4, []
    sent = documents(20 * size, shape)
    batches = [sent[start : start + size] for start in range(0, len(sent), size)]
    for batch in batches if way == "with a backlog" else ():
        town.send(*batch, scored=False)
    assert len(rows_read) <= 4
    for batch in batches:
        rows_read.clear()
        town.send(*batch, scored=False)
        ids = [each["id"] for each in batch]
        results.score(list(Inspection.objects.filter(uuid__in=ids).order_by("pk")))
        costs.append(len(rows_read))
    assert max(costs[10:]) <= max(costs[:10]) <= size + 8
    assert_stored_as_derived(town.building(sent[0]))


def test_a_long_history_hides_no_red_and_no_arrival(town, rule, rows_read):
    sent = documents(12, "revisited")
    town.send(*sent[:10])
    seen = town.building(sent[0])
    town.send(sent[10], scored=False)
    ruling = {"kind": "override", "tag": "green", "reason": "Sound."}
    with pytest.raises(Stale):
        decide(building=seen, reviewer=town.user("reviewer"), revision=seen.revision, **ruling)
    town.send(sent[11] | {"posted_tag": "red"}, scored=False)
    assert town.building(sent[0]).tag == "red"
    run_jobs()
    rule(town.building(sent[0]), tag="green")
    for tag in ("green", None, "yellow", "green", "red"):
        assert_stored_as_derived(building := town.inspect(tag, building=seen.uuid))
    assert (building.tag, building.inspection_count) == ("red", 17)


@contextmanager
def counting_calls(counts):
    def count(frame, event, argument):
        counts[-1] += event == "call"

    counts.append(0)
    sys.setprofile(count)
    try:
        yield
    finally:
        sys.setprofile(None)


@pytest.mark.parametrize("shape", SHAPES)
def test_reading_a_building_grows_with_its_history_and_no_faster(town, rule, shape):
    member, client, api = town.user("inspector").memberships.get(), town.client(), town.api()
    readers = {
        "tag": lambda b: derive_standing(selectors.histories([b])[b.pk]),
        "placard": placard_of,
        "page": lambda b: client.get(b.get_absolute_url()),
        "record": lambda b: api.get(f"{town.api_url}buildings/{b.uuid}/"),
        "tablet": lambda b: field_buildings([b], member, "/"),
    }
    calls = {name: [] for name in readers}
    for count in (5, 25, 125):
        sent = documents(count, shape)
        town.send(*sent[: count // 2])
        rule(town.building(sent[0]), tag="green")
        town.send(*sent[count // 2 :])
        mistake = Inspection.objects.get(uuid=sent[1]["id"])
        withdraw(inspection=mistake, actor=member.user, reason="Slip.", only_this_record=True)
        for name, read in readers.items():
            read(building := town.building(sent[0]))
            with counting_calls(calls[name]):
                read(building)
    for name, (few, some, many) in calls.items():
        # Without the fixed cost, which would hide a square.
        assert many - some <= 6 * (some - few) + 500, name
