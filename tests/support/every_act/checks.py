"""What must hold after every step."""

import re
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from django.test import Client

from inspections.core.filters import Selection
from inspections.core.selectors.history import histories
from inspections.core.standing import derive_standing
from inspections.counts.selectors.counts import counts_of
from inspections.operations.backup.restoring import restore
from inspections.operations.backup.writing import back_up
from inspections.placards.selectors import placards_of
from tests.support.every_act.model import RECORDS, RESTRICTING, is_stricter
from tests.support.every_act.world import empty_the_database
from tests.support.whole_campaign import every_row

BOOKKEEPING = ("revision", "updated_at", "feed_position", "merged_into")


def without(row, names):
    return {name: value for name, value in row.items() if name not in names}


def stored(building):
    return without(vars(building), ("_state", "feed_position"))


class Watcher:
    """Looks at the campaign after each step, and remembers what it saw after the last."""

    def __init__(self, world):
        self.world, self.resident = world, Client()
        self.tags, self.doors = dict.fromkeys(RECORDS, ""), dict.fromkeys(RECORDS, "")
        # A client that only ever reads the change feed.
        self.mirror, self.cursor = {}, "0"
        self.pages, self.states = {}, {}

    def get(self, path):
        answer = self.world.api.get(self.world.town.api_url + path)
        assert answer.status_code == 200
        return answer.json()

    def seen(self):
        """Each record's building, as someone sees it who does not read its history."""
        rows = [self.mirror[self.world.ids[self.world.model.path(r)[-1]]] for r in RECORDS]
        return [without(row, BOOKKEEPING) | {"page": self.pages[r]} for r, row in enumerate(rows)]

    def check(self):
        world = self.world
        records = list(world.campaign.buildings.order_by("pk"))
        buildings = [each for each in records if each.merged_into_id is None]
        placards = {each.building.pk: each for each in placards_of(buildings)}
        history_of, idle = histories(buildings), world.idle
        world.drained = world.drained and not world.campaign.jobs.exists()
        for record, row in enumerate(records):
            placard = placards[row.merged_into_id or row.pk]
            building = placard.building
            assert building == records[world.model.path(record)[-1]]
            standing = vars(derive_standing(history_of[building.pk]))
            # The rest of the row waits for an inspection's scoring.
            for name in standing if world.drained else ["tag"]:
                assert getattr(building, name) == standing[name], name
            self._check_change(record, placard)
            if not building.retired_at:
                self._check_rules(record, placard, idle)
            if self._has_changed(record, (stored(building), standing, placard.provisional)):
                self._check_public_page(record, row.public_code, placard)
        withdrawn = [bool(visit.withdrawn_by) for visit in world.model.visits]
        if self._has_changed("all", ([*map(stored, records)], withdrawn)):
            self._check_api([building for building in buildings if not building.retired_at])
        for records in world.may.values():
            records.clear()

    def _has_changed(self, what, state):
        """Requests take most of a run's time, so none is repeated on the same rows."""
        before, self.states[what] = self.states.get(what), state
        return state != before

    def _check_change(self, record, placard):
        may, was = self.world.may, self.tags[record]
        if is_stricter(was, placard.tag) and record not in may["relax"]:
            assert was == "green", "relaxed with no reviewer"
            assert record in may["end a green"], "a green went for no reason"
        if placard.posted_tag != self.doors[record]:
            assert record in may["change the door"], "the door changed with no posting"
        self.tags[record], self.doors[record] = placard.tag, placard.posted_tag

    def _check_rules(self, record, placard, idle):
        world, model, building = self.world, self.world.model, placard.building
        is_firm_green = building.tag == "green" and not placard.provisional
        least = model.least_tag(record, rescored=world.drained or (is_firm_green and idle))
        is_gone = building.stage == "demolished"
        was_removed = any(ruling.kind == "remove" for ruling in model.rulings_on(record))
        if least in RESTRICTING or not (is_gone or was_removed):
            assert not is_stricter(least, building.tag), "too mild a tag"
        assert building.tag == placard.tag
        assert not (is_firm_green and model.is_in_doubt(record))
        if building.tag and building.posted_tag != building.tag:
            assert building.needs_posting
        if model.is_removed(record) and building.posted_tag not in RESTRICTING:
            assert not building.tag or building.review_reason == "disagreement", (
                "a removal was lost"
            )
        if is_gone:
            assert building.tag != "green"
            assert not building.reinspection_due_since
        elif world.drained and building.tag and model.is_shaken_since_its_tag(record):
            assert building.reinspection_due_since
        if world.drained and not model.aftershocks:
            assert not building.reinspection_due_since

    def _check_public_page(self, record, code, placard):
        page = self.resident.get(f"/p/{code}/").text
        [shown] = re.findall(r'class="answer answer-(\w+)"', page)
        is_doubted = placard.tag == "green" and (placard.provisional or placard.door_is_stricter)
        if placard.door_in_doubt:
            # The placard with this code may be on the other building's door.
            assert self.world.model.family(record) & self.world.model.parted
            is_doubted = placard.tag != "red"
        assert shown == (placard.tag if placard.tag and not is_doubted else "none")
        self.pages[record] = shown

    def _check_api(self, buildings):
        feed = self.get(f"changes/?cursor={self.cursor}")
        self.mirror |= {row["id"]: row for row in feed["results"]}
        self.cursor = feed["cursor"]
        listed = {row["id"]: row for row in self.get("buildings/")["results"]}
        kept = [
            row for row in self.mirror.values() if not (row["merged_into"] or row["retired_at"])
        ]
        assert {row["id"]: without(row, ["merged_into"]) for row in kept} == listed
        assert {id: row["tag"] or "" for id, row in listed.items()} == {
            str(building.uuid): building.tag for building in buildings
        }

        summary, counts = self.get("summary/"), counts_of(Selection(self.world.campaign))
        assert Counter(summary["tags"]) == Counter(each.tag or "none" for each in buildings)
        assert summary["buildings"] == len(buildings)
        assert summary["inspections"] == sum(not v.withdrawn_by for v in self.world.model.visits)
        assert (counts.repost, counts.reinspect, counts.to_review) == tuple(
            sum(bool(row[name]) for row in listed.values())
            for name in ("needs_posting", "reinspection_due_since", "review_reason")
        )

    def check_backup(self):
        """The campaign goes on in the restored database."""

        def rows():
            tables = every_row()
            # A restore moves these on, so that clients read every building again.
            buildings = tables["inspections.building"]
            buildings[:] = [without(row, ("revision", "feed_position")) for row in buildings]
            heads = tables["inspections.feedhead"]
            heads[:] = [without(row, ("position",)) for row in heads]
            return tables

        before = self.seen(), rows()
        with TemporaryDirectory() as folder:
            back_up(Path(folder, "backup.tar"))
            empty_the_database()
            restore(Path(folder, "backup.tar"))
        assert rows() == before[1]
        self.states.clear()
        self.check()
        assert self.seen() == before[0]
