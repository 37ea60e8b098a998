"""Which tag stands on a building, as a pure function of its history.

Nothing here looks at the order of arrival or at a tablet's clock to choose a tag.
"""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from uuid import UUID

from inspections.core.corrections import Corrections
from inspections.core.door import Posted, on_the_door
from inspections.core.history import (
    RESTRICTING,
    History,
    Outcome,
    Report,
    bars_green,
    records_with_an_open_green,
    strictest,
)
from inspections.core.life import awaits_retirement, is_door_in_doubt
from inspections.models.base import STRICTNESS, Tag
from inspections.models.buildings import ReviewReason, Stage, Visit
from inspections.models.decisions import Posting
from inspections.models.undos import Undo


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


def derive_standing(history: History) -> Standing:
    decided_tag = strictest(decision.tag for decision in history.decisions_in_force)
    unsettled = [
        outcome
        for report in history.reports
        for outcome in report.outcomes
        if outcome.settled_by_id is None
    ]
    holding = history.holding_placards
    tag = history.tag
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
    return _with_life(standing, history)


def _with_life(standing: Standing, history: History) -> Standing:
    """The standing that the inspections, decisions and placards give, amended by `history.life`."""
    if history.life.retired_at:
        visit = Visit.TAG_REMOVED if standing.tag else standing.visit
        return replace(standing, tag="", visit=visit, needs_posting=False, review_reason="")
    if not standing.tag and bars_green(history):
        is_gone = history.life.stage == Stage.DEMOLISHED
        if is_gone or records_with_an_open_green(history.reports):
            needs_posting = standing.needs_posting or bool(standing.posted_tag)
            standing = replace(standing, visit=Visit.TAG_REMOVED, needs_posting=needs_posting)
    if is_door_in_doubt(history):
        standing = replace(standing, needs_posting=True)
    if awaits_retirement(history) and not standing.review_reason:
        standing = replace(standing, review_reason=ReviewReason.RETIREMENT)
    return standing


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


def _governing(history: History, unsettled: list[Outcome], tag: str) -> Outcome | None:
    """The result that explains the standing tag, or that a reviewer overrode."""
    latest = [report.outcomes[-1] for report in history.counting_reports]
    accepted = {decision.inspection_id for decision in history.decisions_in_force}
    chosen = [o for report in history.reports if report.id in accepted for o in report.outcomes]
    for group in ([o for o in latest if o.settled_by_id is None], unsettled, chosen, latest):
        if matching := [outcome for outcome in group if outcome.tag == tag]:
            return max(matching, key=severity)
    return max(latest, key=severity, default=None)


def severity(outcome: Outcome) -> tuple[int, float, int]:
    """Sort key: the stricter tag, then the lowest R, as any R explains more than a rapid look."""
    r_index = math.inf if outcome.r_index is None else outcome.r_index
    return STRICTNESS[outcome.tag], -r_index, outcome.id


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
    return [
        *placards_of_visits(history.reports).values(),
        *(Posted(p.tag, p.posted_by_id, p.created_at, p.posted_at) for p in postings),
    ]


def placards_of_visits(reports: list[Report]) -> dict[int, Posted]:
    """By the inspection's id, each placard that no later one in its chain replaced."""
    visits = [report for report in reports if report.has_placard]
    if not visits:
        return {}
    replaced = Corrections(reports).replaced_by(visits)
    by_uuid: dict[UUID | None, Report] = {report.uuid: report for report in reports}
    return {
        visit.id: _placard_of(visit, by_uuid.get(visit.supersedes))
        for visit in visits
        if visit.uuid not in replaced
    }


def _placard_of(visit: Report, earlier: Report | None) -> Posted:
    is_backdated = (
        earlier is not None
        and earlier.inspected_at == visit.inspected_at
        and earlier.posted_tag != visit.posted_tag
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
