"""Adds and updates buildings from a register's rows. It touches no tag and no assignment."""

from collections.abc import Sequence
from typing import Any, NamedTuple
from uuid import UUID, uuid4

import orjson
from django.db import connection, transaction

from inspections.core.services.buildings import set_search_text_and_district
from inspections.core.services.events import record_events
from inspections.core.services.retiring import restore_buildings
from inspections.imports.readers.entries import Entry
from inspections.imports.readers.limits import MAX_DISTRICTS
from inspections.imports.readers.staging import Keys, Staged
from inspections.imports.readers.uses import use_named
from inspections.imports.services import journal
from inspections.imports.services.columns import Cleared
from inspections.lib.bulk import insert_rows
from inspections.lib.text import fold
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building, District, new_public_code
from inspections.models.imports import Import, ImportedBuilding, RegisterRow

_PLAIN = (
    *("external_id", "name", "address", "latitude", "longitude", "use"),
    *("storey_count", "dwellings", "occupants", "search_text"),
)
_UPDATED = (*_PLAIN, "footprint", "attributes", "district")
# A spreadsheet keeps 15 digits, so a smaller difference is not a change.
_SAME_DEG = 1e-9
_OFF_FOOTPRINT_DEG = 0.0005


class New(NamedTuple):
    public_code: str
    keys: Keys
    values: list[Any]
    details_key: int


