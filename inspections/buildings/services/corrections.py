from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction

from inspections.core.documents import BuildingDocument, validated
from inspections.core.services.buildings import describe, lock_buildings
from inspections.core.services.events import record_event
from inspections.models.buildings import Building

CORRECTABLE = ("name", "address", "latitude", "longitude", "use", "dwellings", "occupants")


@transaction.atomic
def correct_details(*, building: Building, user: User, details: Mapping[str, Any]) -> None:
    """Change those of `CORRECTABLE` that `details` names. No inspection is touched."""
    [locked] = lock_buildings([building.pk])
    present = {name: getattr(locked, name) for name in CORRECTABLE}
    changed = {n: details[n] for n in CORRECTABLE if n in details and details[n] != present[n]}
    if not changed:
        return
    corrected = {name: value for name, value in (present | changed).items() if value != ""}
    validated(BuildingDocument, {"id": str(locked.uuid), **corrected})

    for name, value in changed.items():
        setattr(locked, name, value)
    moved = changed.keys() & {"latitude", "longitude"} and locked.latitude is not None
    # A district with no outline came from the register, and a position says nothing of it.
    if moved and locked.district and locked.district.geometry:
        locked.district_id = None
    describe(building.campaign, [locked])
    record_event(
        "building.corrected",
        campaign=building.campaign,
        actor=user,
        building=locked,
        before={name: present[name] for name in changed},
        after=changed,
        changes=changed | {"search_text": locked.search_text, "district_id": locked.district_id},
    )
