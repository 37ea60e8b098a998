"""Takes buildings out of the campaign, and brings them back. Their histories are untouched."""

from collections.abc import Sequence

from django.contrib.auth.models import User
from django.utils import timezone

from inspections.core.selectors.history import histories
from inspections.core.services.events import record_events
from inspections.core.services.late_arrivals import queue_due_check
from inspections.core.services.standing import refresh_standing
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building, Visit
from inspections.models.campaigns import Membership

_FIELDS = ("retired_at", "retirement_asked_at", "external_id", "retired_number")


def retire_buildings(locked_buildings: Sequence[Building], actor: User | None) -> None:
    """Retire buildings of one campaign: they lose their tags, and free their register numbers.

    The caller sees to it that only a reviewer retires a yellow or red.
    """
    buildings = [building for building in locked_buildings if building.retired_at is None]
    records, now = _with_duplicates(buildings), timezone.now()
    for record in records:
        record.retired_at, record.retirement_asked_at = now, None
        record.retired_number, record.external_id = record.external_id, ""
    record_events(_entries("building.retired", buildings, actor), changed=records, fields=_FIELDS)
    refresh_standing(_with_a_history(buildings), actor=actor)


def restore_buildings(locked_buildings: Sequence[Building], actor: User | None) -> None:
    """Bring back those that are retired, each with its register number unless another has it."""
    buildings = [building for building in locked_buildings if building.retired_at]
    if not buildings:
        return
    records = _with_duplicates(buildings)
    numbered = Building.objects.filter(campaign=buildings[0].campaign_id).exclude(external_id="")
    holders = numbered.filter(external_id__in={record.retired_number for record in records})
    taken = set(holders.values_list("external_id", flat=True))
    for record in records:
        record.retired_at = None
        if record.retired_number not in taken:
            taken.add(record.retired_number)
            record.external_id, record.retired_number = record.retired_number, ""
    drop_former_members(buildings)
    entries = _entries("building.restored", buildings, actor)
    record_events(entries, changed=records, fields=[*_FIELDS, "assignee"])
    if visited := _with_a_history(buildings):
        refresh_standing(visited, actor=actor)
        queue_due_check(visited)


def restore_if_unscored(locked_buildings: Sequence[Building]) -> None:
    """Restore those with an inspection that had no result yet when they were retired."""
    if retired := [building for building in locked_buildings if building.retired_at]:
        unscored = {
            pk
            for pk, history in histories(retired).items()
            if not all(report.outcomes for report in history.reports)
        }
        restore_buildings([building for building in retired if building.pk in unscored], None)


def drop_former_members(buildings: Sequence[Building]) -> None:
    """Unset, without saving, an assignee who left while the building was out of the lists."""
    members = Membership.objects.filter(campaign=buildings[0].campaign_id)
    present = set(members.values_list("user", flat=True))
    for building in buildings:
        if building.assignee_id not in present:
            building.assignee_id = None


def _with_a_history(buildings: Sequence[Building]) -> list[Building]:
    return [b for b in buildings if b.visit != Visit.NOT_VISITED or b.posted_tag]


def _with_duplicates(buildings: Sequence[Building]) -> list[Building]:
    duplicates = Building.objects.filter(merged_into__in=buildings).order_by("pk")
    return [*buildings, *duplicates.select_for_update(no_key=True)]


def _entries(action: str, buildings: Sequence[Building], actor: User | None) -> list[AuditEntry]:
    return [
        AuditEntry(campaign_id=building.campaign_id, building=building, actor=actor, action=action)
        for building in buildings
    ]
