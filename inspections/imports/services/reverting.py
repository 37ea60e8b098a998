"""Takes back what an import did to buildings, except where that would destroy later work."""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from typing import Any

from inspections.core.selectors.inspections import withdrawals
from inspections.core.services.buildings import set_search_text_and_district
from inspections.core.services.events import record_events
from inspections.core.services.retiring import retire_buildings
from inspections.imports.services import journal
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.imports import Import, ImportedBuilding, ImportedForm, RegisterRow
from inspections.models.inspections import Inspection
from inspections.models.undos import Skipped, Undo


def revert_buildings(source: Import, entries: Sequence[ImportedBuilding], undo: Undo) -> None:
    """Retire the added buildings and revert the changed. Call inside a transaction."""
    entries = [e for e in entries if e.added or e.before or e.keys_before is not None]
    rows = Building.objects.filter(pk__in=[entry.building_id for entry in entries])
    buildings = {b.pk: b for b in rows.order_by("pk").select_for_update(no_key=True)}
    since = _Since(source, entries)
    reverted, skipped = [], []
    for entry in entries:
        building = entry.building = buildings[entry.building_id]
        why = since.obstacle(entry)
        if why == Skipped.Why.LISTED:
            heir = since.later_entries[building.pk][0]
            journal.absorb(heir, entry)
            heir.save()
        if not why:
            reverted.append(entry)
        elif (entry.added or entry.before) and building.pk not in since.form_heirs:
            skipped.append(Skipped(undo=undo, building=building, name=str(building), why=why))
    Skipped.objects.bulk_create(skipped)
    _restore_details(source, [entry for entry in reverted if entry.before], undo)
    retire_buildings([entry.building for entry in reverted if entry.added], undo.actor)
    keys: dict[int, Any] = {e.building_id: [] if e.added else e.keys_before for e in reverted}
    RegisterRow.objects.filter(building__in=[pk for pk in keys if keys[pk] is not None]).delete()
    journal.insert_register_rows(source.campaign, {pk: old for pk, old in keys.items() if old})


class _Since:
    """What has happened to some buildings since an import."""

    def __init__(self, source: Import, entries: Sequence[ImportedBuilding]) -> None:
        entry_ids = {entry.building_id: entry.pk for entry in entries}
        self.began_at = source.started_at or source.created_at
        inspections = Inspection.objects.filter(building__in=entry_ids)
        standing = inspections.exclude(uuid__in=withdrawals(source.campaign_id).values("target"))
        # Forms that this undo has listed, and handed to a later import.
        handed = ImportedForm.objects.filter(
            inspection__in=standing.filter(imported__source=source, imported__kept=True),
            added=True,
            undone=False,
        )
        self.form_heirs = dict(handed.values_list("inspection__building", "source"))
        standing = standing.exclude(pk__in=handed.values("inspection"))
        self.inspected_at = dict(
            standing.order_by("received_at").values_list("building", "received_at")
        )
        duplicates = Building.objects.filter(merged_into__in=entry_ids)
        self.merged_into = set(duplicates.values_list("merged_into", flat=True))
        others = ImportedBuilding.objects.filter(building__in=entry_ids).exclude(source=source)
        self.later_entries: dict[int, list[ImportedBuilding]] = defaultdict(list)
        for other in others.filter(source__kind=Import.Kind.BUILDINGS).order_by("pk"):
            if not other.undone and other.pk > entry_ids[other.building_id]:
                self.later_entries[other.building_id].append(other)
        for pk, heir in self.form_heirs.items():
            own = others.filter(building=pk, source=heir).first()
            self.later_entries[pk].append(own or ImportedBuilding(source_id=heir, building_id=pk))
        wanted = {_old_number(entry) for entry in entries} - {""}
        holders = source.campaign.buildings.exclude(external_id="").filter(external_id__in=wanted)
        self.numbers_taken = set(holders.values_list("external_id", flat=True))

    def obstacle(self, entry: ImportedBuilding) -> Skipped.Why | None:
        building = entry.building
        if entry.added and building.retired_at:
            return None
        inspected_at = self.inspected_at.get(building.pk)
        if inspected_at and (entry.added or inspected_at >= self.began_at):
            return Skipped.Why.INSPECTED
        later = self.later_entries.get(building.pk, [])
        if journal.details_key(_without(later, building)) != entry.left_key:
            return Skipped.Why.CHANGED
        if later:
            return Skipped.Why.LISTED
        if entry.added and (building.tag or building.posted_tag or building.review_reason):
            return Skipped.Why.TAGGED
        is_merged = building.merged_into_id or building.pk in self.merged_into
        if entry.added and (is_merged or building.stage):
            return Skipped.Why.CHANGED
        return Skipped.Why.CHANGED if _old_number(entry) in self.numbers_taken else None


def _old_number(entry: ImportedBuilding) -> str:
    return str((entry.before or {}).get("external_id", ""))


def _without(later: Sequence[ImportedBuilding], building: Building) -> Building:
    """The building as it would be without those imports."""
    earlier = copy(building) if later else building
    for entry in reversed(later):
        for name, value in (entry.before or {}).items():
            setattr(earlier, name, value)
    return earlier


def _restore_details(source: Import, entries: Sequence[ImportedBuilding], undo: Undo) -> None:
    if not entries:
        return
    campaign, buildings = source.campaign, [entry.building for entry in entries]
    districts = campaign.districts.values_list("pk", flat=True)
    existing, unoutlined = set(districts), set(districts.filter(geometry__isnull=True))
    present = [journal.details_of(building) for building in buildings]
    fallbacks = []
    for entry in entries:
        building, before = entry.building, entry.before or {}
        has_moved = before.keys() & {"latitude", "longitude"}
        kept = building.district_id if building.district_id in unoutlined or not has_moved else None
        fallbacks.append(before.get("district_id", kept))
        for name, value in (before | {"district_id": None}).items():
            setattr(building, name, value)
    # An outline outranks the earlier district, and may have been imported since.
    set_search_text_and_district(campaign, buildings)
    audit = []
    for building, fallback, old in zip(buildings, fallbacks, present, strict=True):
        if building.district_id is None and fallback in existing:
            building.district_id = fallback
        changed = {name: v for name, v in journal.details_of(building).items() if v != old[name]}
        if changed:
            audit.append(
                AuditEntry(
                    action="building.reverted",
                    campaign=campaign,
                    actor=undo.actor,
                    building=building,
                    before={name: old[name] for name in changed},
                    after=changed,
                )
            )
    record_events(audit, changed=buildings, fields=[*journal.DETAILS, "search_text"])
