"""Records events: the audit row, the building's revision and its place in the change feed."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any

from django.contrib.auth.models import User
from django.utils import timezone

from inspections.core.selectors.moments import ACTS, moments_ahead
from inspections.lib.bulk import insert_objects, update_locked
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign


def record_events(
    entries: Sequence[AuditEntry], *, changed: Sequence[Building] = (), fields: Sequence[str] = ()
) -> None:
    """Store the audit rows, and save `fields` of the `changed` buildings as their next revision.

    A new revision enters the change feed, and refuses a decision made on the old one.
    Call inside the transaction that makes the change, with the `changed` buildings locked.
    """
    now = timezone.now()
    for building in changed:
        building.revision += 1
        building.updated_at = now
        building.feed_position = None
    # A foreign key may be given as `district` or as `district_id`.
    names = [Building._meta.get_field(name).name for name in fields]
    update_locked(changed, [*names, "revision", "updated_at", "feed_position"])
    acts = [(each, each.building) for each in entries if each.action in ACTS and each.building]
    ahead = moments_ahead([building for _entry, building in acts])
    for entry, building in acts:
        entry.created_at = max(entry.created_at, ahead.get(building.pk, entry.created_at))
    insert_objects(entries)


def record_event(
    action: str,
    *,
    campaign: Campaign | None,
    actor: User | None,
    building: Building | None = None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    changes: Mapping[str, Any] | None = None,
    not_before: datetime | None = None,
) -> None:
    """Record one event, named `thing.verb`, and set any `changes` on its locked building."""
    entry = AuditEntry(
        action=action, campaign=campaign, actor=actor, building=building, before=before, after=after
    )
    entry.created_at = max(entry.created_at, not_before or entry.created_at)
    changes = changes or {}
    for name, value in changes.items():
        setattr(building, name, value)
    record_events([entry], changed=[building] if building and changes else [], fields=[*changes])
