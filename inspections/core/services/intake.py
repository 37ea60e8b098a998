"""Receiving inspections: each is stored whole, once, with the job that will score it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.contrib.auth.models import User
from django.db import IntegrityError, OperationalError, connection, transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from pydantic import ValidationError

from inspections.core.documents import InspectionDocument, validated
from inspections.core.history import RESTRICTING
from inspections.core.privacy import READERS, Hidden, private_in
from inspections.core.selectors.moments import TICK, has_posting_ahead, moments_ahead
from inspections.core.services.buildings import buildings_named_in, lock_buildings
from inspections.core.services.events import record_events
from inspections.core.services.standing import refresh_after_placards
from inspections.core.services.storeys import MemberRows, member_rows, store_storeys
from inspections.jobs.costs import cost_of
from inspections.jobs.queue import enqueue
from inspections.lib.bulk import by_uuid, insert_objects
from inspections.lib.errors import IdReused, Invalid, Refusal
from inspections.lib.sharing import SharedWork
from inspections.lib.text import as_text
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job

MAX_RACES = 20
POSTGRESQL_DEADLOCK = "40P01"


@dataclass(frozen=True)
class Receipt:
    """`status` is 201 for stored now, 200 for stored before, or the refusal's."""

    id: str | None
    status: int
    refusal: Refusal | None = None


@dataclass
class _Sent:
    raw: Any
    document: InspectionDocument
    campaign: Campaign
    inspector: User
    received_at: datetime
    moved_from: Inspection | None = None
    was_overruled: bool | None = None
    # It first arrived elsewhere, and its history there is ordered by that time.
    keeps_its_time: bool = False
    members: MemberRows = field(init=False)

    def __post_init__(self) -> None:
        self.members = member_rows(self.document.survey)


def receive(
    *, campaign: Campaign, inspector: User, documents: Sequence[object], at: datetime | None = None
) -> list[Receipt]:
    """One receipt a document, in order. A refused one does not hold up the others."""
    received_at = at or timezone.now()
    read = [_read(raw, campaign, inspector, received_at) for raw in documents]
    first_sent: dict[UUID, _Sent] = {}
    for item in read:
        if isinstance(item, _Sent):
            first_sent.setdefault(item.document.id, item)
    new = list(first_sent.values())
    for item in new:
        item.keeps_its_time = at is not None
    earlier = {} if not new or _stored_with_others(new) else _store_once(new)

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


def store_copy(
    original: Inspection, raw: dict[str, Any], *, was_overruled: bool, at: datetime | None = None
) -> Inspection:
    """Store a withdrawn inspection again, as `raw` has it. Call with its building locked."""
    # Earlier releases stored such characters, on SQLite, in a time or in a key with no value.
    raw = as_text(raw)
    if not raw["inspected_at"].isascii():
        raw["inspected_at"] = original.inspected_at.isoformat()
    campaign, document = original.campaign, validated(InspectionDocument, raw)
    sent = _Sent(
        raw, document, campaign, original.inspector, at or timezone.now(), original, was_overruled
    )
    sent.keeps_its_time = at is not None
    if _store_once([sent]):
        raise IdReused(_("Another inspection has the id that this one would get by moving."))
    return campaign.inspections.get(uuid=document.id)


def _read(raw: object, campaign: Campaign, inspector: User, at: datetime) -> _Sent | Receipt:
    try:
        return _Sent(raw, validated(InspectionDocument, raw), campaign, inspector, at)
    except Invalid as refusal:
        given = raw.get("id") if isinstance(raw, dict) else None
        echoed = given[:100] if isinstance(given, str) and given.isprintable() else None
        return Receipt(echoed, refusal.status, refusal)


def _resent(item: _Sent, stored: Any) -> Receipt:
    """Key order, nulls and spelt-out defaults do not make another inspection."""
    if stored == item.raw or _means_the_same(stored, item):
        return Receipt(item.raw["id"], 200)
    refusal = IdReused(
        _("An inspection with this id and other content is already stored. Use a new id.")
    )
    return Receipt(item.raw["id"], refusal.status, refusal)


def _means_the_same(stored: Any, item: _Sent) -> bool:
    """Columns hidden from the sender do not count, or the answer would confirm a guess at one."""
    hidden = private_in(item.campaign)
    if hidden and item.campaign.memberships.filter(user=item.inspector, role__in=READERS).exists():
        hidden = Hidden()

    def meaning(document: InspectionDocument) -> dict[str, Any]:
        parts = document.model_dump()
        return parts | {"building": hidden.out_of_document(parts["building"])}

    try:
        return meaning(InspectionDocument.model_validate(stored)) == meaning(item.document)
    except ValidationError:
        # A restore has replaced a character of its time.
        return False


