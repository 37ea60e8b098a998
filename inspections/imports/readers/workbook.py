"""XLSX, read a row at a time."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
from typing import IO, Any

from openpyxl.cell.text import Text
from openpyxl.reader.excel import ExcelReader
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS
from openpyxl.xml.functions import iterparse

from inspections.imports.readers import limits
from inspections.imports.readers.cells import clean
from inspections.imports.readers.delimited import Line
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.package import Package

# It remarks on styles and extensions that it drops, which are nothing to a reader of values.
warnings.filterwarnings("ignore", module=r"openpyxl\.")

_ESCAPES = re.compile(r"(?:_x[0-9A-Fa-f]{4}_)+")
# A format that pads a number with zeros, such as 000000, 000-0000 or "B-"0000.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|([0 /()-])')
MAX_FORMAT_LENGTH = 60


class _Reader(ExcelReader):
    def read_strings(self: Any) -> None:
        """Keep the escapes. openpyxl undoes one, after which `_x000D_` as typed is a line break."""
        if (part := self.package.find(SHARED_STRINGS)) is None:
            return
        with self.archive.open(part.PartName[1:]) as xml:
            for _, node in iterparse(xml):
                if node.tag == f"{{{SHEET_MAIN_NS}}}si":
                    text: Any = Text.from_tree(node)
                    self.shared_strings.append(text.content)
                    node.clear()


class Workbook:
    def __init__(self, file: IO[bytes]) -> None:
        # One shared text can fill any number of cells.
        self._spare_characters = max(
            limits.MAX_SHARED_TEXT_BYTES, limits.MAX_ZIP_RATIO * file.seek(0, 2)
        )
        with _faults_named():
            package = Package(file)
            reader: Any = _Reader(file, read_only=True, data_only=True, keep_links=False)
            reader.archive = package
            reader.read()
            self._book = reader.wb
            self._pads = any(map(_padding, self._book._number_formats))
            sheets = self._book.worksheets
            self.names = [sheet.title for sheet in sheets if sheet.sheet_state == "visible"]

    def lines(self, name: str) -> Iterator[Line]:
        with _faults_named():
            sheet: Any = self._book[name]
            # Some programs state a size that is too small.
            sheet.reset_dimensions()
            # Values alone are read faster.
            rows = sheet.iter_rows(values_only=not self._pads)
            for number, row in enumerate(rows, 1):
                values = [_as_shown(cell) for cell in row] if self._pads else row
                if number > limits.MAX_SHEET_ROWS:
                    raise FileFault("too_many_rows", limit=limits.MAX_SHEET_ROWS)
                if values.count(None) == len(values):
                    continue
                beyond = values[limits.MAX_COLUMNS :]
                if beyond.count(None) < len(beyond):
                    raise FileFault("too_many_columns", row=number, limit=limits.MAX_COLUMNS)
                cells = [clean(_unescaped(value)) for value in values[: limits.MAX_COLUMNS]]
                lengths = [len(cell) for cell in cells if isinstance(cell, str)]
                if max(lengths, default=0) > limits.MAX_CELL_LENGTH:
                    raise FileFault("cell_too_long", row=number, limit=limits.MAX_CELL_LENGTH)
                self._spare_characters -= sum(lengths)
                if self._spare_characters < 0:
                    raise FileFault("zip_bomb")
                yield number, cells


def _unescaped(value: object) -> object:
    """XML cannot hold a carriage return, so Excel writes `_x000D_`."""
    if not isinstance(value, str) or "_x" not in value:
        return value
    return _ESCAPES.sub(
        lambda run: bytes.fromhex(re.sub("[_x]", "", run[0])).decode("utf-16-be", "replace"), value
    )


def _as_shown(cell: Any) -> object:
    value = cell.value
    is_whole = type(value) is int or (type(value) is float and value.is_integer())
    if not is_whole or value < 0 or not (parts := _padding(cell.number_format)):
        return value
    places = parts.count(None)
    digits = f"{int(value):0{places}}"
    first = len(digits) - places + 1
    filling = iter([digits[:first], *digits[first:]])
    return "".join(next(filling) if part is None else part for part in parts)


@lru_cache(maxsize=256)
def _padding(number_format: str) -> tuple[str | None, ...]:
    """The format's texts, with None for each digit. Empty if it does not pad a whole number."""
    positive = number_format.split(";")[0].removesuffix("_ ").removesuffix("_)").lstrip("#")
    if len(positive) > MAX_FORMAT_LENGTH or _FORMAT_PART.sub("", positive):
        return ()
    found = _FORMAT_PART.findall(positive)
    parts = tuple(None if part[2] == "0" else "".join(part) for part in found)
    return parts if parts.count(None) > 1 else ()


@contextmanager
def _faults_named() -> Iterator[None]:
    try:
        yield
    except (FileFault, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook makes openpyxl raise errors of almost any type.
        raise FileFault("bad_workbook") from error
