"""Writing that outlives a flat battery."""

import os
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from django.core.files.storage import default_storage

from config.durability import sync_to_disk


def write_new(path: Path, chunks: Iterable[bytes]) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.writelines(chunks)
        file.flush()
        sync_to_disk(file.fileno())


def store(name: str, chunks: Iterable[bytes]) -> str:
    """Store a file under a new name among the uploads. A full disk leaves no part of it."""
    path = Path(default_storage.path(name))
    try:
        write_new(path, chunks)
    except FileExistsError:
        raise
    except OSError:
        path.unlink(missing_ok=True)
        raise
    sync_folder(path.parent)
    return name


def sync_folder(path: Path) -> None:
    # Not every system can.
    with suppress(OSError):
        handle = os.open(path, os.O_RDONLY)
        try:
            sync_to_disk(handle)
        finally:
            os.close(handle)
