"""Reading a tablet's outbox file: a ZIP archive of `outbox.json` and `photos/<id>.jpg`.

Nothing is unpacked to the disk, and no size that the archive states is taken on trust.
"""

import io
import zipfile
import zlib
from typing import IO, Any
from uuid import UUID

from django.utils.translation import gettext as _

from inspections import json_input, pictures
from inspections.documents import validated
from inspections.errors import Malformed, TooLarge
from inspections.sync_documents import OutboxListing

LISTING = "outbox.json"
MAX_FILE_BYTES = 512 * 2**20
MAX_ENTRIES = 1500
MAX_DIRECTORY_BYTES = 2**20
# Twice what the field app makes, so that a small file cannot stand for hours of decoding.
MAX_PIXELS = 5_000_000
_DAMAGED = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    ValueError,
    RuntimeError,
    OverflowError,
    OSError,
)


def check_size(size_bytes: int) -> None:
    if size_bytes > MAX_FILE_BYTES:
        message = _("An outbox file can be at most %(limit)s MiB.")
        raise TooLarge(message % {"limit": MAX_FILE_BYTES // 2**20})


def _too_many() -> TooLarge:
    return TooLarge(_("An outbox file can hold at most %(limit)s files.") % {"limit": MAX_ENTRIES})


class _Capped:
    """`zipfile` reads a directory whole, of any size, before it can be asked how long it is."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        self.limit_bytes = MAX_DIRECTORY_BYTES

    def read(self, size: int = -1) -> bytes:
        if size > self.limit_bytes:
            raise _too_many()
        return self.file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.file, name)


class OutboxFile:
    def __init__(self, file: IO[bytes]) -> None:
        check_size(file.seek(0, io.SEEK_END))
        capped = _Capped(file)
        try:
            self._archive = zipfile.ZipFile(capped)
        except _DAMAGED as error:
            message = _(
                "This is not an outbox file, or it is cut short. Save it from the app again."
            )
            raise Malformed(message) from error
        capped.limit_bytes = MAX_FILE_BYTES
        entries = self._archive.infolist()
        if len(entries) > MAX_ENTRIES:
            raise _too_many()
        self._unpacked_bytes = 0
        # By last name: a file that was unpacked and packed again has a folder around everything.
        self._entries = {e.filename.replace("\\", "/").rpartition("/")[2]: e for e in entries}
        if sum(entry.filename.endswith(f"/{LISTING}") for entry in entries) > 1:
            raise Malformed(_("This archive holds several outboxes. Import each one by itself."))
        self.listing = self._listing()

    def photo(self, id: UUID) -> bytes | None:
        return self._read(f"{id}.jpg", pictures.MAX_BYTES)

    def _listing(self) -> OutboxListing:
        content = self._read(LISTING, json_input.MAX_BODY_BYTES)
        data = None if content is None else json_input.parse(json_input.decode(content))
        if not isinstance(data, dict) or data.get("format") != "quaketag-outbox":
            raise Malformed(_("This archive is not an outbox file from the field app."))
        if isinstance(data.get("version"), int) and data["version"] > 1:
            raise Malformed(_("A newer version of quaketag made this file. Upgrade the server."))
        return validated(OutboxListing, data)

    def _read(self, name: str, limit_bytes: int) -> bytes | None:
        if (entry := self._entries.get(name)) is None:
            return None
        damaged = Malformed(_("%(name)s is damaged or encrypted in this archive.") % {"name": name})
        # The other methods unpack without bound.
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise damaged
        self._unpacked_bytes += min(entry.file_size, limit_bytes)
        check_size(self._unpacked_bytes)
        if entry.file_size > limit_bytes:
            message = _("%(name)s is over the limit of %(limit)s MiB.")
            raise TooLarge(message % {"name": name, "limit": limit_bytes // 2**20})
        try:
            with self._archive.open(entry) as packed:
                return packed.read(entry.file_size + 1)
        except _DAMAGED as error:
            raise damaged from error
