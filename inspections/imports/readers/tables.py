"""A file of any format, told apart by content, as named columns and numbered rows."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, islice
from typing import IO

from inspections.imports.readers import archives, geopackage, kml, limits, shapefile
from inspections.imports.readers.archives import Archive, Scratch
from inspections.imports.readers.cells import Row
from inspections.imports.readers.decoding import ENCODINGS, as_text, find_encoding
from inspections.imports.readers.delimited import Line, csv_lines
from inspections.imports.readers.geojson import json_layer
from inspections.imports.readers.headers import named_rows
from inspections.imports.readers.layers import Layer, Progress, choose_layer
from inspections.imports.readers.messages import FileFault, Note, listed, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.vocabulary import header_score
from inspections.imports.readers.workbook import Workbook

SAMPLE_ROWS = 1000
SAMPLE_BYTES = 8 * limits.MIB
MAX_SHEETS_COMPARED = 20

_KML = re.compile(r"<(\w+:)?kml\b", re.I)


@dataclass
class Table:
    """`rows` can be gone through once. It starts with the `sample`.

    `file` and `size_bytes` are of what was unpacked, and `crs` is what the file states.
    """

    file: IO[bytes]
    size_bytes: int
    format: str = "csv"
    encoding: str | None = None
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    layers: list[str] = field(default_factory=list)
    crs: str | None = None
    header_row: int | None = None
    columns: list[str] = field(default_factory=list)
    sample: list[Row] = field(default_factory=list)
    rows: Iterator[Row] = field(default_factory=lambda: iter(()))
    notices: list[Note] = field(default_factory=list)
    scratch: Scratch = field(default_factory=Scratch)
    # Of a layer that GDAL reads, for which the place in the file says nothing.
    progress: Progress | None = None

    @property
    def share_read(self) -> float:
        return self.progress.share if self.progress else self.file.tell() / self.size_bytes

    @property
    def has_features(self) -> bool:
        return self.format not in ("csv", "xlsx")

    @property
    def crs_name(self) -> str | None:
        """A code as it stands, or the name that a definition gives itself."""
        return self.crs and (self.crs.split('"')[1] if '"' in self.crs else self.crs)[:80]

    def close(self) -> None:
        """Remove what was unpacked, as is otherwise done once the table and its rows are gone."""
        self.scratch.close()


def check_size(size_bytes: int, limit_bytes: int | None = None) -> None:
    limit_bytes = limit_bytes or limits.MAX_FILE_BYTES
    if size_bytes > limit_bytes:
        raise FileFault("too_large", limit=limit_bytes // limits.MIB)
    if not size_bytes:
        raise FileFault("empty")


def open_table(file: IO[bytes], options: ImportOptions) -> Table:
    table = Table(file, file.seek(0, 2))
    check_size(table.size_bytes)
    try:
        rows = _rows(table, options)
        _take_sample(table, rows)
    except BaseException:
        table.close()
        raise
    table.rows = _counted(chain(table.sample, rows), table.scratch)
    return table


def _take_sample(table: Table, rows: Iterator[Row]) -> None:
    for row in islice(rows, SAMPLE_ROWS):
        table.sample.append(row)
        if table.format != "xlsx" and table.share_read * table.size_bytes > SAMPLE_BYTES:
            break
    if not table.sample:
        raise FileFault("empty")
    seen = (name for row in table.sample for name in row.cells)
    table.columns = list(dict.fromkeys(chain(table.columns, seen)))[: 4 * limits.MAX_COLUMNS]


def _rows(table: Table, options: ImportOptions) -> Iterator[Row]:
    if _magic(table.file).startswith(b"\x1f\x8b"):
        _replace_file(table, archives.gunzipped(table.file, table.size_bytes, table.scratch))
    if not _magic(table.file).startswith(b"PK\x03\x04"):
        return _unpacked_rows(table, options, options.layer)
    archive = Archive(table.file, table.scratch)
    if archive.is_workbook:
        return _with_header(table, _sheet_lines(table, options.sheet), options)
    table.layers = archive.data_files()
    # With one file in the archive, the choice is among that file's own layers.
    is_choice = len(table.layers) > 1
    name = choose_layer(table.layers, options.layer if is_choice else None)
    if name.lower().endswith(".shp"):
        choose_layer(table.layers, options.layer)
        return _feature_rows(table, shapefile.read(archive, name, options.encoding))
    _replace_file(table, table.scratch.open(archive.unpack(name, "content")))
    return _unpacked_rows(table, options, None if is_choice else options.layer)


def _replace_file(table: Table, file: IO[bytes]) -> None:
    table.file, table.size_bytes = file, file.seek(0, 2)
    check_size(table.size_bytes)


def _magic(file: IO[bytes]) -> bytes:
    file.seek(0)
    return file.read(16)


def _unpacked_rows(table: Table, options: ImportOptions, layer: str | None) -> Iterator[Row]:
    magic = _magic(table.file)
    if magic.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileFault("old_workbook")
    if magic.startswith(shapefile.MAGIC):
        raise FileFault("shapefile_parts")
    if magic.startswith((b"%PDF", b"\x1f\x8b", b"PK\x03\x04")):
        raise FileFault("unknown_format")
    if magic == geopackage.MAGIC:
        return _feature_rows(table, geopackage.read(table.file, table.scratch, layer))
    chosen = options.encoding or kml.declared_encoding(table.file)
    table.encoding, guessed = find_encoding(table.file, chosen)
    if guessed:
        table.notices.append(note("encoding_guessed", name=ENCODINGS[table.encoding]))
    with as_text(table.file, table.encoding) as text:
        head = text.read(4096)
    start = "".join(head.split())
    if start.startswith(("{", "[{", "[[", "[]")):
        return _feature_rows(table, json_layer(table.file, table.encoding, table.scratch))
    if start.startswith("<") and _KML.search(head):
        return _feature_rows(table, kml.read(table.file, table.encoding, layer))
    if start.lower().startswith(("<!doctype", "<html", "<?xml", "<table", "<ogrvrt")):
        raise FileFault("unknown_format")
    return _with_header(table, csv_lines(table.file, table.encoding), options)


def _feature_rows(table: Table, layer: Layer) -> Iterator[Row]:
    table.format, table.crs, table.columns = layer.format, layer.crs, layer.columns
    table.encoding = layer.encoding or table.encoding
    table.size_bytes, table.progress = layer.size_bytes or table.size_bytes, layer.progress
    if len(table.layers) < 2:
        table.layers = layer.names or table.layers
    table.notices += layer.notices
    return layer.rows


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


def _counted(rows: Iterator[Row], _kept_until_the_end: Scratch) -> Iterator[Row]:
    yield from islice(rows, limits.MAX_ROWS)
    if next(rows, None):
        raise FileFault("too_many_rows", limit=limits.MAX_ROWS)
