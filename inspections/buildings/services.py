"""Changes a building's details and its stage of repair."""

from collections.abc import Mapping
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.documents import MAX_ATTRIBUTES, BuildingDocument, validated
from inspections.core.life import stage_from
from inspections.core.selectors.history import family_ids
from inspections.core.selectors.life import event_id, merges_of, stages_of
from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.decisions import refresh_after_undo
from inspections.core.services.events import record_event
from inspections.core.services.undo import record_undo
from inspections.lib.areas import M_PER_DEGREE
from inspections.lib.errors import Invalid, NotFound
from inspections.models.audit import AuditEntry
from inspections.models.base import Tag
from inspections.models.buildings import Building, Stage
from inspections.models.undos import Undo

CORRECTABLE = ("name", "address", "latitude", "longitude", "use", "dwellings", "occupants")
OFF_FOOTPRINT_M = 20


@transaction.atomic
def correct_details(*, building: Building, user: User, details: Mapping[str, Any]) -> None:
    """Change those of `CORRECTABLE` that `details` names. No inspection is touched.

    Its `attributes` are set one by one, and None removes one.
    """
    [locked] = lock_buildings([building.pk])
    present = {name: getattr(locked, name) for name in CORRECTABLE}
    changed = {n: details[n] for n in CORRECTABLE if n in details and details[n] != present[n]}
    were, are = _correct_attributes(locked, details.get("attributes", {}))
    if not (changed or are):
        return
    corrected = {name: value for name, value in (present | changed).items() if value != ""}
    validated(BuildingDocument, {"id": str(locked.uuid), **corrected})

    for name, value in changed.items():
        setattr(locked, name, value)
    moved = changed.keys() & {"latitude", "longitude"} and locked.latitude is not None
    if moved and _is_off_its_footprint(locked):
        present["footprint"], changed["footprint"] = locked.footprint, None
    # A district with no outline came from the register, and a position says nothing of it.
    if moved and locked.district and locked.district.geometry:
        locked.district_id = None
    set_search_text_and_district(building.campaign, [locked])
    derived = {"search_text": locked.search_text, "district_id": locked.district_id}
    record_event(
        "building.corrected",
        campaign=building.campaign,
        actor=user,
        building=locked,
        before={name: present[name] for name in changed} | were,
        after=changed | are,
        changes=changed | derived | {"attributes": locked.attributes},
    )


def _correct_attributes(
    locked: Building, given: Mapping[str, Any]
) -> tuple[dict[str, Any], dict[str, Any]]:
    """Set them without saving. Gives those that changed, before and after, by their paths."""
    present = locked.attributes
    # As text, because Python takes true for 1.
    changed = {key: value for key, value in given.items() if repr(value) != repr(present.get(key))}
    if any(not key.strip() for key, value in changed.items() if value is not None):
        raise Invalid.field("attributes", _("An attribute needs a name."))
    kept = {key: value for key, value in (present | changed).items() if value is not None}
    if len(kept) > max(MAX_ATTRIBUTES, len(present)):
        message = _("A building can have at most %(limit)s attributes.")
        raise Invalid.field("attributes", message % {"limit": MAX_ATTRIBUTES})
    after = {f"attributes.{key}": value for key, value in changed.items()}
    validated(BuildingDocument, {"id": str(locked.uuid), **after})
    if changed:
        locked.attributes = kept
    return {f"attributes.{key}": present.get(key) for key in changed}, after


def _is_off_its_footprint(building: Building) -> bool:
    """Whether the map would go on drawing it at the old place."""
    if not building.footprint:
        return False
    # Shapely is loaded only where it is needed.
    from shapely.geometry import Point, shape

    position = Point(building.longitude or 0, building.latitude or 0)
    return bool(shape(building.footprint).distance(position) * M_PER_DEGREE > OFF_FOOTPRINT_M)


@transaction.atomic
def set_stage(*, building: Building, user: User, stage: str, note: str = "") -> None:
    """Note how far repair or demolition has come. It relaxes no tag; a demolition ends a green."""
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
        # The record that was named, which keeps it if a merge is undone.
        building=building,
        before={"stage": locked.stage or None},
        after={"stage": stage or None, "note": note.strip()},
    )
    _save_stage(locked, stage, user)


@transaction.atomic
def undo_stage(
    *, building: Building, stage_id: UUID, actor: User, reason: str
) -> tuple[Undo, bool]:
    """Take back a recorded stage. The building's stage is then what the others give."""
    [locked] = lock_buildings([building.pk])
    family = family_ids(locked)
    recorded = AuditEntry.objects.filter(building__in=family, action="building.staged")
    entry = next((each for each in recorded if event_id(each) == stage_id), None)
    if entry is None:
        raise NotFound(_("This building has no stage with that id."))
    undo, is_new = record_undo(
        Undo.Kind.STAGE,
        stage_id,
        campaign=building.campaign,
        actor=actor,
        reason=reason,
        building=entry.building,
        details={"stage": (entry.after or {})["stage"]},
    )
    if is_new:
        _save_stage(locked, stage_from(locked.pk, stages_of(family), merges_of(family)), actor)
    return undo, is_new


def _save_stage(locked: Building, stage: str, actor: User) -> None:
    locked.stage = stage
    locked.save(update_fields=["stage"])
    refresh_after_undo(locked.pk, actor)
