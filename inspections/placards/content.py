"""What a placard says beyond its tag, as a pure function of the building's history.

The print, the API and the public page show this. A tablet is sent the `Basis`, and adds to it the
visits that the server has not heard of: static/field/data/placard.js.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from uuid import UUID

from inspections.core.corrections import Corrections
from inspections.core.history import History, Report, strictest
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
    left_up = _left_up(history)
    giving = {report.id for report in history.reports if _gives(report, tag, left_up)}
    weighed = {report.id for report in _weighed(history, decisions, giving)}
    since = {r.id for r in history.reports if r.id in giving and _is_open(history, r, tag)}
    reports = [report for report in history.reports if report.id in weighed or report.id in since]
    replaced = _replaced(
        history,
        [report for report in reports if report.id in giving],
        saw_all=lambda report: seen[report.id].access != "none",
    )
    sources = [
        Source(None, decision.created_at, restrictions_on(tag, decision.restrictions, tag))
        for decision in decisions
    ]
    reworded = any(decision.restrictions for decision in decisions)
    for report in reports:
        if report.uuid not in replaced:
            visit = seen[report.id]
            text = "" if reworded and report.id not in since else visit.restrictions
            suited = restrictions_on(tag, text, _written_for(report, left_up))
            overridden = report.id not in giving
            sources.append(Source(report.uuid, visit.date, suited, visit.access, overridden))
    return sources


def _weighed(history: History, decisions: list[Decision], giving: set[int]) -> list[Report]:
    """The inspections that were accepted, or else those that counted when they were overridden."""
    accepted = {decision.inspection_id for decision in decisions}
    if not decisions or any(accepted):
        return [report for report in history.reports if report.id in accepted]
    settled = [r for r in history.reports if any(each.settled_by_id for each in r.outcomes)]
    is_upheld = any(decision.tag == decision.previous_tag for decision in decisions)
    return [
        *History(settled).counting_reports,
        *(report for report in settled if is_upheld and report.id in giving),
    ]


def _is_open(history: History, report: Report, tag: str) -> bool:
    """Whether it has a result or a placard of this tag that no reviewer has weighed."""
    unsettled = [outcome.tag for outcome in report.outcomes if outcome.settled_by_id is None]
    return tag in unsettled or (report.posted_tag == tag and report.id not in history.weighed_by)


def _gives(report: Report, tag: str, left_up: set[int]) -> bool:
    """By a result, or by a placard of the inspector's own that is stricter than the result."""
    if any(outcome.tag == tag for outcome in report.outcomes):
        return True
    return report.posted_tag == tag and _posted_stricter(report) and report.id not in left_up


def _written_for(report: Report, left_up: set[int]) -> str:
    """The tag that the inspector had in mind when they wrote the restrictions."""
    if report.posted_tag and report.id not in left_up:
        return report.posted_tag
    return _first_tag(report)


def _first_tag(report: Report) -> str:
    return report.outcomes[0].tag if report.outcomes else ""


def _posted_stricter(report: Report) -> bool:
    return STRICTNESS[report.posted_tag] > STRICTNESS[_first_tag(report) or Tag.GREEN]


def _left_up(history: History) -> set[int]:
    """The inspections whose stricter placard was there for an earlier tag, and is no verdict."""
    if not any(map(_posted_stricter, history.reports)):
        return set()
    in_its_chain = _strictest_superseded(history)
    # For each tag, when the last inspection so far that had it was received.
    last_had: dict[str, datetime] = {}
    found = set()
    for report in history.reports:
        if _posted_stricter(report) and (report.supersedes or _first_tag(report)):
            decisions = [each for each in history.decisions if each.created_at < report.received_at]
            tags = [*last_had, *(each.tag for each in decisions)]
            if report.supersedes:
                # A tablet that is offline may still hold a tag that has since been relaxed.
                tags.append(in_its_chain[report.uuid])
            elif decisions:
                last = decisions[-1]
                tags = [last.tag, *(tag for tag, at in last_had.items() if at > last.created_at)]
            if STRICTNESS[strictest(tags)] >= STRICTNESS[report.posted_tag]:
                found.add(report.id)
        tag = _strictest_of(report)
        last_had[tag] = max(report.received_at, last_had.get(tag, report.received_at))
    return found


def _strictest_of(report: Report) -> str:
    return strictest([report.posted_tag, *(outcome.tag for outcome in report.outcomes)])


def _strictest_superseded(history: History) -> dict[UUID, str]:
    own = {report.uuid: _strictest_of(report) for report in history.reports}
    corrections = Corrections(history.reports)
    found: dict[UUID, str] = {}
    for id in corrections.in_order:
        earlier = corrections.earlier.get(id)
        found[id] = strictest([own[earlier], found[earlier]]) if earlier in own else ""
    return found


def _weaknesses(history: History, seen: Mapping[int, Seen]) -> list[Weakness]:
    """A building stays as it was built: only a full P25, or a correction, takes that back."""
    scored = [report for report in history.reports if report.outcomes]
    replaced = _replaced(history, scored, saw_all=lambda each: each.outcomes[-1].p25 is not None)
    return [
        Weakness(report.uuid, code)
        for report in history.reports
        for code in seen[report.id].warnings
        if code in WEAKNESSES and report.uuid not in replaced
    ]


def _replaced(
    history: History, by: list[Report], *, saw_all: Callable[[Report], bool]
) -> set[UUID]:
    """A visit that saw less replaces only the record of that same visit, which it corrects."""
    corrections = Corrections(history.reports)
    in_full = [report for report in by if saw_all(report)]
    return corrections.replaced_by(in_full) | corrections.corrected_by(by)
