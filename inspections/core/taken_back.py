"""What is left of a building's history once things are taken back. Nothing is stored here."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from uuid import UUID

from inspections.core.corrections import Corrections
from inspections.core.history import RESTRICTING, History, Outcome, Report, strictest
from inspections.core.life import settle_past_damage
from inspections.models.base import STRICTNESS, Tag
from inspections.models.decisions import Decision, Posting
from inspections.models.undos import Undo

KINDS = (Undo.Kind.INSPECTION, Undo.Kind.POSTING, Undo.Kind.DECISION)

# The undos that someone asked for at once.
_Act = list[Undo]


def what_counts(record: History) -> History:
    """The history without what was taken back, except where that would be a way round review.

    What holds a yellow or red stays in, and is listed in `held`, until a reviewer takes it back
    too or decides.
    """
    if not record.undos and not _is_settled_from_outside(record):
        return settle_past_damage(record)
    confirmed = {(undo.kind, undo.target) for undo in record.undos if undo.by_reviewer}
    # The records of one visit are withdrawn together, and so are held together.
    together = defaultdict(list)
    for undo in record.undos:
        if (undo.kind, undo.target) not in confirmed:
            together[undo.kind, undo.asked_of].append(undo)
    unconfirmed = list(together.values())
    history = _held_singly(record, unconfirmed)
    if len(unconfirmed) > 1:
        jointly = _held_jointly(record, unconfirmed)
        if jointly.tag in RESTRICTING and STRICTNESS[jointly.tag] > STRICTNESS[history.tag]:
            return jointly
    return history


def going_with(
    history: History, id: UUID, *, only_this_record: bool = False, moves_away: bool = False
) -> list[Report]:
    """The records that a request to withdraw or move this inspection is about, first to last.

    Once it is withdrawn, a request is about what went with it, and never about a later record.
    """
    reports = {report.uuid: report for report in history.record.reports}
    visit = [reports[each] for each in Corrections(reports.values()).visit_of(id)]
    first = {undo.target: undo for undo in reversed(history.undos)}
    undo = first.get(id)

    def goes(report: Report) -> bool:
        if report.uuid in first:
            return undo is not None and first[report.uuid].asked_of == undo.asked_of
        if undo:
            return moves_away and report.received_at < undo.created_at
        return report.uuid == id or not only_this_record

    return [report for report in visit if goes(report)]


def _held_singly(record: History, unconfirmed: list[_Act]) -> History:
    history = _without(record, record.undos)
    tags = [_keeping(record, [act]).tag for act in unconfirmed]
    tag = strictest(tags)
    if tag not in RESTRICTING or STRICTNESS[tag] <= STRICTNESS[history.tag]:
        return history
    held = [act for act, tag_with in zip(unconfirmed, tags, strict=True) if tag_with == tag]
    together = _keeping(record, held)
    # Together they may bring back a decision that settles them.
    return together if together.tag == tag else _keeping(record, held[:1])


def _held_jointly(record: History, unconfirmed: list[_Act]) -> History:
    """A tag may rest on several acts at once, so each undo goes through only if it relaxes none."""
    held, history = unconfirmed, _keeping(record, unconfirmed)
    for act in unconfirmed:
        others = [each for each in held if each is not act]
        after = _keeping(record, others)
        if history.tag not in RESTRICTING or STRICTNESS[after.tag] >= STRICTNESS[history.tag]:
            held, history = others, after
    return history


def _is_settled_from_outside(record: History) -> bool:
    """By a decision on a building from which this one has been unmerged."""
    own = {None, *(decision.pk for decision in record.decisions)}
    return any(each.settled_by_id not in own for r in record.reports for each in r.outcomes)


def _keeping(record: History, acts: list[_Act]) -> History:
    held = [undo for act in acts for undo in act]
    kept = set(held)
    return replace(_without(record, [undo for undo in record.undos if undo not in kept]), held=held)


def _without(record: History, undos: Sequence[Undo]) -> History:
    first = {(undo.kind, undo.target): undo for undo in reversed(undos)}
    gone = {kind: {target for each, target in first if each == kind} for kind in KINDS}
    withdrawn = {
        report.id: first[Undo.Kind.INSPECTION, report.uuid]
        for report in record.reports
        if report.uuid in gone[Undo.Kind.INSPECTION]
    }
    kept = [each for each in record.decisions if each.uuid not in gone[Undo.Kind.DECISION]]
    sound = {each.pk: each for each in kept if not _has_lost_its_grounds(each, record, withdrawn)}
    # A reviewer's own yellow or red may rest on more than the inspections, so it only stops
    # settling anything.
    groundless = [
        _bare(each)
        for each in kept
        if each.pk not in sound and each.kind == Decision.Kind.OVERRIDE and each.tag in RESTRICTING
    ]
    decisions = [*(_replacing_all_before(each, record) for each in sound.values()), *groundless]
    # The correction of a withdrawn inspection corrects what that one corrected.
    links = Corrections(record.reports).passing_over(gone[Undo.Kind.INSPECTION])
    shown = _only_showing(record, undos)
    history = replace(
        record,
        reports=[
            replace(
                report,
                supersedes=links.get(report.uuid, report.supersedes),
                outcomes=list(_as_settled(report.outcomes, sound)),
            )
            for report in record.reports
            if report.id not in withdrawn
        ],
        decisions=sorted(decisions, key=lambda decision: decision.pk),
        postings=[
            posting
            for posting in record.postings
            if posting.uuid not in gone[Undo.Kind.POSTING] and posting.pk not in shown
        ],
        groundless=groundless,
        recorded=record,
    )
    return settle_past_damage(history)


def _has_lost_its_grounds(
    decision: Decision, record: History, withdrawn: Mapping[int, Undo]
) -> bool:
    """Whether it may have rested on an inspection that has since been withdrawn."""
    weighed = [
        report for report in record.reports if decision in record.weighed_by.get(report.id, ())
    ]
    lost = [
        report
        for report in weighed
        if report.id in withdrawn and withdrawn[report.id].created_at >= decision.created_at
    ]
    if decision.inspection_id:
        return decision.inspection_id in withdrawn
    if not lost:
        return False
    left = [report for report in weighed if report.id not in withdrawn]
    # A green placard that no result bears out is no ground for anything.
    if not any(r.posted_tag in RESTRICTING or any(o.tag for o in r.outcomes) for r in left):
        return True
    allowed = STRICTNESS[decision.tag or Tag.GREEN]
    overruled = [
        decision.previous_tag,
        *(tag for report in left for tag in _tags_of(report)),
        *(each.tag for each in record.postings if each.pk in decision.weighed_postings),
    ]
    spoke_for_it = any(STRICTNESS[tag] <= allowed for report in lost for tag in _tags_of(report))
    return spoke_for_it and STRICTNESS[strictest(overruled)] > allowed


def _tags_of(report: Report) -> set[str]:
    return {report.posted_tag, *(outcome.tag for outcome in report.outcomes)} - {""}


def _bare(decision: Decision) -> Decision:
    bare = copy(decision)
    bare.replaces, bare.weighed_inspections, bare.weighed_postings = [], [], []
    bare.previous_tag = ""
    return bare


def _replacing_all_before(decision: Decision, record: History) -> Decision:
    """So that taking back the second of three decisions does not bring back the first."""
    replaced = set(decision.replaces)
    for earlier in reversed(record.decisions):
        if earlier.pk in replaced:
            replaced.update(earlier.replaces)
    relinked = copy(decision)
    relinked.replaces = sorted(replaced)
    return relinked


def _as_settled(outcomes: list[Outcome], sound: Mapping[int, Decision]) -> Iterator[Outcome]:
    """Each result with the last decision that weighed it and still counts."""
    previous: Outcome | None = None
    for outcome in outcomes:
        if outcome.settled_by_id and outcome.settled_by_id not in sound:
            earlier = [pk for pk in outcome.settled_earlier_by or () if pk in sound]
            # Scored again since, to the same tag. An override has not seen its findings.
            same = previous.settled_by_id if previous and previous.tag == outcome.tag else None
            if same and sound[same].kind != Decision.Kind.OVERRIDE:
                earlier.append(same)
            outcome = replace(outcome, settled_by_id=max(earlier, default=None))
        yield outcome
        previous = outcome


def _only_showing(record: History, undos: Sequence[Undo]) -> set[int]:
    """The postings that put up the tag which an undone act gave, and so are no verdicts."""
    reports = {report.uuid: report for report in record.reports}
    return {
        posting.pk
        for posting in record.postings
        if any(_only_showed(posting, undo, reports.get(undo.target), record) for undo in undos)
    }


def _only_showed(posting: Posting, undo: Undo, report: Report | None, record: History) -> bool:
    if posting.created_at > undo.created_at:
        return False
    before = [each for each in record.decisions if each.created_at < posting.created_at]
    # Those from another laptop are stored in another order than there.
    before.sort(key=lambda decision: decision.created_at)
    if before and before[-1].uuid == undo.target:
        return before[-1].tag == posting.tag
    return (
        report is not None
        and report.received_at < posting.created_at
        and posting.tag in _tags_of(report)
        and all(
            d.tag == posting.tag for d in record.weighed_by.get(report.id, ()) if d in before[-1:]
        )
    )
