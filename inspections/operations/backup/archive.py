"""The container: a plain ustar file, whose last member is the SHA-256 of every byte before it.

The members are framed here because `tarfile` keeps a list of them all, and obeys extended headers
that a backup never holds.
"""

import gzip
import hashlib
import os
import tarfile
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import BinaryIO

from inspections.lib.errors import Invalid

BLOCK_BYTES = tarfile.BLOCKSIZE
SEAL_BYTES = 4 * BLOCK_BYTES
CHUNK_BYTES = 2**20
MAX_PART_BYTES = 256 * 2**20
MAX_EXPANSION = 100


class Damaged(Invalid):
    def __init__(self, why: object) -> None:
        super().__init__(f"The backup is damaged, and nothing was restored: {why}.")


class Writer:
    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._digest = hashlib.sha256()

    def add(self, name: str, size: int, chunks: Iterable[bytes]) -> None:
        self._write(_header(name, size))
        for chunk in chunks:
            self._write(chunk)
        self._write(bytes(-size % BLOCK_BYTES))

    def add_packed(self, name: str, content: bytes) -> None:
        """Add a compressed member, within the limits that `Member.unpacked` sets."""
        if len(content) > MAX_PART_BYTES:
            raise Invalid(f"A row of {name} is too large to back up.")
        packed = gzip.compress(content, 3, mtime=0)
        if len(content) > MAX_EXPANSION * len(packed):
            packed = gzip.compress(content, 0, mtime=0)
        self.add(name, len(packed), [packed])

    def seal(self) -> None:
        self._file.write(_seal(self._digest.hexdigest()))

    def _write(self, content: bytes) -> None:
        self._digest.update(content)
        self._file.write(content)


@dataclass(frozen=True)
class Member:
    name: str
    size: int
    file: BinaryIO
    offset: int

    def chunks(self) -> Iterator[bytes]:
        self.file.seek(self.offset)
        return chunks_of(self.file, self.size)

    def unpacked(self) -> bytes:
        limit = min(MAX_PART_BYTES, MAX_EXPANSION * self.size)
        unpacker, content = zlib.decompressobj(wbits=31), bytearray()
        try:
            for chunk in self.chunks():
                content += unpacker.decompress(chunk, limit + 1 - len(content))
                if len(content) > limit:
                    raise Damaged(f"{self.name!r} unpacks to more than any backup's part does")
                if unpacker.unused_data:
                    break
        except zlib.error as error:
            raise Damaged(f"{self.name!r} cannot be unpacked") from error
        if not unpacker.eof or unpacker.unused_data:
            raise Damaged(f"{self.name!r} cannot be unpacked")
        return bytes(content)


def first_name(file: BinaryIO) -> str | None:
    file.seek(0)
    header = _parsed(file.read(BLOCK_BYTES))
    return header.name if header else None


def check_seal(file: BinaryIO) -> None:
    end, digest = _end_of_members(file), hashlib.sha256()
    file.seek(0)
    for chunk in chunks_of(file, end):
        digest.update(chunk)
    if file.read() != _seal(digest.hexdigest()):
        raise Damaged("its checksum does not match, so it was cut short or altered")


def members(file: BinaryIO) -> Iterator[Member]:
    offset, end = 0, _end_of_members(file)
    while offset < end:
        file.seek(offset)
        header = _parsed(file.read(BLOCK_BYTES))
        offset += BLOCK_BYTES
        if header is None or not 0 <= header.size <= end - offset:
            raise Damaged("it was cut short or altered")
        if header.type != tarfile.REGTYPE:
            raise Damaged(f"{header.name!r} is not a plain file")
        yield Member(header.name, header.size, file, offset)
        offset += header.size + -header.size % BLOCK_BYTES


def chunks_of(file: BinaryIO, size: int) -> Iterator[bytes]:
    while size > 0:
        chunk = file.read(min(size, CHUNK_BYTES))
        if not chunk:
            raise Invalid(f"{file.name} changed while it was being read.")
        size -= len(chunk)
        yield chunk


def _end_of_members(file: BinaryIO) -> int:
    return max(0, os.fstat(file.fileno()).st_size - SEAL_BYTES)


def _header(name: str, size: int) -> bytes:
    header = tarfile.TarInfo(name)
    header.size, header.mode = size, 0o600
    try:
        return header.tobuf(tarfile.USTAR_FORMAT, "utf-8")
    except ValueError as error:
        raise Invalid(f"{name} cannot go in a backup: {error}.") from error


def _parsed(block: bytes) -> tarfile.TarInfo | None:
    try:
        return tarfile.TarInfo.frombuf(block, "utf-8", "surrogateescape")
    except tarfile.HeaderError:
        return None


def _seal(sha256: str) -> bytes:
    """The last member, and the two empty blocks that end a tar file."""
    content = f"{sha256}\n".encode()
    return (_header("SHA256", len(content)) + content).ljust(SEAL_BYTES, b"\0")
