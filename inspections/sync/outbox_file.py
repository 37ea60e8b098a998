"""Reading a ZIP archive of JSON and `photos/<id>.jpg`, such as a tablet's outbox file.

Nothing is unpacked to the disk, and no size that the archive states is taken on trust.
"""

import io
import zipfile
import zlib
from typing import IO, Any
from uuid import UUID

from django.utils.translation import gettext as _

from inspections.core.documents import OutboxListing, validated
from inspections.lib import json_input, zip_input
from inspections.lib.errors import Malformed, TooLarge
from inspections.photos import pictures

LISTING = "outbox.json"
MAX_FILE_BYTES = 512 * 2**20
MAX_ENTRIES = 1500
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
        message = _("The file can be at most %(limit)s MiB.")
        raise TooLarge(message % {"limit": MAX_FILE_BYTES // 2**20})


class Archive:
    def __init__(self, file: IO[bytes], wrong_file: str) -> None:
        """`wrong_file` is what to say if it is no archive."""
        check_size(file.seek(0, io.SEEK_END))
        try:
            self._archive = zip_input.open_archive(file, max_entries=MAX_ENTRIES)
        except zip_input.TooManyEntries:
            message = _("The archive can hold at most %(limit)s files.")
            raise TooLarge(message % {"limit": MAX_ENTRIES}) from None
        except _DAMAGED as error:
            raise Malformed(wrong_file) from error
        entries = self._archive.infolist()
        self._unpacked_bytes = 0
        # By last name: a file that was unpacked and packed again has a folder around everything.
        self.names = [entry.filename.replace("\\", "/").rpartition("/")[2] for entry in entries]
        self._entries = dict(zip(self.names, entries, strict=True))

    def has_photo(self, id: UUID) -> bool:
        return f"{id}.jpg" in self._entries

    def photo(self, id: UUID) -> bytes | None:
        return self._read(f"{id}.jpg", pictures.MAX_BYTES)

    def json(self, name: str) -> Any:
        content = self._read(name, json_input.MAX_BODY_BYTES)
        return None if content is None else json_input.parse(json_input.decode(content))

    def _read(self, name: str, limit_bytes: int) -> bytes | None:
        if (entry := self._entries.get(name)) is None:
            return None
        damaged = Malformed(_("%(name)s is damaged or encrypted in this archive.") % {"name": name})
        if entry.compress_type not in zip_input.SAFE_METHODS:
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


class OutboxFile(Archive):
    def __init__(self, file: IO[bytes]) -> None:
        super().__init__(
            file, _("This is not an outbox file, or it is cut short. Save it from the app again.")
        )
        if self.names.count(LISTING) > 1:
            raise Malformed(_("This archive holds several outboxes. Import each one by itself."))
        data = self.json(LISTING)
        if not isinstance(data, dict) or data.get("format") != "quaketag-outbox":
            raise Malformed(_("This archive is not an outbox file from the field app."))
        if isinstance(data.get("version"), int) and data["version"] > 1:
            raise Malformed(_("A newer version of quaketag made this file. Upgrade the server."))
        self.listing = validated(OutboxListing, data, later="items")
