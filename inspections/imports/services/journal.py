"""Keeps what an import does to each building, in the transaction that does it."""

from collections.abc import Collection, Mapping, Sequence
from hashlib import blake2b
from typing import Any

import orjson

from inspections.lib.bulk import insert_objects, insert_rows, update_rows
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, ImportedBuilding, RegisterRow

# An import whose report has version 1 kept no journal.
REPORT_VERSION = 2
KEYS = ("place_key", "address_key", "name_key", "content_key")
_PLAIN = (
    *("external_id", "name", "address", "latitude", "longitude", "use"),
    *("storey_count", "dwellings", "occupants"),
)
DETAILS = (*_PLAIN, "footprint", "attributes", "district_id")
_BRIEF = ("source", "building", "added", "left_key", "undone")


def details_of(building: Building) -> dict[str, Any]:
    return {name: getattr(building, name) for name in DETAILS}


def details_key(building: Building) -> int:
    """A digest that tells whether someone has changed the details. It is stored: never change it.

    The district follows from outlines, and the footprint only ever changes with the position.
    """
    plain = orjson.dumps([getattr(building, name) for name in _PLAIN])
    # PostgreSQL does not give back the keys in their order, or 1e20 as it was written.
    texts = {key: value for key, value in building.attributes.items() if isinstance(value, str)}
    hashed = blake2b(plain + orjson.dumps(texts, option=orjson.OPT_SORT_KEYS), digest_size=8)
    return int.from_bytes(hashed.digest(), signed=True)


def has_entries(source: Import) -> bool:
    kept = (source.buildings, source.districts, source.forms, source.held_forms, source.held_again)
    return any(entries.exists() for entries in kept)


def change_of(
    source: Import, building: Building, old: Mapping[str, Any], *, added: bool = False
) -> ImportedBuilding:
    """An unsaved entry for a building whose details were `old`."""
    before = {name: value for name, value in old.items() if getattr(building, name) != value}
    return ImportedBuilding(
        source=source,
        building=building,
        added=added,
        before=before or None,
        left_key=details_key(building),
    )


def record_added(source: Import, details_keys: Mapping[int, int]) -> None:
    rows = ((source.pk, pk, True, key, False) for pk, key in details_keys.items())
    insert_rows(ImportedBuilding, _BRIEF, rows)


def record(
    source: Import, changes: Sequence[ImportedBuilding], *, listed: Collection[int] = ()
) -> None:
    """Store `changes`, and that the file `listed` other buildings as they already were.

    A building has one entry in an import, however often that is run.
    """
    changed = {item.building_id for item in changes}
    # Not by source: while it is new to the statistics, PostgreSQL may read all its entries.
    entries = ImportedBuilding.objects.filter(building__in=changed.union(listed))
    own = [pk for pk, by in entries.values_list("pk", "source") if by == source.pk]
    earlier = {item.building_id: item for item in ImportedBuilding.objects.filter(pk__in=own)}
    again = [item for item in changes if item.building_id in earlier]
    for item in again:
        item.pk = earlier[item.building_id].pk
        absorb(item, earlier[item.building_id])
    save(again)
    insert_objects([item for item in changes if item.building_id not in earlier])
    unchanged = (pk for pk in listed if pk not in changed and pk not in earlier)
    insert_rows(ImportedBuilding, _BRIEF, ((source.pk, pk, False, None, False) for pk in unchanged))


def absorb(later: ImportedBuilding, earlier: ImportedBuilding) -> None:
    """Make undoing the `later` entry undo the `earlier` too."""
    later.added |= earlier.added
    later.before = (later.before or {}) | (earlier.before or {}) or None
    if earlier.keys_before is not None:
        later.keys_before = earlier.keys_before
    if later.left_key is None:
        later.left_key = earlier.left_key


def save(entries: Sequence[ImportedBuilding]) -> None:
    update_rows(entries, ["added", "before", "keys_before", "left_key"])


def insert_register_rows(campaign: Campaign, keys: Mapping[int, Sequence[int | None]]) -> None:
    rows = ((pk, campaign.pk, *values) for pk, values in keys.items())
    insert_rows(RegisterRow, ("building", "campaign", *KEYS), rows)
