"""Making one building of two records. Nothing is moved or deleted, so both histories stand."""

from typing import Any

from django.contrib.auth.models import User
from django.db import OperationalError, transaction
from django.utils.translation import gettext as _

from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.events import record_event
from inspections.core.services.intake import POSTGRESQL_DEADLOCK
from inspections.core.services.standing import refresh_standing
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building

MAX_DEADLOCKS = 5

# Each group is taken from the duplicate whole, and only where the survivor has none of it.
_INHERITED = (
    ("name",),
    ("address",),
    ("latitude", "longitude", "footprint"),
    ("district_id",),
    ("use",),
    ("storey_count",),
    ("dwellings",),
    ("occupants",),
    ("team_id", "assignee_id"),
    ("stage",),
)


def merge(*, survivor: Building, duplicate: Building, reviewer: User, reason: str) -> None:
    """The stricter of the two tags stands, and the duplicate's ids lead to the survivor."""
    if not reason.strip():
        raise Invalid.field("reason", _("Say how you know that these are one building."))
    if survivor.pk == duplicate.pk or survivor.campaign_id != duplicate.campaign_id:
        raise Invalid.field("duplicate", _("Choose another building of this campaign."))
    # A worker locks a duplicate and then its survivor, which may cross the order used here.
    for attempt in range(1, MAX_DEADLOCKS + 1):
        try:
            return _merge(survivor, duplicate, reviewer, reason.strip())
        except OperationalError as error:
            deadlock = getattr(error.__cause__, "sqlstate", None) == POSTGRESQL_DEADLOCK
            if not deadlock or attempt == MAX_DEADLOCKS:
                raise
    return None


@transaction.atomic
def _merge(survivor: Building, duplicate: Building, reviewer: User, reason: str) -> None:
    campaign = survivor.campaign
    locked = {building.pk: building for building in lock_buildings([survivor.pk, duplicate.pk])}
    if locked.keys() != {survivor.pk, duplicate.pk}:
        raise Stale(_("One of these buildings has just been merged. Look again."))
    survivor, duplicate = locked[survivor.pk], locked[duplicate.pk]

    duplicate.merged.change(merged_into=survivor)
    Building.objects.filter(pk=duplicate.pk).change(merged_into=survivor)
    inherited = _inherited(survivor, duplicate)
    for name, value in inherited.items():
        setattr(survivor, name, value)
    set_search_text_and_district(campaign, [survivor])
    survivor.save(update_fields=[*inherited, "search_text", "district"])
    record_event(
        "building.merged",
        campaign=campaign,
        actor=reviewer,
        building=survivor,
        before={"tag": survivor.tag or None, "duplicate_tag": duplicate.tag or None},
        after={"duplicate": str(duplicate.uuid), "name": str(duplicate), "reason": reason},
    )
    refresh_standing([survivor], actor=reviewer)


def _inherited(survivor: Building, duplicate: Building) -> dict[str, Any]:
    inherited = {
        name: getattr(duplicate, name)
        for names in _INHERITED
        if all(getattr(survivor, name) in (None, "") for name in names)
        for name in names
    }
    due = [b.reinspection_due_since for b in (survivor, duplicate) if b.reinspection_due_since]
    return inherited | {
        "attributes": duplicate.attributes | survivor.attributes,
        "reinspection_due_since": max(due, default=None),
    }
