"""An abridged history gives the same standing as the whole, whatever arrives next."""

import os
from copy import copy
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from itertools import count
from random import Random
from uuid import UUID

import pytest

from inspections.core import abridging
from inspections.core.history import History, Outcome, Report
from inspections.core.standing import derive_standing
from inspections.core.taken_back import what_counts
from inspections.models.decisions import Decision, Posting
from inspections.models.undos import Undo

START = datetime(2026, 3, 1, tzinfo=UTC)
TAGS = ("", "green", "yellow", "red")
SEEDS = int(os.environ.get("QUAKETAG_TEST_RUNS", "40"))


class Story:
    """Each seed has habits of its own, and few of them, so that many inspections are alike."""

    def __init__(self, seed):
        self.random, self.ids, self.record = Random(seed), count(1), History()
        self.tags, self.placards = self.some(TAGS + ("green",) * 2), self.some(TAGS + ("",) * 2)
        self.minutes = self.some([0, 0, "now", "now", "any", 10**7])
        self.steps_back = self.some([None, None, 1, 1, 2, 6])

    def some(self, choices):
        return self.random.choices(choices, k=self.random.randint(1, 3))

    def next(self):
        id = next(self.ids)
        return id, UUID(int=id), START + timedelta(minutes=3 * id)

    def inspect(self):
        choose, (id, uuid, now) = self.random.choice, self.next()
        minutes, back = choose(self.minutes), choose(self.steps_back)
        minutes = {"now": 3 * id, "any": self.random.randint(0, 3 * id)}.get(minutes, minutes)
        earlier = self.record.reports[-back:][:1] if back else []
        report = Report(id, uuid, now, START + timedelta(minutes=minutes), building_id=1)
        report.supersedes = earlier[0].uuid if earlier else None
        report.posted_tag, report.inspector_id = choose(self.placards), choose([1, 1, 2])
        self.record.reports.append(report)
        return self.score(report)

    def score(self, report):
        (id, _, now), r_index = self.next(), self.random.choice([None, self.random.random()])
        report.outcomes.append(Outcome(id, self.random.choice(self.tags), r_index, created_at=now))
        return report.id

    def doubt(self, report):
        report.outcomes[-1] = replace(report.outcomes[-1], fragile=True)
        return report.id

    def decide(self):
        (id, uuid, now), record, tag = self.next(), self.record, self.random.choice(TAGS)
        accepted = self.random.choice([None, self.random.choice(record.reports)])
        decision = Decision(
            pk=id,
            uuid=uuid,
            created_at=now,
            building_id=1,
            kind="accept" if accepted else "override" if tag else "remove",
            tag=accepted.outcomes[-1].tag if accepted else tag,
            inspection_id=accepted and accepted.id,
            previous_tag=self.whole().tag,
            replaces=[each.pk for each in record.decisions],
            weighed_inspections=[each.id for each in record.reports],
            weighed_postings=[each.pk for each in record.postings],
        )
        record.decisions.append(decision)
        for report in record.reports:
            report.outcomes = [replace(each, settled_by_id=id) for each in report.outcomes]

    def post(self):
        (id, uuid, now), choose = self.next(), self.random.choice
        posting = Posting(pk=id, uuid=uuid, created_at=now, building_id=1, tag=choose(TAGS))
        posting.posted_by_id, posting.posted_at = choose([1, 2]), choose([None, now])
        self.record.postings.append(posting)

    def withdraw(self):
        (id, _, now), choose = self.next(), self.random.choice
        undo = Undo(pk=id, kind="inspection", created_at=now, by_reviewer=choose([False, True]))
        undo.target = choose(self.record.reports).uuid
        self.record.undos.append(undo)

    def read(self, only=None):
        reports = [each for each in self.record.reports if only is None or each.id in only]
        return replace(self.record, reports=[copy(each) for each in reports])

    def whole(self):
        return what_counts(self.read())


def follow(story, steps):
    """Yields, for each step that the abridgement was trusted with, its standing and the true."""
    story.inspect()
    before, tag = None, ""
    for _ in range(steps):
        dice, scored, fragile = story.random.random(), [], []
        some = story.random.choice(story.record.reports[-story.random.choice([1, 1, 99]) :])
        if dice < 0.06:
            story.random.choice([story.decide, story.post, story.withdraw])()
            before = None
        elif dice < 0.12:
            scored = [story.score(some)]
        elif dice < 0.18:
            fragile = [story.doubt(some)]
        else:
            scored = [story.inspect() for _ in range(story.random.choice([1, 1, 3]))]
        whole, after = story.whole(), None
        if before:
            part = what_counts(abridging.relinked(story.read({*before.kept, *scored}), before))
            holds = abridging.still_holds(part, before, scored=scored, fragile=fragile)
            if part.tag == tag and holds and (after := abridging.abridge(part, before)):
                standing = derive_standing(part)
                total = standing.inspection_count + before.left_out
                yield replace(standing, inspection_count=total), derive_standing(whole), before
        before, tag = after or abridging.abridge(whole), whole.tag


@pytest.mark.parametrize("recent", [1, 3])
def test_the_standing_is_that_of_the_whole_history(monkeypatch, recent):
    monkeypatch.setattr(abridging, "RECENT", recent)
    shortened = 0
    for seed in range(recent, 2 * SEEDS, 4):
        for short, whole, abridged in follow(Story(seed), 50):
            assert short == whole, seed
            shortened += abridged.left_out > 0
    assert shortened > 5 * SEEDS
