"""Which of the register's columns a reader may not see. Whatever gives out attributes asks here."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from inspections.core.documents import BuildingDocument
from inspections.lib.text import fold
from inspections.models.campaigns import Campaign, Membership, Role

READERS = (Role.COORDINATOR, Role.REVIEWER)

# An export asks about the same few names for every building.
_folded = lru_cache(maxsize=1024)(fold)


class Hidden:
    """Names of attributes, whatever their case, accents or spacing."""

    def __init__(self, names: Iterable[str] = ()) -> None:
        self._names = frozenset(map(_folded, names))

    def __bool__(self) -> bool:
        return bool(self._names)

    def __contains__(self, name: str) -> bool:
        return bool(self._names) and _folded(name) in self._names

    def out_of(self, attributes: Mapping[str, Any]) -> dict[str, Any]:
        if not self._names:
            return dict(attributes)
        return {name: value for name, value in attributes.items() if name not in self}

    def out_of_document(self, building: Mapping[str, Any]) -> dict[str, Any]:
        """An inspection's `building` holds attributes beside its own fields, which stay."""
        own = BuildingDocument.model_fields
        return {name: value for name, value in building.items() if name in own or name not in self}


def private_in(campaign: Campaign) -> Hidden:
    return Hidden(campaign.private_attributes)


def hidden_from(membership: Membership, *, in_person: bool = True) -> Hidden:
    """A tablet is shared, so it is not `in_person`, and reads none whoever is signed in."""
    may_read = in_person and membership.role in READERS
    return Hidden() if may_read else private_in(membership.campaign)
