"""The details that a duplicate lends to the record it is merged into, and their way back."""

from collections.abc import Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from inspections.models.buildings import Building

# Each group is lent whole, and only where the survivor has none of it.
GROUPS = {
    "name": (_("Name"), ("name",)),
    "address": (_("Address"), ("address",)),
    "position": (_("Position"), ("latitude", "longitude", "footprint")),
    "district": (_("District"), ("district_id",)),
    "use": (_("Use"), ("use",)),
    "storeys": (_("Storeys"), ("storey_count",)),
    "dwellings": (_("Dwellings"), ("dwellings",)),
    "occupants": (_("Occupants"), ("occupants",)),
    "assignment": (_("Assignment"), ("team_id", "assignee_id")),
}
FIELDS = ("attributes", *(name for _label, names in GROUPS.values() for name in names))
# Each of a register's other columns is a detail of its own, with this before its name.
_ATTRIBUTE = "attribute:"


def label_of(key: str) -> str:
    return str(GROUPS[key][0]) if key in GROUPS else key.removeprefix(_ATTRIBUTE)


def details_of(building: Building) -> dict[str, list[Any]]:
    """The details that are not blank."""
    groups = {key: [getattr(building, n) for n in names] for key, (_l, names) in GROUPS.items()}
    given = {key: v for key, v in groups.items() if any(each not in (None, "") for each in v)}
    return given | {f"{_ATTRIBUTE}{name}": [value] for name, value in building.attributes.items()}


def lend(duplicate: Building, survivor: Building) -> None:
    """Fill the survivor's blanks, and note on the duplicate what it gave. Nothing is saved."""
    own = details_of(survivor)
    duplicate.lent_details = {k: v for k, v in details_of(duplicate).items() if k not in own}
    for key, values in duplicate.lent_details.items():
        _set(survivor, key, values)


def take_back(key: str, lender: Building, holder: Building, others: Sequence[Building]) -> bool:
    """Take a lent detail from its holder; false if it has changed there. Nothing is saved.

    The first of `others`, the holder's remaining duplicates, that has the detail lends it instead.
    """
    if details_of(holder).get(key) != (lender.lent_details or {}).pop(key):
        return False
    _clear(holder, key)
    for other in others:
        if values := details_of(other).get(key):
            other.lent_details = (other.lent_details or {}) | {key: values}
            _set(holder, key, values)
            break
    return True


def _set(building: Building, key: str, values: list[Any]) -> None:
    if key in GROUPS:
        for name, value in zip(GROUPS[key][1], values, strict=True):
            setattr(building, name, value)
    else:
        building.attributes = building.attributes | {label_of(key): values[0]}


def _clear(building: Building, key: str) -> None:
    if key in GROUPS:
        _set(building, key, [getattr(Building(), name) for name in GROUPS[key][1]])
    else:
        building.attributes = {k: v for k, v in building.attributes.items() if k != label_of(key)}
