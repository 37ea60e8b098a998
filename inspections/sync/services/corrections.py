"""The items of an outbox file that take something back, each as its own route would.

A file does not prove who wrote it, so none of them relaxes a yellow or red.
"""

from collections.abc import Callable
from typing import Annotated, Any, Literal

from inspections.buildings.retirement import retire
from inspections.buildings.selectors import as_addressed, building_to_correct
from inspections.buildings.services import CORRECTABLE, correct_details
from inspections.core.documents import BuildingDocument, Id, text_of, validated
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import posting_by_id
from inspections.core.selectors.inspections import inspection_by_id
from inspections.core.services.decisions import undo_posting
from inspections.core.services.undo import MAX_REASON_LENGTH
from inspections.core.services.withdrawal import withdraw
from inspections.models.campaigns import Membership
from inspections.models.undos import Undo
from scoring.survey.fields import Part

Reason = Annotated[str, text_of(MAX_REASON_LENGTH)]
_POSITION = ("latitude", "longitude")


class WithdrawalItem(Part):
    kind: Literal["withdrawal"]
    id: Id
    reason: Reason
    building: Id | None = None
    only_this_record: bool = False


class MoveToAddedItem(Part):
    kind: Literal["withdrawal"]
    id: Id
    reason: Reason
    building: BuildingDocument


class PostingUndoItem(Part):
    kind: Literal["posting-undo"]
    id: Id
    building: Id
    reason: Reason


class DetailsItem(Part):
    kind: Literal["details"]
    building: Id
    before: dict[str, Any]
    after: dict[str, Any]


class RemovalItem(Part):
    kind: Literal["removal"]
    building: Id
    reason: Reason


def _withdraw(member: Membership, raw: dict[str, Any]) -> bool:
    item: WithdrawalItem | MoveToAddedItem
    if isinstance(move_to := raw.get("building"), dict):
        item = validated(MoveToAddedItem, raw)
    else:
        item = validated(WithdrawalItem, raw)
        move_to = as_addressed(member.campaign, item.building) if item.building else None
    inspection = inspection_by_id(member.campaign, item.id)
    done = withdraw(
        inspection=inspection,
        actor=member.user,
        reason=item.reason,
        move_to=move_to,
        only_this_record=isinstance(item, WithdrawalItem) and item.only_this_record,
        in_person=False,
    )
    return done[1]


def _undo_posting(member: Membership, raw: object) -> bool:
    item = validated(PostingUndoItem, raw)
    posting = posting_by_id(building_by_id(member.campaign, item.building), item.id)
    return undo_posting(posting=posting, actor=member.user, reason=item.reason, in_person=False)[1]


def _correct_details(member: Membership, raw: object) -> bool:
    """A file may be imported late, or again, so what has changed since stays."""
    item = validated(DetailsItem, raw)
    building = building_to_correct(member, item.building)
    names = [name for name in CORRECTABLE if name in item.after]
    given = {name: item.after[name] for name in names if item.after[name] != ""}
    after = validated(BuildingDocument, {"id": str(item.building), **given})
    changed_since = {name for name in names if getattr(building, name) != item.before.get(name)}
    if changed_since.intersection(_POSITION):
        changed_since.update(_POSITION)
    values = after.model_dump() | {"use": after.use or ""}
    details = {name: values[name] for name in names if name not in changed_since}
    correct_details(building=building, user=member.user, details=details)
    return bool(details)


def _remove(member: Membership, raw: object) -> bool:
    item = validated(RemovalItem, raw)
    building = as_addressed(member.campaign, item.building)
    # It may have been restored since.
    if building.undos.filter(kind=Undo.Kind.BUILDING, actor=member.user).exists():
        return False
    return retire(building=building, actor=member.user, reason=item.reason, in_person=False)[1]


# By an item's `kind`. Each gives whether it changed anything.
CORRECTIONS: dict[str, Callable[[Membership, dict[str, Any]], bool]] = {
    "withdrawal": _withdraw,
    "posting-undo": _undo_posting,
    "details": _correct_details,
    "removal": _remove,
}
