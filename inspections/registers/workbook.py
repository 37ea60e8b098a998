"""XLSX, read a row at a time."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any
from zipfile import ZipFile, ZipInfo

import openpyxl

from inspections.registers import limits
from inspections.registers.cells import clean
from inspections.registers.delimited import Line
from inspections.registers.messages import FileFault

# It remarks on styles and extensions that it drops, which are nothing to a reader of values.
warnings.filterwarnings("ignore", module=r"openpyxl\.")


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        with _faults_named():
            _check_archive(file)
            self._book = openpyxl.load_workbook(
                file, read_only=True, data_only=True, keep_links=False
            )
            sheets = self._book.worksheets
            self.names = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def lines(self, name: str) -> Iterator[Line]:
        with _faults_named():
            sheet: Any = self._book[name]
            # Some programs state a size that is too small.
            sheet.reset_dimensions()
            for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
                if number > limits.MAX_SHEET_ROWS:
                    raise FileFault("too_many_rows", limit=limits.MAX_SHEET_ROWS)
                if values.count(None) == len(values):
                    continue
                beyond = values[limits.MAX_COLUMNS :]
                if beyond.count(None) < len(beyond):
                    raise FileFault("too_many_columns", row=number, limit=limits.MAX_COLUMNS)
                cells = [clean(value) for value in values[: limits.MAX_COLUMNS]]
                if any(isinstance(c, str) and len(c) > limits.MAX_CELL_LENGTH for c in cells):
                    raise FileFault("cell_too_long", row=number, limit=limits.MAX_CELL_LENGTH)
                yield number, cells


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except (FileFault, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook makes openpyxl raise errors of almost any type.
        raise FileFault("bad_workbook") from error


def _check_archive(file: IO[bytes]) -> None:
    """The stated sizes can be trusted, since zipfile never unpacks more than them."""
    with ZipFile(file) as archive:
        members = archive.infolist()
        _check_sizes(members)
        for member in members:
            if member.file_size > limits.MAX_OTHER_PART_BYTES and _is_sheet(member.filename):
                _check_row_sizes(archive, member)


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
    if (
        len(members) > limits.MAX_ZIP_MEMBERS
        or unzipped > min(limits.MAX_UNZIPPED_BYTES, max(allowed, limits.MAX_OTHER_PART_BYTES))
        or any(member.file_size > _room_for(member.filename) for member in members)
    ):
        raise FileFault("zip_bomb")


def _room_for(name: str) -> int:
    """Sheets are streamed and pictures never read; the other parts are held in memory."""
    if _is_sheet(name) or name.startswith(("xl/media/", "xl/pivotCache/", "xl/calcChain")):
        return limits.MAX_UNZIPPED_BYTES
    if "sharedstrings" in name.lower():
        return limits.MAX_SHARED_TEXT_BYTES
    return limits.MAX_OTHER_PART_BYTES
