"""Reads stages and merges from the audit trail, which has held them since the first release."""

from collections.abc import Collection
from uuid import NAMESPACE_OID, UUID, uuid5

from inspections.core.history import Staged
from inspections.core.life import Merged
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.undos import Undo


def event_id(entry: AuditEntry) -> UUID:
    """The id by which an undo names a stage or a merge."""
    return uuid5(NAMESPACE_OID, f"{entry.action} {entry.pk}")


def stages_of(record_ids: Collection[int]) -> list[Staged]:
    """The stages recorded on these records and not taken back, oldest first."""
    return [
        Staged(each.pk, event_id(each), each.created_at, each.building_id, after["stage"] or "")
        for each in _in_force(record_ids, "building.staged", Undo.Kind.STAGE)
        if each.building_id and (after := each.after)
    ]


def merges_of(record_ids: Collection[int]) -> list[Merged]:
    """The merges that now join these records, oldest first."""
    records = Building.objects.filter(pk__in=record_ids).values_list("uuid", "pk")
    id_of = {str(uuid): pk for uuid, pk in records}
    return [
        Merged(each.pk, event_id(each), each.created_at, each.building_id, duplicate_id)
        for each in _in_force(record_ids, "building.merged", Undo.Kind.MERGE)
        if each.building_id and (duplicate_id := id_of.get((each.after or {})["duplicate"]))
    ]


def _in_force(record_ids: Collection[int], action: str, kind: Undo.Kind) -> list[AuditEntry]:
    rows = AuditEntry.objects.filter(building__in=record_ids, action=action).order_by("pk")
    entries = {event_id(entry): entry for entry in rows}
    campaigns = {entry.campaign_id for entry in entries.values()}
    undos = Undo.objects.filter(campaign__in=campaigns, kind=kind, target__in=entries)
    undone = set(undos.values_list("target", flat=True))
    return [entry for uuid, entry in entries.items() if uuid not in undone]
