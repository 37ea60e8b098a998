"""Withdraws an inspection, or moves it to the building that it is really of."""

from typing import Any
from uuid import UUID, uuid5

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.corrections import Corrections
from inspections.core.history import History, Report, strictest
from inspections.core.selectors.history import family_ids, histories
from inspections.core.selectors.inspections import checks_of
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.decisions import refresh_after_undo
from inspections.core.services.events import record_event
from inspections.core.services.intake import store_copy
from inspections.core.services.lent_details import empty_what_it_filled
from inspections.core.services.results import queue_checks
from inspections.core.services.undo import may_review, record_undo
from inspections.core.taken_back import going_with
from inspections.lib.errors import Forbidden, Invalid
from inspections.models.base import STRICTNESS, Tag
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.checks import AftershockCheck
from inspections.models.decisions import Decision
from inspections.models.inspections import Inspection
from inspections.models.undos import Undo


@transaction.atomic
def withdraw(
    *,
    inspection: Inspection,
    actor: User,
    reason: str,
    move_to: Building | dict[str, Any] | None = None,
    only_this_record: bool = False,
    only_confirms: bool = False,
    with_its_import: bool = False,
    in_person: bool = True,
) -> tuple[Undo, bool]:
    """Withdraw it with the rest of its visit; return its undo, and whether anything changed.

    With `move_to`, a building or the details of one as in an inspection, copies count there.
    It is for the inspector or a reviewer, or for whoever undoes the import that brought it.
    """
    campaign = inspection.campaign
    if not with_its_import:
        check_may_withdraw(inspection, actor)
    if only_this_record and move_to:
        message = _("All records of a visit are of one building, so they move together.")
        raise Invalid.field("only_this_record", message)
    named = {"id": str(move_to.uuid)} if isinstance(move_to, Building) else move_to
    target = campaign.buildings.filter(uuid=named["id"]).first() if named else None
    # Both at once, so that two moves in opposite directions cannot deadlock.
    lock_buildings([inspection.building_id, *([target.pk] if target else [])])
    [locked] = lock_buildings([inspection.building_id])
    there = family_ids(lock_buildings([target.pk])[0]) if target else []

    history = histories([locked])[locked.pk]
    earlier = [undo for undo in history.undos if undo.target == inspection.uuid]
    if locked.pk in there and not earlier:
        raise Invalid.field("building", _("The inspection is already on that building."))
    moves_away = named is not None and locked.pk not in there
    going = going_with(
        history, inspection.uuid, only_this_record=only_this_record, moves_away=moves_away
    )
    rows = campaign.inspections.prefetch_related("building").in_bulk([each.id for each in going])
    records = [rows[each.id] for each in going]
    asked: dict[str, Any] = {"actor": actor, "reason": reason, "in_person": in_person}
    undo, is_new = _record(inspection, records, history, named, only_this_record, **asked)

    copy = inspection.copies.first()
    if named is None:
        is_repeat = any(_is_the_same_request(each, actor, reason) for each in earlier)
        confirms = is_new and any(each in history.held for each in earlier)
        if copy and not (is_repeat or confirms or only_confirms):
            # Nobody has looked at the other building, so its yellow or red waits for a reviewer.
            asked["in_person"] = False
            is_new |= withdraw(inspection=copy, only_this_record=only_this_record, **asked)[1]
        return undo, is_new
    if copy and copy.building_id not in there:
        is_new |= withdraw(inspection=copy, move_to=named, **asked)[1]
    return undo, _move(records, history.record, named, actor, reason) or is_new


def withdraw_with(
    undo: Undo, late: list[Inspection], visit: list[Inspection], history: History
) -> int | None:
    """Let `late` records follow the visit that `undo` took. Gives the building that they move to.

    Nobody has seen them, so a yellow or red among them waits for a reviewer. Call with the lock.
    """
    withdrawn = next(each for each in visit if each.uuid == undo.target)
    copy = withdrawn.copies.first()
    named = copy.document["building"] if copy else None
    asked: dict[str, Any] = {"actor": undo.actor, "reason": undo.reason}
    _record(withdrawn, [withdrawn, *late], history, named, False, in_person=False, **asked)
    if named:
        moving = [each for each in visit if each in late or each.copies.exists()]
        _move(moving, history.record, named, **asked)
    return copy.building_id if copy else None


