"""Importing a tablet's outbox. It takes the same path as a sync, so doing both is harmless."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from typing import IO, Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.buildings.selectors import as_addressed
from inspections.core.access import Action, actions_of
from inspections.core.documents import InspectionItem, PhotoNote, PostingItem, validated
from inspections.core.services.decisions import record_earlier_posting
from inspections.core.services.events import record_event
from inspections.core.services.intake import in_utc, receive
from inspections.lib.errors import Forbidden, IdReused, Invalid, NotFound, Refusal, Unavailable
from inspections.models.campaigns import Campaign, Membership
from inspections.models.sync import DeliveredPosting
from inspections.photos.services import announce_photos, store_photo
from inspections.sync import outbox_file
from inspections.sync.services.corrections import CORRECTIONS


@dataclass
class Counts:
    stored: int = 0
    already_here: int = 0
    refused: int = 0

    def add(self, *, is_new: bool) -> None:
        self.stored += is_new
        self.already_here += not is_new


@dataclass
class OutboxReport:
    user: str
    inspections: Counts = field(default_factory=Counts)
    photos: Counts = field(default_factory=Counts)
    postings: Counts = field(default_factory=Counts)
    corrections: Counts = field(default_factory=Counts)
    # Each has the item's number, from 1, and its error.
    refusals: list[dict[str, Any]] = field(default_factory=list)


def import_outbox(*, campaign: Campaign, file: IO[bytes], actor: User) -> OutboxReport:
    """Each item stands alone, and is credited to the inspector whom the file names."""
    outbox = outbox_file.OutboxFile(file)
    if outbox.listing.campaign != campaign.slug:
        message = _("This file belongs to the campaign %(campaign)s. Import it there.")
        raise Invalid(message % {"campaign": outbox.listing.campaign})
    membership = _membership(campaign, outbox.listing.user)
    # First, so that whatever an interrupted import stored can still be traced to its importer.
    after = {"user": membership.user.username, "items": len(outbox.listing.items)}
    record_event("outbox.imported", campaign=campaign, actor=actor, after=after)
    return _Import(membership, outbox).run()


def _membership(campaign: Campaign, username: str) -> Membership:
    membership = campaign.memberships.filter(user__username=username).first()
    if membership is None or Action.INSPECT not in actions_of(membership):
        message = _(
            "This file is the work of %(user)s, who is not an inspector in this campaign. "
            "Add them, then import it again."
        )
        raise Invalid(message % {"user": username})
    return membership


class _Import:
    def __init__(self, membership: Membership, outbox: outbox_file.OutboxFile) -> None:
        self.membership, self.outbox = membership, outbox
        self.campaign, self.inspector = membership.campaign, membership.user
        self.report = OutboxReport(self.inspector.username)
        self.announced: dict[UUID, int] = {}

    def run(self) -> OutboxReport:
        """Every answer before any photo: tags are what is urgent."""
        for number, item in enumerate(self.outbox.listing.items, start=1):
            kind = str(item.get("kind")) if isinstance(item, dict) else ""
            if kind in CORRECTIONS:
                with self.alone(number, self.report.corrections):
                    is_new = CORRECTIONS[kind](self.membership, item)
                    self.report.corrections.add(is_new=is_new)
            elif kind == "posting":
                with self.alone(number, self.report.postings):
                    self.posting(validated(PostingItem, item))
            else:
                with self.alone(number, self.report.inspections):
                    self.inspection(number, validated(InspectionItem, item, later="inspection"))
        for id, number in self.announced.items():
            with self.alone(number, self.report.photos):
                self.photo(id)
        return self.report

    @contextmanager
    def alone(self, number: int, counts: Counts) -> Iterator[None]:
        try:
            yield
        except Unavailable:
            raise
        except Refusal as refusal:
            counts.refused += 1
            self.report.refusals.append({"item": number, "error": refusal.as_json()})

    def inspection(self, number: int, item: InspectionItem) -> None:
        documents = [item.inspection]
        [receipt] = receive(campaign=self.campaign, inspector=self.inspector, documents=documents)
        if receipt.refusal:
            raise receipt.refusal
        self.report.inspections.add(is_new=receipt.status == 201)
        if item.photos:
            with self.alone(number, self.report.photos):
                self.announce(number, UUID(receipt.id), item.photos)

    def announce(self, number: int, inspection_id: UUID, photos: list[PhotoNote]) -> None:
        inspection = self.campaign.inspections.get(uuid=inspection_id)
        if inspection.inspector_id != self.inspector.pk:
            raise Forbidden(_("Only the inspector who sent an inspection can add photos to it."))
        announce_photos(inspection=inspection, photos=photos)
        self.announced |= {note.id: number for note in photos}

    def photo(self, id: UUID) -> None:
        if (content := self.outbox.photo(id)) is None:
            raise NotFound(_("The photo %(id)s is not in the file. It is still owed.") % {"id": id})
        is_new = store_photo(
            photo=self.campaign.photos.get(uuid=id),
            content=content,
            actor=self.inspector,
            max_pixels=outbox_file.MAX_PIXELS,
        )
        self.report.photos.add(is_new=is_new)

    def posting(self, item: PostingItem) -> None:
        is_new = deliver_posting(
            campaign=self.campaign,
            id=item.id,
            building_id=item.building,
            user=self.inspector,
            tag=item.tag or "",
            posted_at=item.posted_at and in_utc(item.posted_at, self.campaign),
        )
        self.report.postings.add(is_new=is_new)


@transaction.atomic
def deliver_posting(
    *,
    campaign: Campaign,
    id: UUID,
    building_id: UUID,
    user: User,
    tag: str,
    posted_at: datetime | None = None,
) -> bool:
    """Record a posting once, however often it arrives. Gives whether that was now."""
    building = as_addressed(campaign, building_id)
    content = f"{building_id} {tag}"
    delivery, is_new = DeliveredPosting.objects.get_or_create(
        campaign=campaign, uuid=id, defaults={"content": content}
    )
    if delivery.content != content:
        raise IdReused(_("Another posting is already stored under this id. Use a new id."))
    if is_new:
        record_earlier_posting(building=building, user=user, tag=tag, posted_at=posted_at, uuid=id)
    return is_new
