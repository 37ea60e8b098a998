"""The only writer of a building's standing tag."""

from collections.abc import Sequence
from dataclasses import fields

from django.contrib.auth.models import User

from inspections.core.selectors.history import histories
from inspections.core.services.events import record_events
from inspections.core.standing import Standing, derive_standing
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building, Stage

_FIELDS = (*(field.name for field in fields(Standing)), "reinspection_due_since")


def refresh_standing(buildings: Sequence[Building], *, actor: User | None = None) -> None:
    """Derive and save the locked buildings' standing tags. Call after adding to their history."""
    history_of = histories(buildings)
    changes = []
    for building in buildings:
        history = history_of[building.pk]
        standing = derive_standing(history)
        if standing.tag != building.tag:
            changes.append(_tag_change(building, standing.tag, actor))
        for name, value in vars(standing).items():
            setattr(building, name, value)
        due, has_nothing = building.reinspection_due_since, not (standing.tag or history.reports)
        is_gone = history.life.stage == Stage.DEMOLISHED or (history.undos and has_nothing)
        if due and (history.tagged_since(due) or is_gone):
            building.reinspection_due_since = None
    record_events(changes, changed=buildings, fields=_FIELDS)


def _tag_change(building: Building, tag: str, actor: User | None) -> AuditEntry:
    return AuditEntry(
        campaign_id=building.campaign_id,
        building=building,
        actor=actor,
        action="tag.changed",
        before={"tag": building.tag or None},
        after={"tag": tag or None},
    )
