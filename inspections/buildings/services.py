"""Changes a building's details and its stage of repair."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.documents import BuildingDocument, validated
from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.events import record_event
from inspections.lib.errors import Invalid
from inspections.models.base import Tag
from inspections.models.buildings import Building, Stage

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
    set_search_text_and_district(building.campaign, [locked])
    record_event(
        "building.corrected",
        campaign=building.campaign,
        actor=user,
        building=locked,
        before={name: present[name] for name in changed},
        after=changed,
        changes=changed | {"search_text": locked.search_text, "district_id": locked.district_id},
    )


@transaction.atomic
def set_stage(*, building: Building, user: User, stage: str, note: str = "") -> None:
    """Note how far repair or demolition has come. Only a reviewer's decision changes the tag."""
    if stage and stage not in Stage.values:
        raise Invalid.field("stage", _("Choose a stage of repair or demolition."))
    [locked] = lock_buildings([building.pk])
    if stage and not locked.stage and locked.tag not in (Tag.YELLOW, Tag.RED):
        raise Invalid.field("stage", _("Only a yellow or red building is repaired or demolished."))
    if stage == locked.stage and not note.strip():
        return
    record_event(
        "building.staged",
        campaign=building.campaign,
        actor=user,
        building=locked,
        before={"stage": locked.stage or None},
        after={"stage": stage or None, "note": note.strip()},
        changes={"stage": stage},
    )