def _record(
    inspection: Inspection,
    records: list[Inspection],
    history: History,
    named: dict[str, Any] | None,
    only_this_record: bool,
    *,
    actor: User,
    reason: str,
    in_person: bool,
) -> tuple[Undo, bool]:
    """Record each one's withdrawal, and only then derive the tag."""
    first = {undo.target: undo for undo in reversed(history.undos)}
    asked_of = first[inspection.uuid].asked_of if inspection.uuid in first else str(inspection.uuid)
    done = {}
    for each in records:
        details = {"building": named["id"]} if named else {}
        if str(each.uuid) != asked_of or not only_this_record:
            details["with"] = asked_of
        done[each.pk] = record_undo(
            Undo.Kind.INSPECTION,
            each.uuid,
            campaign=inspection.campaign,
            actor=actor,
            reason=reason,
            building=each.building,
            details=details,
            confirmable=True,
            in_person=in_person,
        )
    for each in records:
        if each.uuid not in first:
            empty_what_it_filled(each, actor)
    if is_new := any(is_new for _undo, is_new in done.values()):
        refresh_after_undo(inspection.building_id, actor)
    return done[inspection.pk][0], is_new


def _is_the_same_request(undo: Undo, actor: User, reason: str) -> bool:
    """A withdrawal that is sent again must not undo a move that was made since."""
    is_theirs = (undo.actor_id, undo.reason) == (actor.pk, reason.strip())
    return is_theirs and "building" not in undo.details


def check_may_withdraw(inspection: Inspection, actor: User) -> None:
    if inspection.inspector_id != actor.pk and not may_review(inspection.campaign, actor):
        raise Forbidden(_("Only its inspector or a reviewer can withdraw an inspection."))


def id_after_move(uuid: UUID) -> UUID:
    return uuid5(uuid, "moved")


def _move(
    records: list[Inspection], record: History, building: dict[str, Any], actor: User, reason: str
) -> bool:
    """Store a copy of each record of a visit that has none, the first one first. Says if any."""
    copies = Inspection.objects.filter(moved_from__in=records).order_by("pk")
    dates = dict(copies.values_list("moved_from", "inspected_at"))
    if len(dates) == len(records):
        return False
    campaign, moving = records[0].campaign, {each.uuid for each in records}
    moved = Inspection.objects.filter(moved_from__in=[report.id for report in record.reports])
    left = record.taken_back - moving - set(moved.values_list("moved_from__uuid", flat=True))
    links = Corrections(record.reports).passing_over(left)
    reports, taken_back = {report.id: report for report in record.reports}, record.taken_back
    # A fast clock must not pass an old visit for one made after an aftershock.
    latest_date = max(dates.values(), default=min(each.received_at for each in records))
    for each in (each for each in records if each.pk not in dates):
        earlier = links.get(each.uuid, each.supersedes)
        if earlier and (earlier in moving or not _is_on(building, earlier, campaign)):
            # What it supersedes may be moved before it or after it.
            earlier = id_after_move(earlier)
        document = each.document | {
            "id": str(id_after_move(each.uuid)),
            "building": building,
            "supersedes": str(earlier) if earlier else None,
        }
        if each.inspected_at > latest_date:
            document["inspected_at"] = latest_date.isoformat()
        weighing = [d for d in record.weighed_by.get(each.pk, ()) if d.uuid not in taken_back]
        copy = store_copy(each, document, was_overruled=_was_overruled(reports[each.pk], weighing))
        _ask_checks_again(each, copy)
        record_event(
            "inspection.moved",
            campaign=campaign,
            actor=actor,
            building=copy.building,
            before={"id": str(each.uuid), "building": str(each.building.uuid)},
            after={"id": str(copy.uuid), "building": building["id"], "reason": reason.strip()},
        )
    refresh_after_undo(copy.building_id, actor)
    return True


def _is_on(building: dict[str, Any], uuid: UUID, campaign: Campaign) -> bool:
    target = campaign.buildings.filter(uuid=building["id"]).first()
    there = family_ids(target.merged_into or target) if target else []
    return campaign.inspections.filter(uuid=uuid, building__in=there).exists()


def _was_overruled(report: Report, weighing: list[Decision]) -> bool:
    """Whether the last reviewer to weigh it chose a stricter tag, perhaps for what it shows."""
    if not weighing:
        return bool(report.was_overruled)
    last, earned = weighing[-1], strictest([Tag.GREEN, *(o.tag for o in report.outcomes[-1:])])
    return last.kind == last.Kind.OVERRIDE and STRICTNESS[last.tag] > STRICTNESS[earned]


def _ask_checks_again(inspection: Inspection, copy: Inspection) -> None:
    """Scoring asks only for the survey's own and the campaign's, but any may have given the tag."""
    checks = checks_of([inspection.pk])[inspection.pk]
    if any(check.origin == check.Origin.ASKED for check in checks):
        again = [
            AftershockCheck(
                campaign_id=copy.campaign_id,
                inspection=copy,
                origin=check.origin,
                request=check.request,
                asked_by_id=check.asked_by_id,
            )
            for check in checks
            if check.status in (check.Status.DONE, check.Status.PENDING)
        ]
        queue_checks(AftershockCheck.objects.bulk_create(again))
