"""What a placard says beyond its tag, as a pure function of the building's history.

The print, the API and the public page show this. A tablet is sent the `Basis`, and adds to it the
visits that the server has not heard of: static/field/data/placard.js.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from inspections.core.history import History, Report
from inspections.models.base import STRICTNESS, Tag
from inspections.models.decisions import Decision
from inspections.placards.restrictions import restrictions_on
from inspections.placards.wording import NOTES, TAG_WORDING

# The warnings of a result in P25's high-risk band. Each is also the key of its line in NOTES,
# and the first that applies is printed.
WEAKNESSES = ("vulnerable_ground", "vulnerable_as_built")


@dataclass(frozen=True)
class Seen:
    """What a placard may take from an inspection."""

    restrictions: str
    access: str
    date: datetime
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Source:
    """An inspection or a decision behind the tag, with those restrictions that suit the tag."""

    inspection: UUID | None
    date: datetime
    restrictions: str
    access: str | None = None
    overridden: bool = False


@dataclass(frozen=True)
class Weakness:
    inspection: UUID
    code: str


@dataclass(frozen=True)
class Basis:
    sources: list[Source]
    weaknesses: list[Weakness]
    last_visit: datetime | None


@dataclass(frozen=True)
class Content:
    """`meaning` and `notes` are sentences in English, to be translated where they are shown."""

    meaning: str
    notes: list[str]
    restrictions: list[str]
    exterior_only: bool
    date: datetime | None


def content_of(tag: str, basis: Basis) -> Content:
    sources = basis.sources if tag else []
    visits = [source for source in sources if source.inspection]
    access = {visit.access for visit in visits}
    exterior_only = bool(visits) and "full" not in access
    meaning = TAG_WORDING[tag]["meaning"] if tag else ""
    notes = []
    if tag == Tag.GREEN:
        notes += [code for code in WEAKNESSES if code in {w.code for w in basis.weaknesses}][:1]
        # A reviewer's green does not say that the damage was slight.
        if not visits or any(visit.overridden for visit in visits):
            meaning, notes = NOTES["decided_green"], [f"decided_{code}" for code in notes]
    if exterior_only:
        notes.append("exterior_only" if "exterior" in access else "no_access")
    return Content(
        meaning=meaning,
        notes=[NOTES[note] for note in notes],
        restrictions=list(dict.fromkeys(s.restrictions for s in sources if s.restrictions)),
        exterior_only=exterior_only,
        date=max((s.date for s in sources), default=basis.last_visit if tag else None),
    )


def basis_of(history: History, tag: str, seen: Mapping[int, Seen]) -> Basis:
    return Basis(
        sources=_sources(history, tag, seen) if tag else [],
        weaknesses=_weaknesses(history, seen),
        last_visit=seen[history.reports[-1].id].date if history.reports else None,
    )


def _sources(history: History, tag: str, seen: Mapping[int, Seen]) -> list[Source]:
    """The decisions for this tag, what they weighed, and the inspections that gave it since."""
    decisions = [decision for decision in history.decisions_in_force if decision.tag == tag]
    weighed = _weighed(history, decisions)
    since = [r for r in history.reports if _is_open(history, r, tag) and _gives(history, r, tag)]
    reports = [report for report in history.reports if report in weighed or report in since]
    replaced = {
        earlier.id
        for report in reports
        if _gives(history, report, tag)
        for earlier in _replaced_by(history, report, in_full=seen[report.id].access != "none")
    }
    sources = [
        Source(None, decision.created_at, restrictions_on(tag, decision.restrictions, tag))
        for decision in decisions
    ]
    reworded = any(decision.restrictions for decision in decisions)
    for report in reports:
        if report.id not in replaced:
            visit = seen[report.id]
            text = "" if reworded and report not in since else visit.restrictions
            suited = restrictions_on(tag, text, _written_for(history, report))
            overridden = not _gives(history, report, tag)
            sources.append(Source(report.uuid, visit.date, suited, visit.access, overridden))
    return sources


def _weighed(history: History, decisions: list[Decision]) -> list[Report]:
    """The inspections that were accepted, or else those that counted when they were overridden."""
    accepted = {decision.inspection_id for decision in decisions}
    if not decisions or any(accepted):
        return [report for report in history.reports if report.id in accepted]
    settled = [r for r in history.reports if any(each.settled_by_id for each in r.outcomes)]
    upheld = [decision.tag for decision in decisions if decision.tag == decision.previous_tag]
    return [
        *History(settled).counting_reports,
        *(report for report in settled for tag in upheld if _gives(history, report, tag)),
    ]


def _is_open(history: History, report: Report, tag: str) -> bool:
    """Whether it has a result or a placard of this tag that no reviewer has weighed."""
    is_weighed = any(report.id in each.weighed_inspections for each in history.decisions)
    unsettled = [outcome.tag for outcome in report.outcomes if outcome.settled_by_id is None]
    return tag in unsettled or (report.posted_tag == tag and not is_weighed)


def _gives(history: History, report: Report, tag: str) -> bool:
    """By a result, or by a placard of the inspector's own that is stricter than the result."""
    if any(outcome.tag == tag for outcome in report.outcomes):
        return True
    return report.posted_tag == tag and _posted_stricter(report) and not _left_up(history, report)


