from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event
from inspections.lib.errors import Invalid
from inspections.models.base import Tag
from inspections.models.buildings import Building, Stage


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
