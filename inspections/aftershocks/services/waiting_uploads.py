"""A file that is kept for a day while its uploader answers a question about it."""

from contextlib import suppress
from datetime import timedelta
from uuid import UUID, uuid4

from django.core.files.storage import default_storage
from django.utils import timezone

from inspections.lib import disk
from inspections.models.campaigns import Campaign

FOLDER = "aftershock/waiting"
KEPT_FOR = timedelta(days=1)


def keep(campaign: Campaign, content: bytes) -> UUID:
    ticket = uuid4()
    disk.store(_path(campaign, ticket), [content])
    return ticket


def fetch(campaign: Campaign, ticket: UUID) -> bytes | None:
    with suppress(FileNotFoundError), default_storage.open(_path(campaign, ticket)) as file:
        return bytes(file.read())
    return None


def discard(campaign: Campaign, ticket: UUID) -> None:
    default_storage.delete(_path(campaign, ticket))


def discard_abandoned() -> None:
    with suppress(FileNotFoundError):
        for name in default_storage.listdir(FOLDER)[1]:
            if default_storage.get_modified_time(f"{FOLDER}/{name}") < timezone.now() - KEPT_FOR:
                default_storage.delete(f"{FOLDER}/{name}")


def _path(campaign: Campaign, ticket: UUID) -> str:
    return f"{FOLDER}/{campaign.pk}-{ticket.hex}"
