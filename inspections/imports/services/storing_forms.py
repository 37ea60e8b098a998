"""Stores paper forms whose buildings are settled, and keeps what that did for an undo."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from inspections.core.services.buildings import lock_buildings, set_search_text_and_district
from inspections.core.services.events import record_event
from inspections.core.services.intake import receive
from inspections.imports.readers.paper_forms import next_id
from inspections.imports.services import journal
from inspections.lib.errors import Refusal
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.imports import HeldAgain, HeldForm, Import, ImportedForm

Document = dict[str, Any]


def reference_to(building: Building) -> Document:
    """An inspection's `building` that names a known one, and changes nothing of it."""
    details = ("name", "address", "latitude", "longitude")
    return {"id": str(building.uuid), **{name: getattr(building, name) for name in details}}


def present_id(campaign: Campaign, id: str) -> tuple[str, Document | None]:
    """The form's id and, if it is stored, its building. Each undone import has used up one id."""
    while found := campaign.inspections.filter(uuid=id).values_list("pk", "building").first():
        if not _went_with_an_import().filter(inspection=found[0]).exists():
            return id, reference_to(campaign.buildings.get(pk=found[1]))
        id = next_id(id)
    return id, None


def list_again(source: Import, ids: Collection[str]) -> set[str]:
    """Note that `source` lists these stored forms too, so that undoing another import keeps them.

    Returns those that an undo has withdrawn since they were looked up. Call inside a transaction.
    """
    inspections = source.campaign.inspections.filter(uuid__in=ids)
    found = list(inspections.values_list("pk", "uuid", "building"))
    lock_buildings({building_id for *_, building_id in found})
    gone = _went_with_an_import().filter(inspection__in=[pk for pk, *_ in found])
    lost = set(gone.values_list("inspection", flat=True))
    _list([(source.pk, pk) for pk, *_ in found if pk not in lost])
    return {str(uuid) for pk, uuid, _ in found if pk in lost}


def _went_with_an_import() -> QuerySet[ImportedForm]:
    return ImportedForm.objects.filter(added=True, undone=True, kept=False)


def _list(pairs: Iterable[tuple[int, int]]) -> None:
    ImportedForm.objects.bulk_create(
        (ImportedForm(source_id=by, inspection_id=pk, added=False) for by, pk in pairs),
        ignore_conflicts=True,
    )


@transaction.atomic
def store_forms(
    source: Import, actor: User, forms: Sequence[tuple[Document, str]]
) -> list[Refusal | None]:
    """Store each inspection, or say why not. Its register number goes to a building with none."""
    campaign, documents = source.campaign, [document for document, _ in forms]
    named = campaign.buildings.filter(uuid__in=[each["building"]["id"] for each in documents])
    named = named.order_by("pk").select_for_update(no_key=True)
    before = {b.pk: journal.details_of(b) for b in named.all() if not b.retired_at}
    # Of two forms for one new building, the last describes it. Both must say what the first does.
    described = {each["building"]["id"]: each["building"] for each in reversed(documents)}
    documents = [each | {"building": described[each["building"]["id"]]} for each in documents]
    receipts = receive(campaign=campaign, inspector=actor, documents=documents)
    stored = [receipt.id for receipt in receipts if receipt.status == 201]
    inspections = campaign.inspections.filter(uuid__in=stored)
    ids = list(inspections.values_list("pk", "uuid", "building"))
    ImportedForm.objects.bulk_create(
        ImportedForm(source=source, inspection_id=pk) for pk, *_ in ids
    )
    # Another import, running meanwhile, may have stored some first.
    if raced := [receipt.id for receipt in receipts if receipt.id and receipt.status == 200]:
        list_again(source, raced)
    held = campaign.held_forms.filter(uuid__in=stored)
    pk_of = {uuid: pk for pk, uuid, _ in ids}
    again = HeldAgain.objects.filter(form__in=held.filter(source=source))
    _list((by, pk_of[uuid]) for by, uuid in again.values_list("source", "form__uuid"))
    given = {uuid: building_id for _, uuid, building_id in ids}
    for uuid in held.values_list("uuid", flat=True):
        held.filter(uuid=uuid).update(status=HeldForm.Status.GIVEN, building=given[uuid])

    buildings = {building.uuid: building for building in named.all()}
    for document, number in forms:
        if number and document["id"] in stored:
            _give_number(buildings[UUID(document["building"]["id"])], number, actor)
    changes = [
        journal.change_of(source, each, before.get(each.pk, {}), added=each.pk not in before)
        for each in buildings.values()
    ]
    journal.record(source, [item for item in changes if item.added or item.before])
    return [receipt.refusal for receipt in receipts]


def _give_number(building: Building, number: str, actor: User) -> None:
    campaign = building.campaign
    holders = campaign.buildings.exclude(external_id="").filter(external_id=number)
    if building.external_id or holders.exists():
        return
    building.external_id = number
    set_search_text_and_district(campaign, [building])
    record_event(
        "building.completed",
        campaign=campaign,
        actor=actor,
        building=building,
        after={"external_id": number},
        changes={"external_id": number, "search_text": building.search_text},
    )
