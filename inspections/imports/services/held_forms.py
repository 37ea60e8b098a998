"""Paper forms that wait for a person: holding one, and the three ways of settling it."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from uuid import uuid5

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

import scoring
from inspections.core.services.events import record_event
from inspections.core.services.results import survey_under
from inspections.imports.readers.messages import Note
from inspections.imports.services.storing_forms import Document, reference_to, store_forms
from inspections.lib.computing import computed
from inspections.lib.errors import Invalid, Stale
from inspections.models.base import STRICTNESS
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.imports import HeldForm, Import
from inspections.models.inspections import Inspection


def scored_tags(campaign: Campaign, documents: Sequence[Document]) -> list[str | None]:
    """The tag of each different survey."""
    policy = campaign.policy

    def tag_of(document: Document) -> str | None:
        survey = survey_under(policy, Inspection(document=document))
        return scoring.assess(survey, policy=policy.rules)["tag"]

    work = {(policy.pk, repr(each.get("survey"))): partial(tag_of, each) for each in documents}
    return computed(work)


def hold(*, source: Import, row: int, document: Document, doubt: Note) -> None:
    """Keep a form, unless an earlier import is holding it."""
    same = source.campaign.held_forms.filter(uuid=document["id"])
    if same.exclude(status=HeldForm.Status.UNDONE).update(doubt=asdict(doubt)):
        for form in same.exclude(source=source):
            form.listings.get_or_create(source=source, defaults={"row": row})
        return
    tags = (
        *scored_tags(source.campaign, [document]),
        document.get("survey", {}).get("judgement", {}).get("tag"),
        document.get("posted_tag"),
    )
    source.campaign.held_forms.update_or_create(
        uuid=document["id"],
        defaults={
            "source": source,
            "row": row,
            "document": document,
            "doubt": asdict(doubt),
            "tag": max((tag or "" for tag in tags), key=STRICTNESS.__getitem__),
            "status": HeldForm.Status.HELD,
        },
    )


@transaction.atomic
def give(*, held: HeldForm, actor: User, building: Building | None) -> None:
    """Make the form an inspection of `building`, or with None of a new one. Harmless twice."""
    _lock(held)
    described = held.document["building"] | {"id": str(uuid5(held.uuid, "building"))}
    if held.status == HeldForm.Status.GIVEN and held.building:
        if str(held.building.uuid) == (str(building.uuid) if building else described["id"]):
            return
        raise Stale(_("This form has already been given to another building."))
    if building and building.retired_at:
        raise Invalid.field("building", _("That building is retired."))
    if not (building or described["address"] or described["latitude"] is not None):
        raise Invalid.field("building", _("A new building needs an address or a position."))
    document = held.document | {"building": reference_to(building) if building else described}
    [refusal] = store_forms(held.source, actor, [(document, described["register_number"] or "")])
    if refusal:
        raise refusal
    held.refresh_from_db()
    _audit("form.given", held, actor)


@transaction.atomic
def set_aside(*, held: HeldForm, actor: User, reason: str) -> None:
    """Stop asking about the form. It is kept, and can still be given to a building."""
    if not reason.strip():
        raise Invalid.field("reason", _("Say why the form is set aside."))
    _lock(held)
    if held.status == HeldForm.Status.GIVEN:
        raise Stale(_("This form has already been given to a building."))
    if held.status == HeldForm.Status.HELD:
        held.status, held.reason = HeldForm.Status.SET_ASIDE, reason.strip()
        held.save(update_fields=["status", "reason"])
        _audit("form.set_aside", held, actor, reason=held.reason)


def _lock(held: HeldForm) -> None:
    """Lock the form's import, as its undo does, and read the form afresh."""
    source = Import.objects.select_for_update(no_key=True).get(pk=held.source_id)
    if source.status in (Import.Status.UNDOING, Import.Status.UNDONE):
        raise Stale(_("This form's import has been undone."))
    held.refresh_from_db()


def _audit(action: str, held: HeldForm, actor: User, **more: str) -> None:
    after = {"id": str(held.uuid), "file": held.source.file_name, "row": held.row, **more}
    record_event(action, campaign=held.campaign, actor=actor, building=held.building, after=after)
