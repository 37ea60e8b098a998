"""Any of the three formats, told apart by content, as named columns and numbered rows."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import IO

from inspections.imports.readers import limits
from inspections.imports.readers.cells import Row
from inspections.imports.readers.decoding import ENCODINGS, as_text, find_encoding
from inspections.imports.readers.delimited import Line, csv_lines
from inspections.imports.readers.geojson import feature_rows
from inspections.imports.readers.headers import named_rows
from inspections.imports.readers.messages import FileFault, Note, listed, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.vocabulary import header_score
from inspections.imports.readers.workbook import Workbook

SAMPLE_ROWS = 1000
SAMPLE_BYTES = 8 * limits.MIB
MAX_SHEETS_COMPARED = 20


@dataclass
class Table:
    """`rows` can be gone through once. It starts with the `sample`."""

    file: IO[bytes]
    size_bytes: int
    format: str = "csv"
    encoding: str | None = None
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    header_row: int | None = None
    columns: list[str] = field(default_factory=list)
    sample: list[Row] = field(default_factory=list)
    rows: Iterator[Row] = field(default_factory=lambda: iter(()))
    notices: list[Note] = field(default_factory=list)

    @property
    def share_read(self) -> float:
        return self.file.tell() / self.size_bytes


def check_size(size_bytes: int, limit_bytes: int | None = None) -> None:
    limit_bytes = limit_bytes or limits.MAX_FILE_BYTES
    if size_bytes > limit_bytes:
        raise FileFault("too_large", limit=limit_bytes // limits.MIB)
    if not size_bytes:
        raise FileFault("empty")


def open_table(file: IO[bytes], options: ImportOptions) -> Table:
    table = Table(file, file.seek(0, 2))
    check_size(table.size_bytes)
    file.seek(0)
    magic = file.read(5)
    if magic.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileFault("old_workbook")
    if magic.startswith((b"%PDF", b"\x1f\x8b", b"<?xml")):
        raise FileFault("unknown_format")
    if magic.startswith(b"PK\x03\x04"):
        rows = _with_header(table, _sheet_lines(table, options.sheet), options)
    else:
        rows = _text_rows(table, options)
    for row in islice(rows, SAMPLE_ROWS):
        table.sample.append(row)
        if table.format != "xlsx" and file.tell() > SAMPLE_BYTES:
            break
    if not table.sample:
        raise FileFault("empty")
    seen = (name for row in table.sample for name in row.cells)
    table.columns = list(dict.fromkeys(chain(table.columns, seen)))[: 4 * limits.MAX_COLUMNS]
    table.rows = _counted(chain(table.sample, rows))
    return table


def _text_rows(table: Table, options: ImportOptions) -> Iterator[Row]:
    table.encoding, guessed = find_encoding(table.file, options.encoding)
    if guessed:
        table.notices.append(note("encoding_guessed", name=ENCODINGS[table.encoding]))
    with as_text(table.file, table.encoding) as text:
        start = "".join(text.read(4096).split())
    if start.startswith(("{", "[{", "[[", "[]")):
        table.format = "geojson"
        return feature_rows(table.file, table.encoding)
    if start.lower().startswith(("<!doctype", "<html", "<?xml", "<kml", "<table")):
        raise FileFault("unknown_format")
    return _with_header(table, csv_lines(table.file, table.encoding), options)


def _with_header(table: Table, lines: Iterator[Line], options: ImportOptions) -> Iterator[Row]:
    table.header_row, table.columns, rows = named_rows(
        lines, options.header_row, can_shift=table.format == "csv"
    )
    return rows


def _sheet_lines(table: Table, chosen: str | None) -> Iterator[Line]:
    book = Workbook(table.file)
    table.format, table.sheets = "xlsx", book.names
    if not book.names:
        raise FileFault("empty")
    if chosen and chosen not in book.names:
        raise FileFault("no_such_sheet", option="sheet", name=chosen, names=listed(book.names))

    def sheet_score(name: str) -> int:
        return max((header_score(cells) for _, cells in islice(book.lines(name), 20)), default=-1)

    table.sheet = chosen or max(book.names[:MAX_SHEETS_COMPARED], key=sheet_score)
    if not chosen and (others := [name for name in book.names if name != table.sheet]):
        table.notices.append(note("other_sheets", name=table.sheet, names=listed(others)))
    return book.lines(table.sheet)


def _counted(rows: Iterator[Row]) -> Iterator[Row]:
    yield from islice(rows, limits.MAX_ROWS)
    if next(rows, None):
        raise FileFault("too_many_rows", limit=limits.MAX_ROWS)