def _written_for(history: History, report: Report) -> str:
    """The tag that the inspector had in mind when they wrote the restrictions."""
    if report.posted_tag and not (_posted_stricter(report) and _left_up(history, report)):
        return report.posted_tag
    return _first_tag(report)


def _first_tag(report: Report) -> str:
    return report.outcomes[0].tag if report.outcomes else ""


def _posted_stricter(report: Report) -> bool:
    return STRICTNESS[report.posted_tag] > STRICTNESS[_first_tag(report) or Tag.GREEN]


def _left_up(history: History, report: Report) -> bool:
    """Whether its placard was there for an earlier tag, and is not this inspector's verdict."""
    reports = [each for each in history.reports if each.id < report.id]
    decisions = [each for each in history.decisions if each.created_at < report.received_at]
    if report.supersedes:
        # A tablet that is offline may still hold a tag that has since been relaxed.
        reports += _earlier(history, report)
    elif not _first_tag(report):
        return False
    elif decisions:
        decisions = decisions[-1:]
        reports = [each for each in reports if each.received_at > decisions[0].created_at]
    tags = [decision.tag for decision in decisions] + [each.posted_tag for each in reports]
    tags += [outcome.tag for each in reports for outcome in each.outcomes]
    return any(STRICTNESS[tag] >= STRICTNESS[report.posted_tag] for tag in tags)


def _weaknesses(history: History, seen: Mapping[int, Seen]) -> list[Weakness]:
    """A building stays as it was built: only a full P25, or a correction, takes that back."""
    replaced = {
        earlier.id
        for report in history.reports
        if report.outcomes
        for earlier in _replaced_by(history, report, in_full=report.outcomes[-1].p25 is not None)
    }
    return [
        Weakness(report.uuid, code)
        for report in history.reports
        for code in seen[report.id].warnings
        if code in WEAKNESSES and report.id not in replaced
    ]


def _replaced_by(history: History, report: Report, *, in_full: bool) -> Iterator[Report]:
    """A visit that saw less replaces only the record of that same visit, which it corrects."""
    for earlier in _earlier(history, report):
        if in_full or earlier.inspected_at == report.inspected_at:
            yield earlier


def _earlier(history: History, report: Report) -> list[Report]:
    """What it supersedes, directly or through others; nothing if that is a loop."""
    by_uuid: dict[UUID | None, Report] = {each.uuid: each for each in history.reports}
    chain: list[Report] = []
    step = by_uuid.pop(report.supersedes, None)
    while step:
        chain.append(step)
        step = by_uuid.pop(step.supersedes, None)
    return [] if any(each is report for each in chain) else chain
