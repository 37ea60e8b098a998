"""Picks a few of a long history's inspections that give the same standing as all of them.

Without this, each new inspection would have the whole history read again. Inspections are of one
kind if the rules in standing.py cannot tell them apart but by R or by date, and the extremes of a
kind stand in for the rest. A rule that reads something new of an inspection needs it in `_kinds`.
"""

from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from uuid import UUID

from inspections.core.corrections import Corrections
from inspections.core.history import History, Report
from inspections.core.standing import placards_of_visits, severity
from inspections.models.base import Tag

# A history of this many inspections is abridged.
LONG = 20
# So many are never left out, since they are the ones that get corrected or scored again.
RECENT = 8


@dataclass(frozen=True)
class Abridged:
    """Inspections that are not yet scored are neither kept nor counted, but for a few."""

    kept: list[int]
    # How many scored ones are left out.
    left_out: int
    # What a kept one supersedes instead of one that is left out.
    links: list[tuple[int, str | None]]
    # Those that stand in for others, each with the kind that it must still be of.
    stand_ins: list[tuple[int, str]]


def abridge(history: History, before: Abridged | None = None) -> Abridged | None:
    """Of a whole history, or of what was kept `before` with what is new. None if it cannot be."""
    record = history.record
    if any(each.failed for each in record.reports) or Corrections(record.reports).has_loop:
        return None
    scored = [report for report in record.reports if report.outcomes]
    known, taken_back = {None, *(report.uuid for report in scored)}, record.taken_back
    kept = {report.id for report in scored[-RECENT:]}
    kept |= {each.inspection_id for each in record.decisions if each.inspection_id}
    kept |= {r.id for r in record.reports if r.uuid in taken_back}
    kept |= {report.id for report in scored if report.supersedes not in known}
    # A placard counts before its inspection is scored.
    kept |= set({r.posted_tag: r.id for r in record.reports if not r.outcomes}.values())

    kinds, alike = _kinds(history), defaultdict(list)
    for report in scored:
        if report.id not in kept:
            alike[kinds[report.id]].append(report)
    stood_in = dict(before.stand_ins if before else ())
    stand_ins: dict[int, str] = {}
    for kind, reports in alike.items():
        extremes = {report.id for report in _extremes(reports)}
        kept |= extremes
        if len(extremes) < len(reports) or any(report.id in stood_in for report in reports):
            stand_ins |= dict.fromkeys(extremes, _digest(kind))
    kept |= _related(scored, kept, taken_back)

    left_out = {report.uuid for report in scored if report.id not in kept}
    passing = Corrections(scored).passing_over(left_out)
    links = dict(before.links if before else ())
    for report in scored:
        if report.uuid in passing or report.id in links:
            earlier = passing.get(report.uuid, report.supersedes)
            links[report.id] = str(earlier) if earlier else None
    return Abridged(
        kept=sorted(kept),
        left_out=len(left_out) + (before.left_out if before else 0),
        links=[(pk, earlier) for pk, earlier in links.items() if pk in kept],
        stand_ins=sorted(stand_ins.items()),
    )


def relinked(record: History, abridged: Abridged) -> History:
    """Close the chains of corrections over what is left out. Changes the record in place."""
    links = {pk: UUID(earlier) if earlier else None for pk, earlier in abridged.links}
    for report in record.reports:
        report.supersedes = links.get(report.id, report.supersedes)
    return record


def still_holds(
    history: History, before: Abridged, *, scored: Collection[int], fragile: Collection[int]
) -> bool:
    """Whether what was kept still speaks for the rest, now that these have a new result or doubt.

    `history` has what was kept, and those that were `scored`.
    """
    reports, kept = history.record.reports, set(before.kept)
    known = {None, *(report.uuid for report in reports if report.outcomes)}
    for report in reports:
        if report.id in scored:
            *earlier, last = report.outcomes
            if not earlier and report.supersedes not in known:
                return False
            if earlier and (report.id not in kept or (earlier[-1].tag and not last.tag)):
                return False
    stand_ins = dict(before.stand_ins)
    if not kept.issuperset(fragile) and history.tag == Tag.GREEN:
        last_results = (r.outcomes[-1] for r in history.counting_reports if r.id in stand_ins)
        doubts = [each.fragile for each in last_results if each.settled_by_id is None]
        if doubts and not any(doubts):
            return False
    kinds = _kinds(history)
    return all(pk in kinds and _digest(kinds[pk]) == kind for pk, kind in stand_ins.items())


