"""Receiving inspections: each is stored whole, once, with the job that will score it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.db import IntegrityError, OperationalError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.bulk import by_uuid, insert_objects
from inspections.documents import InspectionDocument, validated
from inspections.errors import IdReused, Invalid, Refusal
from inspections.jobs.queue import enqueue
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.services.buildings import buildings_named_in
from inspections.services.storeys import store_storeys

MAX_RACES = 20
POSTGRESQL_DEADLOCK = "40P01"


@dataclass(frozen=True)
class Receipt:
    """`status` is 201 for stored now, 200 for stored before, or the refusal's."""

    id: str | None
    status: int
    refusal: Refusal | None = None


@dataclass(frozen=True)
class _Sent:
    raw: Any
    document: InspectionDocument
    received_at: datetime


def receive(
    *, campaign: Campaign, inspector: User, documents: Sequence[object], at: datetime | None = None
) -> list[Receipt]:
    """One receipt a document, in order. A refused one does not hold up the others."""
    received_at = at or timezone.now()
    read = [_read(raw, received_at) for raw in documents]
    first_sent: dict[UUID, _Sent] = {}
    for item in read:
        if isinstance(item, _Sent):
            first_sent.setdefault(item.document.id, item)
    earlier = _store_once(campaign, inspector, first_sent) if first_sent else {}

    receipts = []
    for item in read:
        if isinstance(item, Receipt):
            receipts.append(item)
        elif item.document.id not in earlier:
            earlier[item.document.id] = item.raw
            receipts.append(Receipt(item.raw["id"], 201))
        else:
            receipts.append(_resent(item, earlier[item.document.id]))
    return receipts


def _read(raw: object, received_at: datetime) -> _Sent | Receipt:
    try:
        return _Sent(raw, validated(InspectionDocument, raw), received_at)
    except Invalid as refusal:
        given = raw.get("id") if isinstance(raw, dict) else None
        echoed = given[:100] if isinstance(given, str) and given.isprintable() else None
        return Receipt(echoed, refusal.status, refusal)


def _resent(item: _Sent, stored: Any) -> Receipt:
    """Key order, nulls and spelt-out defaults do not make another inspection."""
    if stored == item.raw or (
        InspectionDocument.model_validate(stored).model_dump() == item.document.model_dump()
    ):
        return Receipt(item.raw["id"], 200)
    refusal = IdReused(
        _("An inspection with this id and other content is already stored. Use a new id.")
    )
    return Receipt(item.raw["id"], refusal.status, refusal)


def _store_once(campaign: Campaign, inspector: User, sent: dict[UUID, _Sent]) -> dict[UUID, Any]:
    """Store what is new, and return the documents of what was not.

    The unique constraints decide a race; the loser rolls back and looks again.
    """
    races = 0
    while True:
        stored = by_uuid(Inspection, campaign.pk, sent)
        earlier = {uuid: inspection.document for uuid, inspection in stored.items()}
        try:
            if new := [item for uuid, item in sent.items() if uuid not in earlier]:
                _store(campaign, inspector, new)
        except (IntegrityError, OperationalError) as error:
            races += 1
            deadlock = getattr(error.__cause__, "sqlstate", None) == POSTGRESQL_DEADLOCK
            if races > MAX_RACES or not (deadlock or isinstance(error, IntegrityError)):
                raise
        else:
            return earlier


@transaction.atomic
def _store(campaign: Campaign, inspector: User, sent: list[_Sent]) -> None:
    buildings = buildings_named_in(campaign, [item.document for item in sent])
    inspections = [
        _inspection(campaign, inspector, buildings[item.document.building.id], item)
        for item in sent
    ]
    insert_objects(inspections)
    store_storeys(
        [(row, item.document.survey) for row, item in zip(inspections, sent, strict=True)]
    )
    entries = [
        AuditEntry(
            campaign=campaign,
            building=inspection.building,
            actor=inspector,
            action="inspection.received",
            after={"id": str(inspection.uuid)},
            created_at=inspection.received_at,
        )
        for inspection in inspections
    ]
    insert_objects(entries)
    enqueue("score", [Job(campaign=campaign, inspection=row) for row in inspections])


def _inspection(campaign: Campaign, inspector: User, building: Building, item: _Sent) -> Inspection:
    document = item.document
    inspected_at = document.inspected_at
    if inspected_at.tzinfo is None:
        inspected_at = inspected_at.replace(tzinfo=ZoneInfo(campaign.time_zone))
    return Inspection(
        campaign=campaign,
        uuid=document.id,
        building=building,
        inspector=inspector,
        inspected_at=inspected_at.astimezone(ZoneInfo("UTC")),
        received_at=item.received_at,
        supersedes=document.supersedes,
        posted_tag=document.posted_tag or "",
        posted_reason=document.posted_reason,
        restrictions=document.restrictions,
        notes=document.notes,
        document=item.raw,
    )
