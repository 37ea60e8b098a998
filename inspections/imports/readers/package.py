"""A workbook's archive, which hands openpyxl no more than it can safely hold."""

from typing import IO, Self
from zipfile import ZipFile, ZipInfo

from inspections.imports.readers import limits
from inspections.imports.readers.messages import FileFault
from inspections.lib import zip_input


class Package:
    """Stands in for the `ZipFile`. Tags are counted, as each costs far more than its bytes."""

    def __init__(self, file: IO[bytes]) -> None:
        try:
            self._archive = zip_input.open_archive(file, max_entries=limits.MAX_ZIP_MEMBERS)
        except zip_input.TooManyEntries:
            raise FileFault("zip_bomb") from None
        members = self._archive.infolist()
        _check_sizes(members)
        for member in members:
            if member.compress_type not in zip_input.SAFE_METHODS:
                raise FileFault("bad_workbook")
            if member.file_size > limits.MAX_OTHER_PART_BYTES and _is_sheet(member.filename):
                _check_row_sizes(self._archive, member)
        self.filename = None
        self.namelist = self._archive.namelist
        self._spare_tags = limits.MAX_HELD_TAGS

    def open(self, name: str, _mode: str = "r") -> "_Part":
        member = self._archive.getinfo(name)
        return _Part(self, self._archive.open(member), member.compress_size)

    def read(self, name: str) -> bytes:
        with self.open(name) as part:
            return part.read()

    def spend(self, tags: int) -> None:
        self._spare_tags -= tags
        if self._spare_tags < 0:
            raise FileFault("zip_bomb")


class _Part:
    def __init__(self, package: Package, xml: IO[bytes], packed_bytes: int) -> None:
        self._package, self._xml = package, xml
        self._streamed_tags = limits.MAX_TAGS_A_PACKED_BYTE * packed_bytes
        self.close = xml.close

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def read(self, size: int = -1) -> bytes:
        # Given no size, zipfile unpacks up to 1 GiB before it looks at the size that is stated.
        content = self._xml.read(limits.MAX_OTHER_PART_BYTES + 1 if size < 0 else size)
        if len(content) > limits.MAX_OTHER_PART_BYTES:
            raise FileFault("zip_bomb")
        tags = content.count(b"<")
        allowed = 0 if size < 0 else min(tags, self._streamed_tags)
        self._streamed_tags -= allowed
        self._package.spend(tags - allowed)
        return content


def _check_row_sizes(archive: ZipFile, sheet: ZipInfo) -> None:
    """A row is held in memory whole."""
    with archive.open(sheet) as xml:
        while len(stretch := xml.read(limits.MAX_SHEET_ROW_BYTES)) == limits.MAX_SHEET_ROW_BYTES:
            if b"<row" not in stretch and b":row" not in stretch:
                raise FileFault("zip_bomb")


def _is_sheet(name: str) -> bool:
    return name.startswith("xl/worksheets/sheet")


def _check_sizes(members: list[ZipInfo]) -> None:
    if not any(member.filename.startswith("xl/") for member in members):
        raise FileFault("unknown_format")
    unzipped = sum(member.file_size for member in members)
    allowed = limits.MAX_ZIP_RATIO * sum(member.compress_size for member in members)
    if unzipped > min(limits.MAX_UNZIPPED_BYTES, max(allowed, limits.MAX_OTHER_PART_BYTES)) or any(
        member.file_size > _room_for(member.filename) for member in members
    ):
        raise FileFault("zip_bomb")


def _room_for(name: str) -> int:
    """Sheets are streamed and pictures never read; the other parts are held in memory."""
    if _is_sheet(name) or name.startswith(("xl/media/", "xl/pivotCache/", "xl/calcChain")):
        return limits.MAX_UNZIPPED_BYTES
    if "sharedstrings" in name.lower():
        return limits.MAX_SHARED_TEXT_BYTES
    return limits.MAX_OTHER_PART_BYTES
