"""CSV, with whichever delimiter it has."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO

from inspections.imports.readers.cells import Cell, clean
from inspections.imports.readers.decoding import as_text
from inspections.imports.readers.limits import MAX_CELL_LENGTH, MAX_LINE_LENGTH
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.vocabulary import header_score

DELIMITERS = ("\t", ";", ",", "|")
SNIFFED_LINES = 60
# For a file of one column, whose commas are part of its addresses.
NO_DELIMITER = "\x1f"

_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*\s*', re.I)
_END = "\x1eend\x1e"
_EXCEL_TEXT = re.compile(r'="([^"]*)"')

Line = tuple[int, list[Cell]]


def csv_lines(file: IO[bytes], encoding: str) -> Iterator[Line]:
    """Rows numbered as in Excel: a quoted line break starts no row, and `sep=` is not shown."""
    with as_text(file, encoding) as text:
        lines = _bounded(text)
        head = list(islice(lines, SNIFFED_LINES))
        declared = _DECLARED.fullmatch(head[0]) if head else None
        if declared and declared[1] not in '"\r\n':
            delimiter, head = declared[1], head[1:]
        else:
            delimiter = _delimiter(head)
        number = 0
        try:
            for number, cells in enumerate(_reader(chain(head, lines, [_END]), delimiter), 1):
                if cells == [_END]:
                    return
                if any("\n" in cell or "\r" in cell for cell in cells) and _runs_on(
                    cells, delimiter
                ):
                    break
                yield number, [clean(_unwrapped(cell)) for cell in cells]
        except csv.Error:
            raise FileFault("cell_too_long", row=number + 1, limit=MAX_CELL_LENGTH) from None
        raise FileFault("open_quote", row=number)


def _reader(lines: Iterator[str] | list[str], delimiter: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ")


def _bounded(text: IO[str]) -> Iterator[str]:
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE_LENGTH), ""), 1):
        if len(line) == MAX_LINE_LENGTH:
            raise FileFault("cell_too_long", row=number, limit=MAX_CELL_LENGTH)
        yield line.replace("\0", "")


def _runs_on(cells: list[str], delimiter: str) -> bool:
    """Whether a stray quotation mark has swallowed the end of its row and the next one's start."""
    several_lines = [cell for cell in cells if "\n" in cell or "\r" in cell]
    mark = re.escape(delimiter)
    number_cell = re.compile(rf"{mark}-?\d+[.,]\d{{3,}}{mark}-?\d+[.,]\d{{3,}}({mark}|\r|\n)")
    return any(
        cell.endswith(_END)
        or (number_cell.search(cell) and cell.count(delimiter) >= len(cells) - 1)
        for cell in several_lines
        if not cell.startswith(("{", "POLYGON", "MULTIPOLYGON")) or cell.endswith(_END)
    )


def _unwrapped(cell: str) -> str:
    wrapped = cell[:1] == "=" and _EXCEL_TEXT.fullmatch(cell)
    return wrapped[1] if wrapped else cell


def _delimiter(head: list[str]) -> str:
    """The one that gives the most telling header, and then the most rows of one width."""

    def delimiter_score(delimiter: str) -> tuple[int, int]:
        try:
            rows = [row for row in _reader(head, delimiter) if len(row) > 1]
        except csv.Error:
            return 0, 0
        widths = Counter(map(len, rows))
        return max(map(header_score, rows[:20]), default=0), max(widths.values(), default=0)

    best = max(DELIMITERS, key=delimiter_score)
    first = next((line for line in head if line.strip()), "")
    if best not in first and header_score([first]) and delimiter_score(best)[0] == 0:
        return NO_DELIMITER
    return best
