"""Records that an act is taken back. Every kind of undo starts here."""

from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.access import Action, actions_of
from inspections.core.selectors.moments import next_moment
from inspections.core.services.events import record_event
from inspections.lib.errors import Invalid
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.undos import Undo

MAX_REASON_LENGTH = 5000


@transaction.atomic
def record_undo(
    kind: Undo.Kind,
    target: UUID,
    *,
    campaign: Campaign,
    actor: User,
    reason: str,
    building: Building | None = None,
    details: dict[str, Any] | None = None,
    confirmable: bool = False,
    in_person: bool = True,
) -> tuple[Undo, bool]:
    """Store and audit the undo; return it, and whether it is new and so must be carried out.

    Call inside the transaction that carries it out, with the act or its building locked.
    Where it is `confirmable`, a reviewer may repeat another's undo, and so let it relax a tag.
    Unless `in_person`, only a file or a shared tablet names the actor, who then is no reviewer.
    """
    if not reason.strip():
        raise Invalid.field("reason", _("Say why you are taking this back."))
    by_reviewer = in_person and may_review(campaign, actor)
    earlier = campaign.undos.filter(kind=kind, target=target).order_by("pk").last()
    if earlier and (earlier.by_reviewer or not (confirmable and by_reviewer)):
        return earlier, False
    undo = campaign.undos.create(
        kind=kind,
        target=target,
        building=building,
        reason=reason.strip(),
        details=details or {},
        actor=actor,
        by_reviewer=by_reviewer,
        created_at=next_moment(building) if building else timezone.now(),
    )
    after = {"id": str(target), "reason": undo.reason, **undo.details}
    record_event(f"{kind}.undone", campaign=campaign, actor=actor, building=building, after=after)
    return undo, True


def may_review(campaign: Campaign, user: User) -> bool:
    membership = campaign.memberships.filter(user=user).first()
    return membership is not None and Action.REVIEW in actions_of(membership)
