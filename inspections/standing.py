"""Which tag stands on a building, as a pure function of its history.

Nothing here looks at the order of arrival or at a tablet's clock to choose a tag.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID

from inspections.models.base import Tag
from inspections.models.buildings import ReviewReason, Visit
from inspections.models.decisions import Decision, Posting

STRICTNESS: dict[str, int] = {"": 0, Tag.GREEN: 1, Tag.YELLOW: 2, Tag.RED: 3}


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


@dataclass
class Report:
    """An inspection, with its results from first to current."""

    id: int
    uuid: UUID
    received_at: datetime
    inspected_at: datetime
    supersedes: UUID | None = None
    posted_tag: str = ""
    failed: bool = False
    outcomes: list[Outcome] = field(default_factory=list)


@dataclass
class History:
    reports: list[Report] = field(default_factory=list)
    decisions: list[Decision] = field(default_factory=list)
    postings: list[Posting] = field(default_factory=list)

    @property
    def decisions_in_force(self) -> list[Decision]:
        replaced = {pk for decision in self.decisions for pk in decision.replaces}
        return [decision for decision in self.decisions if decision.pk not in replaced]

    @property
    def latest_reports(self) -> list[Report]:
        """The scored inspections that no other corrects."""
        return _not_superseded([report for report in self.reports if report.outcomes])

    def tagged_since(self, moment: datetime) -> bool:
        """By both clocks, so that an older visit which syncs late does not count."""
        return any(
            min(report.inspected_at, report.received_at) > moment and report.outcomes[-1].tag
            for report in self.reports
            if report.outcomes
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
    tag = strictest([decided_tag, *(outcome.tag for outcome in unsettled)])
    governing = _governing(history, unsettled, tag)
    posted_tag = _on_the_door(history, tag)
    return Standing(
        tag=tag,
        computed_tag=strictest(report.outcomes[-1].tag for report in history.latest_reports),
        decided_tag=decided_tag,
        posted_tag=posted_tag,
        needs_posting=posted_tag != tag and bool(tag or history.decisions),
        visit=_visit(history, unsettled, tag),
        review_reason=_review_reason(history, tag),
        governing_result_id=governing.id if governing else None,
        r_index=governing.r_index if governing else None,
        p25=governing.p25 if governing else None,
        inspection_count=len(history.reports),
        first_visited_at=min((report.received_at for report in history.reports), default=None),
    )


def _not_superseded(reports: Sequence[Report]) -> list[Report]:
    superseded = {report.supersedes for report in reports}
    # Inspections that correct one another in a ring correct nothing.
    return [report for report in reports if report.uuid not in superseded] or list(reports)


def _governing(history: History, unsettled: list[Outcome], tag: str) -> Outcome | None:
    """The result that explains the standing tag, or that a reviewer overrode."""
    latest = [report.outcomes[-1] for report in history.latest_reports]
    accepted = {decision.inspection_id for decision in history.decisions_in_force}
    chosen = [o for report in history.reports if report.id in accepted for o in report.outcomes]
    for group in ([o for o in latest if o in unsettled], unsettled, chosen, latest):
        if matching := [outcome for outcome in group if outcome.tag == tag]:
            # Of equal tags, one with member data explains more than a rapid look.
            return max(matching, key=lambda outcome: (outcome.r_index is not None, outcome.id))
    return max(latest, key=lambda outcome: (STRICTNESS[outcome.tag], outcome.id), default=None)


def _on_the_door(history: History, tag: str) -> str:
    """Where inspectors posted different placards, assume the one that needs replacing."""
    posting = max(history.postings, key=lambda posting: posting.created_at, default=None)
    posted = [
        report
        for report in history.reports
        if report.posted_tag and (posting is None or report.received_at > posting.created_at)
    ]
    candidates = {report.posted_tag for report in _not_superseded(posted)}
    if not candidates:
        return posting.tag if posting else ""
    return min(candidates - {tag} or candidates, key=STRICTNESS.__getitem__)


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


def _review_reason(history: History, tag: str) -> str:
    open_reports = [r for r in history.latest_reports if r.outcomes[-1].settled_by_id is None]
    tags = {report.outcomes[-1].tag for report in open_reports}
    determined = tags - {""}
    applies = {
        ReviewReason.SCORING_FAILED: any(report.failed for report in history.reports),
        ReviewReason.CONFLICT: len(determined) > 1,
        ReviewReason.MILDER: bool(determined - {tag}),
        ReviewReason.DISAGREEMENT: any(
            report.posted_tag not in ("", report.outcomes[-1].tag) for report in open_reports
        ),
        ReviewReason.NOT_DETERMINED: tag == Tag.GREEN and "" in tags,
        ReviewReason.FRAGILE_GREEN: tag == Tag.GREEN
        and any(report.outcomes[-1].fragile for report in open_reports),
    }
    return next((reason for reason, holds in applies.items() if holds), "")
