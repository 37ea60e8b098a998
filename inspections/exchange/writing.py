"""Writes an exchange file. Each has every history; the photos are shared out among several."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO, Any
from uuid import UUID
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

import orjson
from django.conf import settings
from django.contrib.auth.models import User
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.services.events import record_event
from inspections.exchange import documents
from inspections.exchange.selectors import Histories
from inspections.lib.errors import NotFound, TooLarge
from inspections.models.campaigns import Campaign
from inspections.sync.outbox_file import MAX_FILE_BYTES

PAGE_BYTES = 2 * 2**20
PHOTO_BYTES_A_FILE = 250 * 2**20
PHOTOS_A_FILE = 1000


def photos_by_file(campaign: Campaign) -> list[dict[UUID, Path]]:
    """In order of arrival, so that a file which was full yesterday has the same photos today."""
    files: list[dict[UUID, Path]] = [{}]
    filled_bytes = 0
    photos = campaign.photos.exclude(received_at=None).order_by("received_at", "pk")
    for id, name in photos.values_list("uuid", "file_name").iterator():
        path = Path(settings.MEDIA_ROOT, name)
        with suppress(FileNotFoundError):
            size_bytes = path.stat().st_size
            filled_bytes += size_bytes
            if filled_bytes > PHOTO_BYTES_A_FILE or len(files[-1]) == PHOTOS_A_FILE:
                files.append({})
                filled_bytes = size_bytes
            files[-1][id] = path
    return files


def write_exchange(file: IO[bytes], *, campaign: Campaign, actor: User, number: int) -> None:
    """Write the file of this number, from 1. Number 0 has no photos."""
    files = photos_by_file(campaign) if number else []
    if number > len(files):
        raise NotFound(_("There is no file with that number."))
    histories = Histories(campaign)
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        pages = 0
        for pages, page in enumerate(_pages(histories), start=1):
            archive.writestr(documents.page_name(pages), page)
        heading = {
            "format": documents.FORMAT,
            "version": documents.VERSION,
            "campaign": campaign.slug,
            "is_demo": campaign.is_demo,
            "made_at": timezone.now(),
            "rules": documents.rules_of(campaign),
            "pages": pages,
            "people": histories.people,
        }
        archive.writestr(documents.HEADING, orjson.dumps(heading))
        for id, path in files[number - 1].items() if number else ():
            archive.write(path, f"photos/{id}.jpg", ZIP_STORED)
        if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
            raise TooLarge(_("This campaign is too large to exchange by file. Use one server."))
    record_event("exchange.saved", campaign=campaign, actor=actor, after={"file": number})


def _pages(histories: Iterable[dict[str, Any]]) -> Iterator[bytes]:
    page = bytearray()
    for history in histories:
        page += b"," + orjson.dumps(history)
        if len(page) > PAGE_BYTES:
            yield b"[" + page[1:] + b"]"
            page.clear()
    if page:
        yield b"[" + page[1:] + b"]"