class BuildingWriter:
    def __init__(self, source: Import, cleared: Sequence[Cleared], *, dry_run: bool) -> None:
        self.source, self.cleared, self.dry_run = source, cleared, dry_run
        self.campaign, self.actor = source.campaign, source.created_by
        named = District.objects.filter(campaign=self.campaign).values_list("name", "pk")
        self.districts = {fold(name): pk for name, pk in named}
        self.own_columns = (*_PLAIN, "district", "uuid", "public_code", "attributes", "footprint")
        self.other_fields = [
            field
            for field in Building._meta.concrete_fields
            if not field.primary_key and field.name not in self.own_columns
        ]

    def new_buildings(self, batch: Sequence[Staged]) -> list[New]:
        staged = [item for item in batch if item.building_id is None]
        if not staged:
            return []
        blank = Building(campaign=self.campaign)
        defaults = [getattr(blank, field.attname) for field in Building._meta.concrete_fields]
        buildings = [_building(item.entry, defaults) for item in staged]
        self._set_districts(buildings, [item.entry for item in staged])
        shared = [
            field.get_db_prep_save(getattr(blank, field.attname), connection)
            for field in self.other_fields
        ]
        return [
            New(
                building.public_code,
                item.keys,
                [*_own_values(building), *shared],
                journal.details_key(building),
            )
            for building, item in zip(buildings, staged, strict=True)
        ]

    def insert(self, new: Sequence[New]) -> None:
        if not new:
            return
        names = [*self.own_columns, *(field.name for field in self.other_fields)]
        insert_rows(Building, names, (item.values for item in new))
        # Not by campaign: while it is new to the statistics, PostgreSQL may read all its rows.
        stored = Building.objects.filter(public_code__in=[n.public_code for n in new])
        ids = dict(stored.values_list("public_code", "pk"))
        journal.insert_register_rows(self.campaign, {ids[n.public_code]: n.keys for n in new})
        journal.record_added(self.source, {ids[n.public_code]: n.details_key for n in new})

    def update(self, batch: Sequence[Staged]) -> int:
        """Update known buildings and count the changed. An unchanged row undoes no correction."""
        ids = [item.building_id for item in batch if item.building_id]
        if not ids:
            return 0
        known = RegisterRow.objects.filter(building__in=ids)
        old_keys = {pk: Keys(*keys) for pk, *keys in known.values_list("building", *journal.KEYS)}
        contents = {pk: keys.content for pk, keys in old_keys.items()}
        fresh = {
            item.building_id: item
            for item in batch
            if item.building_id
            and (item.entry.uuid or contents.get(item.building_id) != item.keys.content)
        }
        rows = Building.objects.filter(pk__in=fresh).order_by("pk")
        buildings = list(rows if self.dry_run else rows.select_for_update(no_key=True))
        restored = self._restore(buildings)
        before = [journal.details_of(building) for building in buildings]
        entries = [fresh[building.pk].entry for building in buildings]
        for building, entry in zip(buildings, entries, strict=True):
            self._clear(building, entry)
            self._apply(building, entry)
        self._set_districts(buildings, entries)
        changes = [
            (building, change)
            for building, old in zip(buildings, before, strict=True)
            if (change := self._audit_entry(building, old))
        ]
        if not self.dry_run:
            changed = [building for building, _ in changes]
            record_events([change for _, change in changes], changed=changed, fields=_UPDATED)
            # An export is not the register, whose rows must still be known when it comes again.
            keys = {pk: item.keys for pk, item in fresh.items() if not item.entry.uuid}
            known.filter(building__in=keys).delete()
            journal.insert_register_rows(self.campaign, keys)
            done = [
                journal.change_of(self.source, building, old, added=building.pk in restored)
                for building, old in zip(buildings, before, strict=True)
            ]
            for item in done:
                if item.building_id in keys:
                    item.keys_before = list(old_keys.get(item.building_id, ()))
            journal.record(self.source, done, listed=ids)
        return len(restored | {building.pk for building, _ in changes})

    def _restore(self, buildings: Sequence[Building]) -> set[int]:
        """Bring back those that went with an undone import, which an export names by their ids."""
        retired = {building.pk: building for building in buildings if building.retired_at}
        gone = ImportedBuilding.objects.filter(building__in=retired, added=True, undone=True)
        ids = set(gone.values_list("building", flat=True))
        if not self.dry_run:
            restore_buildings([retired[pk] for pk in ids], self.actor)
        return ids

    def _clear(self, building: Building, entry: Entry) -> None:
        """Erase what came from a wrongly chosen column, unless it has been corrected since."""
        given = entry.details | {"external_id": entry.number}
        for field, column, now in self.cleared:
            cell = entry.attributes.get(column, given.get(now))
            if cell is None:
                continue
            if field == "district":
                if building.district_id == self.districts.get(fold(str(cell))):
                    building.district_id = None
            elif _alike(getattr(building, field), use_named(str(cell)) if field == "use" else cell):
                setattr(building, field, "" if isinstance(getattr(building, field), str) else None)

    def _apply(self, building: Building, entry: Entry) -> None:
        """A blank cell erases nothing."""
        if not (building.external_id or entry.uuid or building.retired_at):
            building.external_id = entry.number or ""
        for name, value in entry.details.items():
            old = getattr(building, name) if name != "district" else value
            if name in ("latitude", "longitude"):
                if old is not None and abs(old - value) < _SAME_DEG:
                    continue
                if old is not None and abs(old - value) > _OFF_FOOTPRINT_DEG:
                    building.footprint = entry.details.get("footprint")
                building.district_id = (
                    None if self.campaign.districts_revision else building.district_id
                )
            if old != value:
                setattr(building, name, value)
        building.attributes = building.attributes | {
            key: value
            for key, value in entry.attributes.items()
            if key not in building.attributes or not _alike(building.attributes[key], value)
        }

    def _set_districts(self, buildings: Sequence[Building], entries: Sequence[Entry]) -> None:
        """Set search text and district. An outline outranks the district that a row names."""
        previous = [building.district_id for building in buildings]
        for building, entry in zip(buildings, entries, strict=True):
            if "district" in entry.details:
                building.district_id = None
        set_search_text_and_district(self.campaign, buildings)
        for building, entry, old in zip(buildings, entries, previous, strict=True):
            if building.district_id is None and "district" in entry.details:
                building.district_id = self._district_id(entry.details["district"]) or old

    def _district_id(self, name: str) -> int | None:
        key = fold(name)
        if key not in self.districts and not self.dry_run and len(self.districts) < MAX_DISTRICTS:
            with transaction.atomic():
                district, is_new = self.campaign.districts.get_or_create(name=name)
                if is_new:
                    self.source.districts.create(district_id=district.pk, name=name, added=True)
            self.districts[key] = district.pk
        return self.districts.get(key)

    def _audit_entry(self, building: Building, old: dict[str, Any]) -> AuditEntry | None:
        changed = {name: v for name, v in journal.details_of(building).items() if v != old[name]}
        if not changed:
            return None
        return AuditEntry(
            action="building.reimported",
            campaign=self.campaign,
            actor=self.actor,
            building=building,
            before={name: old[name] for name in changed},
            after=changed,
        )


def _building(entry: Entry, defaults: list[Any]) -> Building:
    """Working out every field's default for each row would take a third of the import's time."""
    building = Building(*defaults)
    building.uuid = UUID(entry.uuid) if entry.uuid else uuid4()
    building.public_code = new_public_code()
    building.external_id, building.attributes = entry.number or "", entry.attributes
    for name, value in entry.details.items():
        if name != "district":
            setattr(building, name, value)
    return building


def _own_values(building: Building) -> list[Any]:
    return [
        *(getattr(building, name) for name in _PLAIN),
        building.district_id,
        building.uuid.hex,
        building.public_code,
        orjson.dumps(building.attributes).decode(),
        building.footprint and orjson.dumps(building.footprint).decode(),
    ]


def _alike(old: object, new: object) -> bool:
    """A number that has been through a spreadsheet comes back as text, or with fewer digits."""
    if isinstance(old, bool) or not isinstance(old, int | float):
        return str(old) == str(new) or (isinstance(old, bool) and str(old).lower() == new)
    try:
        return abs(float(str(new).replace(",", ".")) - old) <= abs(old) * 1e-14
    except ValueError:
        return False
