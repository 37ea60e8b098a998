"""ZIP archives, written as they are sent."""

import io
import time
from collections.abc import Iterable, Iterator
from typing import Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo


class Outlet(io.RawIOBase):
    """A file that keeps only what has not yet been taken."""

    def __init__(self) -> None:
        self.pieces: list[bytes] = []

    def write(self, data: Any) -> int:
        self.pieces.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        pieces, self.pieces = self.pieces, []
        return b"".join(pieces)


def zip_pieces(files: Iterable[tuple[str, Iterable[bytes]]]) -> Iterator[bytes]:
    outlet = Outlet()
    with ZipFile(outlet, "w") as archive:
        for name, pieces in files:
            is_photo = name.endswith(".jpg")
            entry = ZipInfo(name, time.localtime()[:6])
            entry.compress_type = ZIP_STORED if is_photo else ZIP_DEFLATED
            # A table's size is not known beforehand, and may pass 2 GiB.
            with archive.open(entry, "w", force_zip64=not is_photo) as file:
                for piece in pieces:
                    file.write(piece)
                    yield outlet.take()
    yield outlet.take()
