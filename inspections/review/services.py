"""Making one building of two records. Nothing is moved or deleted, so both histories stand."""

from collections.abc import Callable
from typing import TypeVar
from uuid import UUID

from django.contrib.auth.models import User
from django.db import OperationalError, transaction
from django.utils.translation import gettext as _

from inspections.core.life import stage_after_merge
from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.events import record_event
from inspections.core.services.intake import POSTGRESQL_DEADLOCK
from inspections.core.services.standing import refresh_standing
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building
from inspections.review import inheritance

MAX_DEADLOCKS = 5

T = TypeVar("T")


def merge(
    *, survivor: Building, duplicate: Building, reviewer: User, reason: str, id: UUID | None = None
) -> None:
    """The stricter of the two tags stands, and the duplicate's ids lead to the survivor.

    `id` is that of a merge which another laptop knows too.
    """
    if not reason.strip():
        raise Invalid.field("reason", _("Say how you know that these are one building."))
    if survivor.pk == duplicate.pk or survivor.campaign_id != duplicate.campaign_id:
        raise Invalid.field("duplicate", _("Choose another building of this campaign."))
    retrying_deadlocks(lambda: _merge(survivor, duplicate, reviewer, reason.strip(), id))


def retrying_deadlocks(work: Callable[[], T]) -> T:
    """Run a transaction again if its locks crossed a worker's, which takes the duplicate first."""
    for _attempt in range(MAX_DEADLOCKS - 1):
        try:
            return work()
        except OperationalError as error:
            if getattr(error.__cause__, "sqlstate", None) != POSTGRESQL_DEADLOCK:
                raise
    return work()


@transaction.atomic
def _merge(
    survivor: Building, duplicate: Building, reviewer: User, reason: str, id: UUID | None
) -> None:
    campaign = survivor.campaign
    locked = {building.pk: building for building in lock_buildings([survivor.pk, duplicate.pk])}
    if locked.keys() != {survivor.pk, duplicate.pk}:
        raise Stale(_("One of these buildings has just been merged. Look again."))
    survivor, duplicate = locked[survivor.pk], locked[duplicate.pk]
    if survivor.retired_at or duplicate.retired_at:
        raise Stale(_("This building is retired. Restore it first."))

    inheritance.lend(duplicate, survivor)
    duplicate.merged.change(merged_into=survivor)
    Building.objects.filter(pk=duplicate.pk).change(
        merged_into=survivor, lent_details=duplicate.lent_details
    )
    survivor.stage = stage_after_merge(survivor.stage, duplicate.stage)
    due = [b.reinspection_due_since for b in (survivor, duplicate) if b.reinspection_due_since]
    survivor.reinspection_due_since = max(due, default=None)
    set_search_text_and_district(campaign, [survivor])
    survivor.save(update_fields=[*inheritance.FIELDS, "stage", "search_text"])
    record_event(
        "building.merged",
        campaign=campaign,
        actor=reviewer,
        building=survivor,
        before={"tag": survivor.tag or None, "duplicate_tag": duplicate.tag or None},
        after={"duplicate": str(duplicate.uuid), "name": str(duplicate), "reason": reason}
        | ({"id": str(id)} if id else {}),
    )
    refresh_standing([survivor], actor=reviewer)
