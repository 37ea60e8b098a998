"""Photos on the disk: each file is whole or absent, and they never take the last of the room."""

import errno
import shutil
import time
from contextlib import suppress
from pathlib import Path
from uuid import uuid4

from django.conf import settings

from inspections.lib import disk

FOLDER = "photos"
# Inside FOLDER, which may be a disk of its own.
INCOMING = ".incoming"
ABANDONED_AFTER_S = 3600
# The database may share the disk, and answers matter more than photos.
MOST_RESERVED_BYTES = 200 * 2**20
RESERVED_SHARE = 0.25


def new_stem(campaign_id: int) -> str:
    unique = uuid4().hex
    return f"{FOLDER}/{campaign_id}/{unique[:2]}/{unique}"


def check_room() -> None:
    _incoming().mkdir(parents=True, exist_ok=True)
    usage = shutil.disk_usage(_incoming())
    # Some network file systems give no size at all.
    if usage.free < min(MOST_RESERVED_BYTES, RESERVED_SHARE * usage.total):
        raise OSError(errno.ENOSPC, "The rest of the disk is kept for answers")


def write(name: str, content: bytes) -> None:
    """The tablet deletes its copy once we answer, so ours must be on the disk by then."""
    final = _path(name)
    draft = _incoming() / final.name
    try:
        disk.write_new(draft, [content])
        new_folders = [folder for folder in final.parents if not folder.exists()]
        final.parent.mkdir(parents=True, exist_ok=True)
        draft.replace(final)
    finally:
        draft.unlink(missing_ok=True)
    for entry in (final, *new_folders):
        disk.sync_folder(entry.parent)


def remove(*names: str) -> None:
    for name in names:
        with suppress(OSError):
            _path(name).unlink()


def discard_abandoned() -> None:
    """What a web server was writing when it was killed."""
    for draft in _incoming().glob("*"):
        with suppress(FileNotFoundError):
            if time.time() - draft.stat().st_mtime > ABANDONED_AFTER_S:
                draft.unlink()


def _incoming() -> Path:
    return _path(FOLDER) / INCOMING


def _path(name: str) -> Path:
    return Path(settings.MEDIA_ROOT, name)
