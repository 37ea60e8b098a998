"""A building's history as plain data, and which parts of it count."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from uuid import UUID

from inspections.core.corrections import Corrections
from inspections.models.base import STRICTNESS, Tag
from inspections.models.buildings import Stage
from inspections.models.decisions import Decision, Posting
from inspections.models.undos import Undo

# A green must be earned by the answers, so a green placard holds nothing.
RESTRICTING = (Tag.YELLOW, Tag.RED)


@dataclass(frozen=True)
class Outcome:
    """A result, without its working."""

    id: int
    tag: str
    r_index: float | None = None
    p25: float | None = None
    no_access: bool = False
    fragile: bool = False
    settled_by_id: int | None = None
    settled_earlier_by: Sequence[int] | None = None
    # Empty for one that is only tried, under a proposed policy.
    created_at: datetime | None = None


@dataclass
class Report:
    """An inspection, with its results from first to current."""

    id: int
    uuid: UUID
    received_at: datetime
    inspected_at: datetime
    supersedes: UUID | None = None
    posted_tag: str = ""
    inspector_id: int | None = None
    # Its placard counts as the inspector's verdict, but was not recorded on this door.
    moved_from_id: int | None = None
    was_overruled: bool | None = None
    building_id: int | None = None
    failed: bool = False
    outcomes: list[Outcome] = field(default_factory=list)

    @property
    def has_placard(self) -> bool:
        """Whether it put a placard on this door."""
        return bool(self.posted_tag) and not self.moved_from_id


@dataclass(frozen=True)
class Staged:
    """A stage was recorded. `id` orders it among stages and merges."""

    id: int
    uuid: UUID
    at: datetime
    building_id: int
    stage: str


@dataclass
class Life:
    """What a building's history holds besides its inspections, decisions and placards."""

    stage: str = ""
    retired_at: datetime | None = None
    retirement_asked_at: datetime | None = None
    door_in_doubt_since: datetime | None = None
    # Read only where a reviewer has decided: they matter nowhere else.
    stages: list[Staged] = field(default_factory=list)


