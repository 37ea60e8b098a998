"""Withdraws an inspection, or moves it to the building that it is really of."""

from typing import Any
from uuid import UUID, uuid5

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.history import strictest
from inspections.core.selectors.history import family_ids, histories
from inspections.core.selectors.inspections import checks_of, withdrawals
from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.decisions import refresh_after_undo
from inspections.core.services.events import record_event
from inspections.core.services.intake import store_copy
from inspections.core.services.results import queue_checks
from inspections.core.services.undo import may_review, record_undo
from inspections.lib.errors import Forbidden, Invalid
from inspections.models.base import STRICTNESS, Tag
from inspections.models.buildings import Building
from inspections.models.checks import AftershockCheck
from inspections.models.inspections import Inspection
from inspections.models.undos import Undo

_POSITION = {"latitude", "longitude"}


@transaction.atomic
def withdraw(
    *,
    inspection: Inspection,
    actor: User,
    reason: str,
    move_to: Building | dict[str, Any] | None = None,
    with_its_import: bool = False,
    in_person: bool = True,
) -> tuple[Undo, bool]:
    """Withdraw it; return the undo, and whether anything changed.

    With `move_to`, a building or the details of one as in an inspection, a copy counts there.
    It is for the inspector or a reviewer, or for whoever undoes the import that brought it.
    """
    campaign = inspection.campaign
    if not with_its_import:
        check_may_withdraw(inspection, actor)
    named = {"id": str(move_to.uuid)} if isinstance(move_to, Building) else move_to
    target = campaign.buildings.filter(uuid=named["id"]).first() if named else None
    # Both at once, so that two moves in opposite directions cannot deadlock.
    lock_buildings([inspection.building_id, *([target.pk] if target else [])])
    [locked] = lock_buildings([inspection.building_id])
    there = family_ids(lock_buildings([target.pk])[0]) if target else []

    was_withdrawn = withdrawals(campaign.pk).filter(target=inspection.uuid).exists()
    if locked.pk in there and not was_withdrawn:
        raise Invalid.field("building", _("The inspection is already on that building."))
    undo, is_new = record_undo(
        Undo.Kind.INSPECTION,
        inspection.uuid,
        campaign=campaign,
        actor=actor,
        reason=reason,
        building=inspection.building,
        details={"building": named["id"]} if named else {},
        confirmable=True,
        in_person=in_person,
    )
    if not was_withdrawn:
        _empty_what_it_filled(inspection, actor)
    if is_new:
        refresh_after_undo(locked.pk, actor)
    copy = inspection.copies.first()
    if named is None or (copy and copy.building_id in there):
        return undo, is_new
    if copy:
        _undo, has_moved = withdraw(
            inspection=copy, actor=actor, reason=reason, move_to=named, in_person=in_person
        )
        return undo, has_moved or is_new
    _copy(inspection, named, there, actor, reason)
    return undo, True


def check_may_withdraw(inspection: Inspection, actor: User) -> None:
    if inspection.inspector_id != actor.pk and not may_review(inspection.campaign, actor):
        raise Forbidden(_("Only its inspector or a reviewer can withdraw an inspection."))


def id_after_move(uuid: UUID) -> UUID:
    return uuid5(uuid, "moved")


def _copy(
    inspection: Inspection, building: dict[str, Any], there: list[int], actor: User, reason: str
) -> None:
    earlier = inspection.supersedes
    if earlier and not Inspection.objects.filter(building__in=there, uuid=earlier).exists():
        # What it corrects may be moved before it or after it.
        earlier = id_after_move(earlier)
    document = inspection.document | {
        "id": str(id_after_move(inspection.uuid)),
        "building": building,
        "supersedes": str(earlier) if earlier else None,
    }
    # A fast clock must not pass an old visit for one made after an aftershock.
    if inspection.inspected_at > inspection.received_at:
        document["inspected_at"] = inspection.received_at.isoformat()
    copy = store_copy(inspection, document, was_overruled=_was_overruled(inspection))
    _ask_checks_again(inspection, copy)
    record_event(
        "inspection.moved",
        campaign=inspection.campaign,
        actor=actor,
        building=copy.building,
        before={"id": str(inspection.uuid), "building": str(inspection.building.uuid)},
        after={"id": str(copy.uuid), "building": building["id"], "reason": reason.strip()},
    )
    refresh_after_undo(copy.building_id, actor)


def _was_overruled(inspection: Inspection) -> bool:
    """Whether the last reviewer to weigh it chose a stricter tag, perhaps for what it shows."""
    [building] = lock_buildings([inspection.building_id])
    record = histories([building])[building.pk].record
    [report] = [each for each in record.reports if each.id == inspection.pk]
    weighing = [
        decision
        for decision in record.decisions
        if report.id in decision.weighed_inspections and decision.uuid not in record.taken_back
    ]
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


def _empty_what_it_filled(inspection: Inspection, actor: User) -> None:
    """Empty the details that only this inspection gave the building, unless changed since."""
    building = Building.objects.select_for_update(no_key=True).get(pk=inspection.building_id)
    filled: dict[str, Any] = {}
    for entry in building.audit.filter(action__startswith="building.").order_by("pk"):
        after = entry.after or {}
        if entry.action == "building.completed":
            filled |= after
        else:
            filled = {name: value for name, value in filled.items() if name not in after}
    given = _details_in(inspection)
    names = {n for n in filled.keys() & given if given[n] == filled[n] == getattr(building, n)}
    if not names:
        return
    withdrawn = withdrawals(inspection.campaign_id).filter(building=building).values("target")
    others = [_details_in(each) for each in building.inspections.exclude(uuid__in=withdrawn)]
    if not names >= _POSITION:
        names -= _POSITION
    changes = {}
    for name in sorted(names):
        blank = "" if isinstance(given[name], str) else None
        value = next((each[name] for each in others if name in each), blank)
        if value != given[name]:
            changes[name] = value
            setattr(building, name, value)
    if not changes:
        return
    if changes.keys() & _POSITION and filled.get("district_id") == building.district_id:
        building.district_id = None
    set_search_text_and_district(inspection.campaign, [building])
    record_event(
        "building.completed",
        campaign=inspection.campaign,
        actor=actor,
        building=building,
        before={name: given[name] for name in changes},
        after=changes,
        changes=changes
        | {"search_text": building.search_text, "district_id": building.district_id},
    )


def _details_in(inspection: Inspection) -> dict[str, Any]:
    survey = inspection.document.get("survey") or {}
    details = {**inspection.document["building"], "storey_count": survey.get("storey_count")}
    return {name: value for name, value in details.items() if value not in (None, "")}
