"""Takes an assignment back."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.services.undo import record_undo
from inspections.dispatch.batches import apply_or_queue
from inspections.dispatch.services import in_batches, lock_assignment
from inspections.lib.errors import Stale
from inspections.models.buildings import Building
from inspections.models.dispatch import Assignment
from inspections.models.undos import Undo


@transaction.atomic
def undo_assignment(*, assignment: Assignment, actor: User, reason: str) -> tuple[Undo, bool]:
    """Give each building its earlier team and person back, unless inspected or changed since.

    What a worker has yet to assign is dropped. A large undo is queued, as an assignment is.
    """
    assignment = lock_assignment(assignment)
    if assignment.made_at is None:
        raise Stale(_("This was never confirmed, so there is nothing to undo."))
    undo, is_new = record_undo(
        Undo.Kind.ASSIGNMENT,
        assignment.uuid,
        campaign=assignment.campaign,
        actor=actor,
        reason=reason,
        details={"buildings": assignment.size, "to": assignment.recipient},
    )
    if is_new:
        assignment.undo = undo
        assignment.save(update_fields=["undo"])
        assignment.batches.all().delete()
        reached = assignment.handovers.order_by("building").values_list("building", flat=True)
        apply_or_queue(assignment.campaign, in_batches(assignment, list(reached), undoes=True))
        unreached = assignment.revisits.exclude(building__in=reached)
        Building.objects.filter(pk__in=unreached.values("building")).change()
        unreached.delete()
    return undo, is_new
