"""Photos are announced first and arrive later, so that everyone can see which are still owed."""

import hashlib
import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.documents import MAX_PHOTOS, PhotoNote
from inspections.core.services.events import record_event
from inspections.lib.errors import IdReused, Invalid, Unavailable
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.photos import files, pictures

logger = logging.getLogger(__name__)


@transaction.atomic
def announce_photos(*, inspection: Inspection, photos: Sequence[PhotoNote]) -> None:
    """Note photos that will be sent, all or none. Those announced before stay as they are."""
    campaign_id = inspection.campaign_id
    Photo.objects.bulk_create(
        (
            Photo(campaign_id=campaign_id, uuid=note.id, inspection=inspection, member=note.member)
            for note in photos
        ),
        ignore_conflicts=True,
    )
    own = set(inspection.photos.values_list("uuid", flat=True))
    if any(note.id not in own for note in photos):
        raise IdReused(_("Another inspection already has a photo with this id. Use a new id."))
    if len(own) > MAX_PHOTOS:
        message = _("An inspection can have at most %(limit)s photos.") % {"limit": MAX_PHOTOS}
        raise Invalid.field("photos", message)


def store_photo(
    *, photo: Photo, content: bytes, actor: User, max_pixels: int = pictures.MAX_PIXELS
) -> bool:
    """Whether it was stored now, and not before."""
    sha256 = hashlib.sha256(content).hexdigest()
    if photo.owed:
        # Before the costly decoding: every tablet keeps retrying while the disk is full.
        with _on_disk():
            files.check_room()
        if _keep(photo, pictures.cleaned(content, max_pixels=max_pixels), sha256, actor):
            return True
    photo.refresh_from_db()
    if photo.sha256 != sha256:
        raise IdReused(_("Another picture is already stored under this id. Use a new id."))
    return False


def _keep(photo: Photo, picture: pictures.Picture, sha256: str, actor: User) -> bool:
    """Each try writes files of its own, so that the loser of a race cannot harm the winner's."""
    stem = files.new_stem(photo.campaign_id)
    names = {"file_name": f"{stem}.jpg", "thumbnail_name": f"{stem}-small.jpg"}
    may_be_named = False
    try:
        with _on_disk():
            files.write(names["file_name"], picture.jpeg)
            files.write(names["thumbnail_name"], picture.thumbnail)
        with transaction.atomic():
            won = Photo.objects.filter(pk=photo.pk, received_at=None).update(
                **names,
                received_at=timezone.now(),
                sha256=sha256,
                width_px=picture.width_px,
                height_px=picture.height_px,
            )
            if won:
                record_event(
                    "photo.received",
                    campaign=photo.campaign,
                    actor=actor,
                    building=photo.inspection.building,
                    after={"id": str(photo.uuid), "inspection": str(photo.inspection.uuid)},
                )
                # A commit can succeed and still raise, if the connection is lost just then.
                may_be_named = True
    finally:
        if not may_be_named:
            files.remove(*names.values())
    return may_be_named


@contextmanager
def _on_disk() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        logger.warning("A photo was not stored: %s", error)
        message = _("The server could not store the photo. Its disk may be full. Send it again.")
        raise Unavailable(message) from error
