"""Takes a merge back, so that two records are two buildings again."""

from collections.abc import Collection, Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _

from inspections.core.history import RESTRICTING, strictest
from inspections.core.life import Merged, stage_from
from inspections.core.selectors.history import histories
from inspections.core.selectors.life import merges_of, stages_of
from inspections.core.selectors.moments import next_moment
from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.decisions import decide, refresh_after_undo
from inspections.core.services.events import record_events
from inspections.core.services.retiring import drop_former_members
from inspections.core.services.standing import refresh_standing
from inspections.core.services.undo import record_undo
from inspections.lib.errors import Invalid, Stale
from inspections.models.audit import AuditEntry
from inspections.models.base import STRICTNESS
from inspections.models.buildings import Building
from inspections.models.decisions import Decision, Posting
from inspections.models.undos import Skipped, Undo
from inspections.review import inheritance
from inspections.review.services import retrying_deadlocks

Records = dict[int, Building]
_SAVED = (
    *inheritance.FIELDS,
    *("lent_details", "merged_into", "stage", "reinspection_due_since", "search_text"),
)


def last_unmerge(duplicate: Building) -> Undo | None:
    return duplicate.undos.filter(kind=Undo.Kind.MERGE).order_by("pk").last()


def unmerge(*, duplicate: Building, reviewer: User, reason: str) -> tuple[Undo, bool]:
    """Part the record that was merged away, with its own duplicates, from the one that stayed."""
    return retrying_deadlocks(lambda: _unmerge(duplicate.pk, reviewer, reason))


@transaction.atomic
def _unmerge(duplicate_id: int, reviewer: User, reason: str) -> tuple[Undo, bool]:
    [survivor] = lock_buildings([duplicate_id])
    if survivor.pk == duplicate_id:
        if earlier := last_unmerge(survivor):
            return earlier, False
        raise Invalid(_("This building was not merged into another. Choose the one that was."))
    if survivor.retired_at:
        raise Stale(_("This building is retired. Restore it first."))
    duplicates = survivor.merged.order_by("pk").select_for_update(no_key=True)
    records = {each.pk: each for each in (survivor, *duplicates)}
    duplicate, merges = records[duplicate_id], merges_of(records)
    chain = _chain_from(duplicate_id, merges)
    merges.remove(chain[0])
    undo, _is_new = record_undo(
        Undo.Kind.MERGE,
        chain[0].uuid,
        campaign=survivor.campaign,
        actor=reviewer,
        reason=reason,
        building=duplicate,
        details={"from": str(survivor.uuid), "name": str(survivor)},
    )
    ruling = _take_back_decisions(undo, survivor, chain, _leaving(duplicate_id, merges))
    _return_details(undo, records, chain, merges)
    _part(undo, duplicate, survivor, records, merges)
    if survivor.stage and any(each.id > chain[-1].id for each in stages_of([survivor.pk])):
        _skip(undo, survivor, _("Stage"), Skipped.Why.CHANGED)

    pair = [survivor, duplicate]
    refresh_standing(pair, actor=reviewer)
    if ruling and STRICTNESS[ruling.tag] > STRICTNESS[strictest(each.tag for each in pair)]:
        _decide_again(ruling, pair, reviewer)
    elif survivor.tag != duplicate.tag and Posting.objects.filter(_while_merged(chain)).exists():
        for building in pair:
            building.door_in_doubt_since = next_moment(building)
            building.save(update_fields=["door_in_doubt_since"])
    for building in pair:
        refresh_after_undo(building.pk, reviewer)
    return undo, True


def _chain_from(record_id: int, merges: Collection[Merged]) -> list[Merged]:
    """The merges that lead from a record to the building that stayed."""
    merge_of = {merge.duplicate_id: merge for merge in merges}
    chain = []
    while merge := merge_of.get(record_id):
        chain.append(merge)
        record_id = merge.survivor_id
    return chain


def _leaving(duplicate_id: int, merges: Sequence[Merged]) -> set[int]:
    """The duplicate, and the records that were merged into it."""
    leaving = {duplicate_id}
    for merge in reversed(merges):
        if merge.survivor_id in leaving:
            leaving.add(merge.duplicate_id)
    return leaving