@dataclass
class History:
    """What counts for a building. `record` also has what was taken back: see taken_back.py."""

    reports: list[Report] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)
    undos: list[Undo] = field(default_factory=list)
    # The undos that wait for a reviewer, because they would relax a yellow or red.
    held: list[Undo] = field(default_factory=list)
    # Overrides to yellow or red that rested on an inspection which has been withdrawn.
    groundless: list[Decision] = field(default_factory=list)
    life: Life = field(default_factory=Life)
    recorded: "History | None" = None

    @property
    def record(self) -> "History":
        return self.recorded or self

    @property
    def taken_back(self) -> set[UUID]:
        return {undo.target for undo in self.undos}

    @cached_property
    def weighed_by(self) -> dict[int, list[Decision]]:
        """By the id of each inspection that a reviewer has weighed."""
        found: dict[int, list[Decision]] = {}
        for decision in self.decisions:
            for pk in decision.weighed_inspections:
                found.setdefault(pk, []).append(decision)
        return found

    @property
    def tag(self) -> str:
        holding = self.holding_placards
        return _placard_tag(holding[0]) if holding else self.assessed_tag

    @property
    def has_groundless_override(self) -> bool:
        return any(each in self.groundless for each in self.decisions_in_force)

    @property
    def has_overruled_copy(self) -> bool:
        """Whether an inspection was moved here, away from a reviewer's stricter decision."""
        return any(r.was_overruled and r.id not in self.weighed_by for r in self.reports)

    @property
    def decisions_in_force(self) -> list[Decision]:
        replaced = {pk for decision in self.decisions for pk in decision.replaces}
        return [decision for decision in self.decisions if decision.pk not in replaced]

    @property
    def latest_reports(self) -> list[Report]:
        """The scored inspections that no other corrects."""
        return _not_superseded([report for report in self.reports if report.outcomes])

    @property
    def counting_reports(self) -> list[Report]:
        """The latest, and those superseded on which a tag may still rest.

        That is one which a reviewer accepted, or after which no visit could give a tag.
        """
        latest = self.latest_reports
        if len(latest) == len(self.reports):
            return latest
        tagged = [report for report in self.reports if report.outcomes and report.outcomes[-1].tag]
        replaced = Corrections(self.reports).replaced_by(tagged)
        counting = {report.id for report in latest}
        counting |= {report.id for report in tagged if report.uuid not in replaced}
        counting |= {each.inspection_id for each in self.decisions_in_force if each.inspection_id}
        return [report for report in self.reports if report.id in counting]

    @property
    def assessed_tag(self) -> str:
        """The strictest of the decided tag and the results that no reviewer has weighed."""
        outcomes = (outcome for report in self.reports for outcome in report.outcomes)
        unsettled = (outcome.tag for outcome in outcomes if outcome.settled_by_id is None)
        tag = strictest([*unsettled, *(decision.tag for decision in self.decisions_in_force)])
        return "" if tag == Tag.GREEN and bars_green(self) else tag

    @property
    def holding_placards(self) -> list[Report | Posting]:
        """What gives the standing tag, where that is a posted placard stricter than all else."""
        postings = {pk for each in self.decisions for pk in each.weighed_postings}
        unweighed: list[Report | Posting] = [
            *(report for report in self.reports if report.id not in self.weighed_by),
            *(p for p in self.postings if p.pk not in postings and not _is_left_over(self, p)),
        ]
        tag = strictest(map(_placard_tag, unweighed))
        if tag not in RESTRICTING or STRICTNESS[tag] <= STRICTNESS[self.assessed_tag]:
            return []
        return [each for each in unweighed if _placard_tag(each) == tag]

    def tagged_since(self, moment: datetime) -> bool:
        """Whether tagged since then by both clocks, so that an old visit synced late is not."""
        taken_back = self.taken_back
        return any(
            min(report.inspected_at, report.received_at) > moment and report.outcomes[-1].tag
            for report in self.reports
            if report.outcomes and report.uuid not in taken_back
        )


def strictest(tags: Iterable[str]) -> str:
    return max(tags, key=STRICTNESS.__getitem__, default="")


def bars_green(history: History) -> bool:
    """Whether it is demolished, or its tag was removed and only another record has a green."""
    if history.life.stage == Stage.DEMOLISHED:
        return True
    removed = {d.building_id for d in history.decisions_in_force if d.kind == Decision.Kind.REMOVE}
    return bool(removed - records_with_an_open_green(history.reports))


def records_with_an_open_green(reports: Sequence[Report]) -> set[int | None]:
    return {
        report.building_id
        for report in reports
        if any(each.tag == Tag.GREEN and not each.settled_by_id for each in report.outcomes)
    }


def _not_superseded(reports: Sequence[Report]) -> list[Report]:
    superseded = {report.supersedes for report in reports}
    # Inspections that correct one another in a loop correct nothing.
    return [report for report in reports if report.uuid not in superseded] or list(reports)


def _placard_tag(source: Report | Posting) -> str:
    return source.posted_tag if isinstance(source, Report) else source.tag


def _is_left_over(history: History, posting: Posting) -> bool:
    """Whether it only says that the placard which a reviewer has relaxed is still up."""
    relaxing = [
        decision.created_at
        for decision in history.decisions
        if decision.previous_tag == posting.tag
        and decision.created_at < posting.created_at
        and _is_about(history, decision, posting.building_id)
    ]
    if not relaxing:
        return False
    others = [
        *(r.received_at for r in history.reports if r.posted_tag not in ("", posting.tag)),
        *(other.created_at for other in history.postings if other.tag != posting.tag),
    ]
    since = max(relaxing)
    return not any(since < moment < posting.created_at for moment in others)


def _is_about(history: History, decision: Decision, building_id: int) -> bool:
    """Whether it was made on that record, or weighed its inspections after a merge."""
    return building_id == decision.building_id or any(
        report.building_id == building_id and decision in history.weighed_by.get(report.id, ())
        for report in history.reports
    )