def _stored_with_others(sent: list[_Sent]) -> bool:
    """Single inspections that arrive together share a transaction, and so its fixed cost."""
    if len(sent) > 1 or connection.in_atomic_block:
        return False
    return _shared_store(sent[0].campaign.pk).offer(sent[0])


@cache
def _shared_store(campaign_id: int) -> SharedWork[_Sent]:
    return SharedWork(_store_unrelated)


def _store_unrelated(offered: list[_Sent]) -> list[bool]:
    """A second with one id or building is left out, so that it finds the first as if sent later."""
    chosen: dict[UUID, _Sent] = {}
    buildings = set()
    for item in offered:
        if item.document.building.id not in buildings:
            buildings.add(item.document.building.id)
            chosen.setdefault(item.document.id, item)
    earlier = _store_once(list(chosen.values()))
    return [
        chosen.get(item.document.id) is item and item.document.id not in earlier for item in offered
    ]


def _store_once(sent: list[_Sent]) -> dict[UUID, Any]:
    """Store what is new, and return the documents of what was not.

    The unique constraints decide a race; the loser rolls back and looks again.
    """
    campaign, races = sent[0].campaign, 0
    while True:
        stored = by_uuid(Inspection, campaign.pk, [item.document.id for item in sent])
        earlier = {uuid: inspection.document for uuid, inspection in stored.items()}
        try:
            if new := [item for item in sent if item.document.id not in earlier]:
                _store(campaign, new)
        except (IntegrityError, OperationalError) as error:
            races += 1
            deadlock = getattr(error.__cause__, "sqlstate", None) == POSTGRESQL_DEADLOCK
            if races > MAX_RACES or not (deadlock or isinstance(error, IntegrityError)):
                raise
        else:
            return earlier


@transaction.atomic
def _store(campaign: Campaign, sent: list[_Sent]) -> None:
    buildings, known = buildings_named_in(campaign, [item.document for item in sent])
    inspections = [_inspection(item, buildings[item.document.building.id]) for item in sent]
    ahead = moments_ahead(known)
    for row, item in zip(inspections, sent, strict=True):
        if row.building_id in ahead and not item.keeps_its_time:
            _put_after_its_history(row, ahead[row.building_id])
    insert_objects(inspections)
    store_storeys(
        [(row, s.document.survey, s.members) for row, s in zip(inspections, sent, strict=True)]
    )
    entries = [
        AuditEntry(
            campaign=campaign,
            building=inspection.building,
            actor=inspection.inspector,
            action="inspection.received",
            after={"id": str(inspection.uuid)},
            created_at=inspection.received_at,
        )
        for inspection in inspections
    ]
    record_events(entries)
    jobs = [
        Job(
            campaign_id=campaign.pk,
            inspection_id=row.pk,
            sender_id=row.inspector_id,
            cost_ms=cost_of(item.document.survey),
        )
        for row, item in zip(inspections, sent, strict=True)
    ]
    enqueue("score", jobs)
    # Such a placard stands from now, however long the scoring takes.
    if posted := {row.building_id for row in inspections if row.posted_tag in RESTRICTING}:
        # Nobody else can see a new building yet, so it needs no lock.
        new = posted - {building.pk for building in known}
        unseen = [building for building in buildings.values() if building.pk in new]
        refresh_after_placards(unseen + lock_buildings(posted - new), inspections)


def _put_after_its_history(inspection: Inspection, moment: datetime) -> None:
    """The clock has gone back since its building's last event."""
    inspection.received_at = moment
    [building] = lock_buildings([inspection.building_id])
    # The placard that is dated in the future would pass for the later one. Someone must look.
    if inspection.posted_tag not in ("", building.posted_tag) and has_posting_ahead(building):
        building.door_in_doubt_since = moment + TICK
        building.save(update_fields=["door_in_doubt_since"])


def in_utc(moment: datetime, campaign: Campaign) -> datetime:
    """Convert a client's time to UTC. Without an offset, the campaign's time zone applies."""
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=ZoneInfo(campaign.time_zone))
    return moment.astimezone(ZoneInfo("UTC"))


def _inspection(item: _Sent, building: Building) -> Inspection:
    campaign, document = item.campaign, item.document
    return Inspection(
        campaign=campaign,
        uuid=document.id,
        building=building,
        inspector=item.inspector,
        inspected_at=in_utc(document.inspected_at, campaign),
        received_at=item.received_at,
        supersedes=document.supersedes,
        moved_from=item.moved_from,
        was_overruled=item.was_overruled,
        posted_tag=document.posted_tag or "",
        posted_reason=document.posted_reason,
        restrictions=document.restrictions,
        notes=document.notes,
        document=item.raw,
    )
