"""XLSX, read a row at a time."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from openpyxl.reader.excel import ExcelReader

from inspections.imports.readers import limits
from inspections.imports.readers.cells import clean
from inspections.imports.readers.delimited import Line
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.package import Package

# It remarks on styles and extensions that it drops, which are nothing to a reader of values.
warnings.filterwarnings("ignore", module=r"openpyxl\.")


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        # One shared text can fill any number of cells.
        self._spare_characters = max(
            limits.MAX_SHARED_TEXT_BYTES, limits.MAX_ZIP_RATIO * file.seek(0, 2)
        )
        with _faults_named():
            package = Package(file)
            reader: Any = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
            reader.archive = package
            reader.read()
            self._book = reader.wb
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
                lengths = [len(cell) for cell in cells if isinstance(cell, str)]
                if max(lengths, default=0) > limits.MAX_CELL_LENGTH:
                    raise FileFault("cell_too_long", row=number, limit=limits.MAX_CELL_LENGTH)
                self._spare_characters -= sum(lengths)
                if self._spare_characters < 0:
                    raise FileFault("zip_bomb")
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