def _kinds(history: History) -> dict[int, tuple[object, ...]]:
    record = history.record
    scored = [report for report in record.reports if report.outcomes]
    corrections, placards = Corrections(scored), placards_of_visits(scored)
    counting, taken_back = {report.id for report in history.reports}, record.taken_back
    # With and without the withdrawn ones that are held for a reviewer.
    later = [
        [report for report in scored if report.id in counting],
        [report for report in scored if report.uuid not in taken_back],
    ]
    followed = [corrections.replaced_by(some) for some in later]
    replaced = [corrections.replaced_by(r for r in some if _is_tagged(r)) for some in later]
    moments = sorted(
        [
            *(each.created_at for each in record.decisions),
            *(each.created_at for each in record.postings),
            *(each.at for each in record.life.stages),
        ]
    )

    def kind_of(report: Report) -> tuple[object, ...]:
        placard = placards.get(report.id)
        return (
            (report.building_id, report.posted_tag, report.has_placard, bool(report.was_overruled)),
            bisect(moments, report.received_at),
            tuple(decision.pk for decision in record.weighed_by.get(report.id, ())),
            tuple(report.uuid in some for some in followed),
            _is_tagged(report) and tuple(report.uuid in some for some in replaced),
            placard and (placard.user_id, placard.is_backdated, placard.earliest is None),
            *(
                (
                    (each.tag, each.no_access, each.fragile),
                    (each.settled_by_id, *(each.settled_earlier_by or ())),
                    each.created_at and bisect(moments, each.created_at),
                )
                for each in report.outcomes
            ),
        )

    return {report.id: kind_of(report) for report in scored}


def _extremes(alike: list[Report]) -> Iterator[Report]:
    newest_first = alike[::-1]
    yield min(alike, key=lambda report: report.received_at)
    yield max(newest_first, key=lambda report: report.received_at)
    yield max(newest_first, key=lambda report: min(report.inspected_at, report.received_at))
    for place in range(len(alike[0].outcomes)):
        yield max(alike, key=lambda report: severity(report.outcomes[place]))


def _related(scored: list[Report], kept: set[int], taken_back: set[UUID]) -> set[int]:
    """Those without which a kept one would no longer be seen to be replaced, or backdated."""
    by_uuid: dict[UUID | None, Report] = {report.uuid: report for report in scored}
    corrections, placards = Corrections(scored), placards_of_visits(scored)
    needs = defaultdict(list)
    qualities: list[Callable[[Report], bool]] = [bool, _is_tagged, lambda r: r.has_placard]
    for has_quality in qualities:
        last: dict[UUID | None, Report] = {}
        for id in reversed(corrections.in_order):
            report = by_uuid[id]
            if id in last:
                needs[report.id].append(last[id])
            if id in last or (has_quality(report) and id not in taken_back):
                last.setdefault(report.supersedes, last.get(id, report))
    for report in scored:
        if report.id in placards and report.supersedes in by_uuid:
            needs[report.id].append(by_uuid[report.supersedes])
    found, waiting = set(), list(kept)
    while waiting:
        new = {report.id for report in needs.pop(waiting.pop(), ())}
        found |= new
        waiting += new
    return found


def _is_tagged(report: Report) -> bool:
    return bool(report.outcomes[-1].tag)


def _digest(kind: tuple[object, ...]) -> str:
    return blake2b(repr(kind).encode(), digest_size=8).hexdigest()