def _while_merged(chain: Sequence[Merged]) -> Q:
    steps = (Q(building=merge.survivor_id, created_at__gte=merge.at) for merge in chain)
    return Q(*steps, _connector=Q.OR)


def _take_back_decisions(
    undo: Undo, survivor: Building, chain: Sequence[Merged], leaving: set[int]
) -> Decision | None:
    """Take back what was decided for the pair; return the yellow or red of it that stood."""
    history = histories([survivor])[survivor.pk]
    since = set(Decision.objects.filter(_while_merged(chain)))
    record = history.record
    # One from another laptop may be older than the merge is here.
    across = {
        decision
        for report in record.reports
        for decision in record.weighed_by.get(report.id, ())
        if (report.building_id in leaving) != (decision.building_id in leaving)
    }
    made = [each for each in record.decisions if each in since or each in across]
    for decision in made:
        record_undo(
            Undo.Kind.DECISION,
            decision.uuid,
            campaign=undo.campaign,
            actor=undo.actor,
            reason=undo.reason,
            building=decision.building,
            details={"unmerge": str(undo.target)},
            confirmable=True,
        )
    stood = [d for d in history.decisions_in_force if d in made and d.tag in RESTRICTING]
    return max(stood, key=lambda decision: STRICTNESS[decision.tag], default=None)


def _decide_again(ruling: Decision, pair: Sequence[Building], reviewer: User) -> None:
    """Neither history explains this tag, so the reviewer may have seen either building."""
    reason = _("Decided while two records were merged, and kept on both: %(reason)s")
    for building in pair:
        decide(
            building=building,
            reviewer=reviewer,
            revision=building.revision,
            kind=Decision.Kind.OVERRIDE,
            tag=ruling.tag,
            reason=reason % {"reason": ruling.reason},
            restrictions=ruling.restrictions,
        )


def _return_details(
    undo: Undo, records: Records, chain: Sequence[Merged], remaining: Sequence[Merged]
) -> None:
    duplicate, survivor = records[chain[0].duplicate_id], records[chain[-1].survivor_id]
    if duplicate.lent_details is None:
        # Release 1 kept no note of what was lent, and two records may well have said the same.
        held = inheritance.details_of(survivor)
        for key, values in inheritance.details_of(duplicate).items():
            if held.get(key) == values:
                _skip(undo, survivor, inheritance.label_of(key), Skipped.Why.UNKNOWN)
    for key in list(duplicate.lent_details or {}):
        for merge in chain:
            lender, holder = records[merge.duplicate_id], records[merge.survivor_id]
            if key not in (lender.lent_details or {}):
                break
            others = [records[m.duplicate_id] for m in remaining if m.survivor_id == holder.pk]
            if not inheritance.take_back(key, lender, holder, others):
                _skip(undo, holder, inheritance.label_of(key), Skipped.Why.CHANGED)
                break


def _part(
    undo: Undo, duplicate: Building, survivor: Building, records: Records, merges: list[Merged]
) -> None:
    leaving = _leaving(duplicate.pk, merges)
    for pk in leaving:
        records[pk].merged_into = None if pk == duplicate.pk else duplicate
    stages = stages_of(records)
    for record in records.values():
        record.stage = stage_from(record.pk, stages, merges)
    staying = records.keys() - leaving
    marks = AuditEntry.objects.filter(building__in=staying, action="building.reinspection_due")
    if not marks.exists():
        survivor.reinspection_due_since = None
    drop_former_members([survivor, duplicate])
    set_search_text_and_district(undo.campaign, [survivor, duplicate])
    entry = AuditEntry(
        campaign=undo.campaign,
        building=survivor,
        actor=undo.actor,
        action="building.unmerged",
        after={"duplicate": str(duplicate.uuid), "name": str(duplicate), "reason": undo.reason},
    )
    record_events([entry], changed=list(records.values()), fields=_SAVED)


def _skip(undo: Undo, building: Building, name: str, why: Skipped.Why) -> None:
    Skipped.objects.create(undo=undo, building=building, name=name[:500], why=why)
