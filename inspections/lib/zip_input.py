"""What `zipfile` does not bound by itself."""

from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

MAX_DIRECTORY_BYTES = 2**20
# The other methods unpack without bound.
SAFE_METHODS = (ZIP_STORED, ZIP_DEFLATED)


class TooManyEntries(Exception):
    pass


class _Capped:
    """`zipfile` reads a directory whole, of any size, before it can be asked how long it is."""

    def __init__(self, file: IO[bytes]) -> None:
        self.file = file
        self.opening = True

    def read(self, size: int = -1) -> bytes:
        if self.opening and size > MAX_DIRECTORY_BYTES:
            raise TooManyEntries
        return self.file.read(size)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.file, name)


def open_archive(file: IO[bytes], *, max_entries: int) -> ZipFile:
    capped = _Capped(file)
    archive = ZipFile(capped)
    capped.opening = False
    if len(archive.infolist()) > max_entries:
        raise TooManyEntries
    return archive
