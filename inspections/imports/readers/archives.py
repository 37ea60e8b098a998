"""Unpacks ZIP and gzip within the limits, into a private folder and under names of our own."""

import errno
import gzip
import shutil
import stat
import tempfile
import weakref
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path, PureWindowsPath
from typing import IO
from zipfile import BadZipFile, ZipInfo

from inspections.imports.readers import limits
from inspections.imports.readers.cells import clean
from inspections.imports.readers.messages import FileFault
from inspections.lib import zip_input

# A table beside a GIS file only describes it.
DATA_SUFFIXES = ((".shp", ".gpkg", ".kml", ".geojson"), (".csv", ".tsv"), (".json",))


class Scratch:
    """A folder that is made when first needed, and removed on `close` or with this object."""

    def __init__(self) -> None:
        self._stack = ExitStack()
        self._folder: Path | None = None
        self.close = weakref.finalize(self, self._stack.close)

    def path(self, name: str) -> Path:
        if self._folder is None:
            self._folder = Path(tempfile.mkdtemp(prefix="quaketag-import-"))
            self._stack.callback(shutil.rmtree, self._folder, ignore_errors=True)
        return self._folder / name

    def open(self, path: Path) -> IO[bytes]:
        return self._stack.enter_context(path.open("rb"))


class Archive:
    def __init__(self, file: IO[bytes], scratch: Scratch) -> None:
        self.scratch, self._size_bytes = scratch, file.seek(0, 2)
        with _faults_named():
            self._zip = zip_input.open_archive(file, max_entries=limits.MAX_ZIP_MEMBERS)
        self._members = {_shown(member): member for member in self._zip.infolist()}
        self.is_workbook = any(name.startswith("xl/") for name in self._members)

    def data_files(self) -> list[str]:
        """The names of the files that can be read. The whole archive is checked first."""
        members = self._zip.infolist()
        for member in members:
            path = PureWindowsPath(member.filename)
            if path.anchor or ".." in path.parts or stat.S_ISLNK(member.external_attr >> 16):
                raise FileFault("unsafe_archive", value=_shown(member))
            if member.compress_type not in zip_input.SAFE_METHODS:
                raise FileFault("bad_archive")
        if sum(member.file_size for member in members) > _allowed_bytes(self._size_bytes):
            raise FileFault("archive_bomb")
        # macOS adds a hidden twin of each file.
        names = [name for name in self._members if not name.rpartition("/")[2].startswith(".")]
        for suffixes in DATA_SUFFIXES:
            if found := [name for name in names if name.lower().endswith(suffixes)]:
                return found
        has_part = any(name.lower().endswith((".dbf", ".shx")) for name in names)
        raise FileFault("shapefile_parts" if has_part else "unknown_format")

    def beside(self, name: str, suffix: str) -> str | None:
        """The file of the same name with another suffix, in either case."""
        wanted = f"{name.rpartition('.')[0]}{suffix}".lower()
        return next((other for other in self._members if other.lower() == wanted), None)

    def unpack(self, name: str, own_name: str) -> Path:
        member, path = self._members[name], self.scratch.path(own_name)
        with _faults_named(), self._zip.open(member) as packed:
            _copy(packed, path, member.file_size)
        return path


def gunzipped(file: IO[bytes], size_bytes: int, scratch: Scratch) -> IO[bytes]:
    file.seek(0)
    path = scratch.path("gunzipped")
    with _faults_named(), gzip.GzipFile(fileobj=file, mode="rb") as packed:
        _copy(packed, path, min(_allowed_bytes(size_bytes), limits.MAX_FILE_BYTES))
    return scratch.open(path)


def _allowed_bytes(packed_bytes: int) -> int:
    by_ratio = max(limits.MAX_ZIP_RATIO * packed_bytes, limits.MAX_OTHER_PART_BYTES)
    return min(by_ratio, limits.MAX_UNZIPPED_BYTES)


def _copy(packed: IO[bytes] | gzip.GzipFile, path: Path, limit_bytes: int) -> None:
    with path.open("wb") as copy:
        while chunk := packed.read(limits.MIB):
            if copy.tell() + len(chunk) > limit_bytes:
                raise FileFault("archive_bomb")
            copy.write(chunk)


def _shown(member: ZipInfo) -> str:
    return str(clean(member.filename.replace("\\", "/")))


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except zip_input.TooManyEntries:
        raise FileFault("archive_bomb") from None
    # zipfile raises RuntimeError for a password.
    except (BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise FileFault("bad_archive") from None
    except OSError as error:
        # A damaged directory can point before the file's start. A full disk is our own fault.
        if error.errno != errno.EINVAL:
            raise
        raise FileFault("bad_archive") from None
