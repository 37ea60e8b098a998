"""Which tag stands on a building, as a pure function of its history.

Nothing here looks at the order of arrival or at a tablet's clock to choose a tag.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID

from inspections.core.door import Posted, on_the_door
from inspections.core.life import Life, bars_green, with_life
from inspections.models.base import STRICTNESS as STRICTNESS
from inspections.models.base import Tag
from inspections.models.buildings import ReviewReason, Visit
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
        weighed = {pk for each in self.decisions for pk in each.weighed_inspections}
        return any(report.was_overruled and report.id not in weighed for report in self.reports)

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
        earlier = {report.uuid: report.supersedes for report in self.reports}
        replaced = {uuid for report in tagged for uuid in _before(report.uuid, earlier)}
        counting = {report.id for report in latest}
        counting |= {report.id for report in tagged if report.uuid not in replaced}
        accepted = {decision.inspection_id for decision in self.decisions_in_force}
        return [report for report in self.reports if report.id in counting | accepted]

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
        inspections = {pk for each in self.decisions for pk in each.weighed_inspections}
        postings = {pk for each in self.decisions for pk in each.weighed_postings}
        unweighed: list[Report | Posting] = [
            *(report for report in self.reports if report.id not in inspections),
            *(p for p in self.postings if p.pk not in postings and not _is_left_over(self, p)),
        ]
        tag = strictest(map(_placard_tag, unweighed))
        if tag not in RESTRICTING or STRICTNESS[tag] <= STRICTNESS[self.assessed_tag]:
            return []
        return [each for each in unweighed if _placard_tag(each) == tag]

    def tagged_since(self, moment: datetime) -> bool:
        """Whether tagged since then by both clocks, so that an old visit synced late is not."""
        return any(
            min(report.inspected_at, report.received_at) > moment and report.outcomes[-1].tag
            for report in self.reports
            if report.outcomes and report.uuid not in self.taken_back
        )


@dataclass(frozen=True)
class Standing:
    tag: str
    computed_tag: str
    decided_tag: str
    posted_tag: str
    needs_posting: bool
    visit: str
    review_reason: str
    governing_result_id: int | None
    r_index: float | None
    p25: float | None
    inspection_count: int
    first_visited_at: datetime | None


def strictest(tags: Iterable[str]) -> str:
    return max(tags, key=STRICTNESS.__getitem__, default="")


def derive_standing(history: History) -> Standing:
    decided_tag = strictest(decision.tag for decision in history.decisions_in_force)
    unsettled = [
        outcome
        for report in history.reports
        for outcome in report.outcomes
        if outcome.settled_by_id is None
    ]
    holding = history.holding_placards
    tag = _placard_tag(holding[0]) if holding else history.assessed_tag
    governing = _governing(history, unsettled, tag)
    posted_tag = on_the_door(_placards_posted(history.record))
    standing = Standing(
        tag=tag,
        computed_tag=strictest(report.outcomes[-1].tag for report in history.latest_reports),
        decided_tag=decided_tag,
        posted_tag=posted_tag,
        needs_posting=posted_tag != tag
        and (bool(tag or history.record.decisions) or is_posted_by_mistake(history, posted_tag)),
        visit=_visit(history, unsettled, tag),
        review_reason=_review_reason(history, tag, holding),
        governing_result_id=governing.id if governing else None,
        r_index=governing.r_index if governing else None,
        p25=governing.p25 if governing else None,
        inspection_count=len({report.uuid for report in history.reports} - history.taken_back),
        first_visited_at=min((report.received_at for report in history.reports), default=None),
    )
    return with_life(standing, history)


def is_posted_by_mistake(history: History, posted_tag: str) -> bool:
    """Whether only what has been taken back accounts for a placard of this tag."""
    if not (posted_tag and history.undos):
        return False
    earned, shown = _tags_earned(history), _tags_shown(history)
    if posted_tag in earned or (posted_tag in shown and posted_tag in RESTRICTING):
        return False
    return posted_tag in _tags_earned(history.record) | (_tags_shown(history.record) - shown)


def _tags_earned(history: History) -> set[str]:
    results = {outcome.tag for report in history.reports for outcome in report.outcomes}
    return results | {decision.tag for decision in history.decisions}


def _tags_shown(history: History) -> set[str]:
    return {each.posted_tag for each in history.reports} | {each.tag for each in history.postings}


def _not_superseded(reports: Sequence[Report]) -> list[Report]:
    superseded = {report.supersedes for report in reports}
    # Inspections that correct one another in a loop correct nothing.
    return [report for report in reports if report.uuid not in superseded] or list(reports)


def _before(uuid: UUID, earlier: Mapping[UUID, UUID | None]) -> set[UUID]:
    """What an inspection supersedes, directly or through others; nothing if that is a loop."""
    chain: set[UUID] = set()
    step = earlier[uuid]
    while step and step not in chain:
        chain.add(step)
        step = earlier.get(step)
    return set() if uuid in chain else chain


def _governing(history: History, unsettled: list[Outcome], tag: str) -> Outcome | None:
    """The result that explains the standing tag, or that a reviewer overrode."""
    latest = [report.outcomes[-1] for report in history.counting_reports]
    accepted = {decision.inspection_id for decision in history.decisions_in_force}
    chosen = [o for report in history.reports if report.id in accepted for o in report.outcomes]
    for group in ([o for o in latest if o in unsettled], unsettled, chosen, latest):
        if matching := [outcome for outcome in group if outcome.tag == tag]:
            return max(matching, key=_severity)
    return max(latest, key=_severity, default=None)


def _severity(outcome: Outcome) -> tuple[int, float, int]:
    """Sort key: the stricter tag, then the lowest R, as any R explains more than a rapid look."""
    r_index = math.inf if outcome.r_index is None else outcome.r_index
    return STRICTNESS[outcome.tag], -r_index, outcome.id


def _placard_tag(source: Report | Posting) -> str:
    return source.posted_tag if isinstance(source, Report) else source.tag


def _is_left_over(history: History, posting: Posting) -> bool:
    """Whether it only says that the placard which a reviewer has relaxed is still up."""
    others = [
        *(r.received_at for r in history.reports if r.posted_tag not in ("", posting.tag)),
        *(other.created_at for other in history.postings if other.tag != posting.tag),
    ]
    return any(
        decision.previous_tag == posting.tag
        and _is_about(history, decision, posting.building_id)
        and decision.created_at < posting.created_at
        and not any(decision.created_at < moment < posting.created_at for moment in others)
        for decision in history.decisions
    )


def _is_about(history: History, decision: Decision, building_id: int) -> bool:
    """Whether it was made on that record, or weighed its inspections after a merge."""
    weighed = (r for r in history.reports if r.id in decision.weighed_inspections)
    return building_id in {decision.building_id, *(report.building_id for report in weighed)}


def _placards_posted(history: History) -> list[Posted]:
    """Without those that a later visit in the same chain of corrections replaced.

    A withdrawn inspection's placard is still up. A posting that is taken back was a wrong record,
    unless its undo says that the placard is there.
    """
    never_up = {
        undo.target
        for undo in history.undos
        if undo.kind == Undo.Kind.POSTING and not undo.details.get("on_the_door")
    }
    postings = [posting for posting in history.postings if posting.uuid not in never_up]
    earlier = {report.uuid: report.supersedes for report in history.reports}
    visits = [
        report for report in history.reports if report.posted_tag and not report.moved_from_id
    ]
    replaced = {uuid for report in visits for uuid in _before(report.uuid, earlier)}
    return [
        *(_placard_of(visit, history) for visit in visits if visit.uuid not in replaced),
        *(Posted(p.tag, p.posted_by_id, p.created_at, p.posted_at) for p in postings),
    ]


def _placard_of(visit: Report, history: History) -> Posted:
    is_backdated = any(
        (each.uuid, each.inspected_at) == (visit.supersedes, visit.inspected_at)
        and each.posted_tag != visit.posted_tag
        for each in history.reports
    )
    return Posted(
        visit.posted_tag,
        visit.inspector_id,
        visit.received_at,
        visit.inspected_at,
        with_inspection=True,
        is_backdated=is_backdated,
    )


def _visit(history: History, unsettled: list[Outcome], tag: str) -> Visit:
    if tag:
        return Visit.TAGGED
    if history.decisions and not unsettled:
        return Visit.TAG_REMOVED
    if not history.reports:
        return Visit.NOT_VISITED
    latest = history.latest_reports
    if latest and all(report.outcomes[-1].no_access for report in latest):
        return Visit.NO_ACCESS
    return Visit.NOT_DETERMINED


def _review_reason(history: History, tag: str, holding: list[Report | Posting]) -> str:
    if any(report.failed for report in history.reports):
        return ReviewReason.SCORING_FAILED
    if history.held or history.has_groundless_override or history.has_overruled_copy:
        return ReviewReason.TAKEN_BACK
    # Until its inspection is scored, a placard may yet prove to be the computed tag.
    if any(isinstance(each, Posting) or each.outcomes for each in holding):
        return ReviewReason.DISAGREEMENT
    open_reports = [r for r in history.counting_reports if r.outcomes[-1].settled_by_id is None]
    tags = {report.outcomes[-1].tag for report in open_reports}
    determined = tags - {""}
    removed = strictest(
        decision.previous_tag for decision in history.decisions_in_force if not decision.tag
    )
    # A visit that gives no tag leaves a yellow or red up, and disagrees with nothing.
    left_up = history.assessed_tag if history.assessed_tag in RESTRICTING else ""
    applies = {
        ReviewReason.CONFLICT: len(determined) > 1,
        # Removing a tag accepts no milder one: this may be a visit from before the damage.
        ReviewReason.MILDER: bool(determined - {history.assessed_tag})
        or any(STRICTNESS[each] < STRICTNESS[removed] for each in determined),
        ReviewReason.DISAGREEMENT: any(
            report.posted_tag not in ("", report.outcomes[-1].tag or left_up)
            for report in open_reports
        ),
        ReviewReason.NOT_DETERMINED: tag == Tag.GREEN and "" in tags,
        ReviewReason.FRAGILE_GREEN: tag == Tag.GREEN
        and any(report.outcomes[-1].fragile for report in open_reports),
    }
    return next((reason for reason, holds in applies.items() if holds), "")
