"""What repair, demolition, merging and retirement mean for a tag, as pure rules."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from operator import attrgetter
from uuid import UUID

from inspections.core.history import History, Outcome, Report, Staged
from inspections.models.base import STRICTNESS
from inspections.models.buildings import Stage
from inspections.models.decisions import Decision

# Of two merged records' stages, the later in this order is kept.
_STAGE_ORDER = ("", Stage.UNDER_REPAIR, Stage.REPAIRED, Stage.TO_DEMOLISH, Stage.DEMOLISHED)


@dataclass(frozen=True)
class Merged:
    id: int
    uuid: UUID
    at: datetime
    survivor_id: int
    duplicate_id: int


def stage_after_merge(one: str, other: str) -> str:
    return max(one, other, key=_STAGE_ORDER.index)


def stage_from(building_id: int, stages: Iterable[Staged], merges: Iterable[Merged]) -> str:
    """A building's stage, from the events that have not been taken back."""
    stage_of: dict[int, str] = defaultdict(str)
    survivor_of: dict[int, int] = {}
    events: list[Staged | Merged] = [*stages, *merges]
    for event in sorted(events, key=attrgetter("id")):
        if isinstance(event, Staged):
            record_id: int | None = event.building_id
            while record_id:
                stage_of[record_id] = event.stage
                record_id = survivor_of.get(record_id)
        else:
            survivor_of[event.duplicate_id] = event.survivor_id
            pair = stage_of[event.survivor_id], stage_of[event.duplicate_id]
            stage_of[event.survivor_id] = stage_after_merge(*pair)
    return stage_of[building_id]


def present_reports(history: History) -> list[Report]:
    """The counting inspections whose damage is not signed as gone: those a new policy scores."""
    return [report for report in history.counting_reports if not _gone_at(history, report)]


def settle_past_damage(history: History) -> History:
    """Treat as weighed each new scoring of damage that a reviewer has signed as gone.

    The history is changed in place, and returned.
    """
    for report in history.reports:
        weighed = _last_weighed(report)
        if not weighed or not (gone_at := _gone_at(history, report)):
            continue
        report.outcomes = [
            outcome
            if outcome.settled_by_id or (outcome.created_at and outcome.created_at < gone_at)
            else replace(outcome, settled_by_id=weighed.settled_by_id)
            for outcome in report.outcomes
        ]
    return history


def _last_weighed(report: Report) -> Outcome | None:
    return next((each for each in reversed(report.outcomes) if each.settled_by_id), None)


def _gone_at(history: History, report: Report) -> datetime | None:
    """When its tag was removed, or it was repaired or demolished and a reviewer relaxed the tag."""
    weighed, in_force = _last_weighed(report), history.decisions_in_force
    if not weighed or any(decision.inspection_id == report.id for decision in in_force):
        return None
    decisions = history.weighed_by.get(report.id, [])
    moments = [each.created_at for each in decisions if each.kind == Decision.Kind.REMOVE]
    rulings = [each for each in in_force if each in decisions]
    if all(STRICTNESS[ruling.tag] < STRICTNESS[weighed.tag] for ruling in rulings):
        records = {report.building_id, *(ruling.building_id for ruling in rulings)}
        moments += [
            staged.at
            for staged in history.life.stages
            if staged.stage in (Stage.REPAIRED, Stage.DEMOLISHED)
            and staged.building_id in records
            and staged.at > report.received_at
        ]
    return min(moments, default=None)


def is_door_in_doubt(history: History) -> bool:
    """Whether no placard has gone up since an unmerge or a wrong clock left the door unknown."""
    since = history.life.door_in_doubt_since
    posted = [
        *(posting.posted_at or posting.created_at for posting in history.postings),
        *(min(r.inspected_at, r.received_at) for r in history.reports if r.has_placard),
    ]
    return since is not None and all(moment < since for moment in posted)


def awaits_retirement(history: History) -> bool:
    """Whether someone asked to retire it, and no reviewer has decided on it since."""
    asked_at = history.life.retirement_asked_at
    return asked_at is not None and all(each.created_at < asked_at for each in history.decisions)
