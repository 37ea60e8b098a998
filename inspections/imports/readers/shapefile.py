"""A Shapefile in a ZIP. GDAL never sees its .prj, which could name other files."""

import codecs
import io
import re
import struct
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from inspections.imports.readers import layers
from inspections.imports.readers.archives import Archive
from inspections.imports.readers.cells import Row
from inspections.imports.readers.decoding import ENCODINGS, find_encoding, known_encoding
from inspections.imports.readers.layers import Batch, Layer, Progress
from inspections.imports.readers.messages import FileFault, note

MAGIC = b"\0\0\x27\x0a\0\0\0\0"
HEADER_BYTES = 100
MAX_NOTE_BYTES = 20_000
# It leaves each byte as it is, so that the text can be decoded as a CSV file's would be.
BYTES = "ISO-8859-1"
# By the language byte of the .dbf. Programs write the Western ones whatever the text is.
_CODE_PAGES = {0x13: 932, 0x7B: 932, 0x4D: 936, 0x4E: 949, 0x4F: 950, 0x6B: 857}
_CODE_PAGES |= {0xC8: 1250, 0xC9: 1251, 0xCA: 1254, 0xCB: 1253}


def read(archive: Archive, name: str, chosen_encoding: str | None) -> Layer:
    shp, shx, dbf = (_part(archive, name, suffix) for suffix in (".shp", ".shx", ".dbf"))
    with dbf.open("rb") as table:
        header = table.read(32)
    if len(header) < 32:
        raise FileFault("bad_layer")
    count, header_bytes, record_bytes, language = struct.unpack("<4xIHH17xB2x", header)
    layers.check_counts(max(count, shx.stat().st_size // 8 - 13), header_bytes // 32 - 1)
    sizes_bytes = _shape_sizes(shp, shx) + record_bytes
    if count != len(sizes_bytes) or header_bytes + count * record_bytes > dbf.stat().st_size:
        raise FileFault("bad_layer")
    if not count:
        raise FileFault("empty")
    batches = _batches(str(shp), sizes_bytes)
    first = next(batches)
    stated = chosen_encoding or _stated_encoding(_note(archive, name, ".cpg"), language)
    encoding = known_encoding(stated) if stated else _guessed_encoding(first)
    progress = Progress()
    return Layer(
        "shapefile",
        _rows(chain([first], batches), encoding, progress, count),
        crs=_note(archive, name, ".prj") or None,
        columns=layers.column_names(_decoded(text, encoding, 1) for text in first.columns),
        notices=[note("encoding_guessed", name=ENCODINGS[encoding])]
        if not stated and encoding != "utf-8"
        else [],
        encoding=encoding,
        size_bytes=shp.stat().st_size + dbf.stat().st_size,
        progress=progress,
    )


def _part(archive: Archive, name: str, suffix: str) -> Path:
    if (found := archive.beside(name, suffix)) is None:
        raise FileFault("shapefile_parts")
    return archive.unpack(found, f"layer{suffix}")


def _note(archive: Archive, name: str, suffix: str) -> str:
    if (found := archive.beside(name, suffix)) is None:
        return ""
    with archive.unpack(found, "note").open("rb") as file:
        return file.read(MAX_NOTE_BYTES).decode("utf-8-sig", "replace").strip("\0 \r\n")


def _shape_sizes(shp: Path, shx: Path) -> Any:
    with shp.open("rb") as shapes:
        magic = shapes.read(len(MAGIC))
    index = shx.read_bytes()
    if magic != MAGIC or len(index) < HEADER_BYTES or (len(index) - HEADER_BYTES) % 8:
        raise FileFault("bad_layer")
    sizes_bytes = 2 * np.frombuffer(index, ">u4", offset=HEADER_BYTES)[1::2].astype(np.int64)
    # It is cut short, or its index gives one large shape to many features.
    if sizes_bytes.sum() + 8 * len(sizes_bytes) + HEADER_BYTES > shp.stat().st_size:
        raise FileFault("bad_layer")
    return sizes_bytes


def _batches(source: str, sizes_bytes: Any) -> Iterator[Batch]:
    start = 0
    while start < len(sizes_bytes):
        length = layers.batch_length(sizes_bytes[start : start + layers.BATCH_FEATURES], start + 1)
        batch = layers.read_batch(source, BYTES, skip_features=start, max_features=length)
        yield batch
        # Deleted records are passed over, so a batch may reach further than its length.
        start = batch.ids[-1] + 1 if batch.ids else len(sizes_bytes)


def _rows(batches: Iterator[Batch], encoding: str, progress: Progress, count: int) -> Iterator[Row]:
    number = 0

    def decode(text: str) -> str:
        return _decoded(text, encoding, number + 1)

    for batch in batches:
        for row in batch.rows(number + 1, decode):
            number, progress.share = row.number, row.number / count
            yield row


def _decoded(text: str, encoding: str, row: int) -> str:
    if text.isascii():
        return text
    try:
        # A field's width is in bytes, so it can end within a letter, which is then left out.
        return codecs.getincrementaldecoder(encoding)().decode(text.encode(BYTES))
    except UnicodeError:
        raise FileFault("wrong_encoding", option="encoding", row=row, name=encoding) from None


def _stated_encoding(cpg: str, language: int) -> str | None:
    """A .cpg says UTF-8, 1254, ANSI 1254, 88599 or SJIS."""
    name = re.sub(r"\A(?:ANSI|OEM)? *(?=\d)", "cp", cpg.upper()).replace("cp8859", "iso8859-")
    try:
        known = known_encoding(name.replace("cp65001", "utf-8"))
    except FileFault:
        return f"cp{_CODE_PAGES[language]}" if language in _CODE_PAGES else None
    # What Windows calls Shift JIS has more letters.
    return "cp932" if known == "shift_jis" else known


def _guessed_encoding(batch: Batch) -> str:
    cells = chain(batch.columns, *batch.columns.values())
    texts = [cell for cell in cells if isinstance(cell, str) and not cell.isascii()]
    try:
        # Each is cut short at most, unless it is in a code page.
        if all(not _decoded(text, "utf-8", 1).isascii() for text in texts):
            return "utf-8"
    except FileFault:
        pass
    return find_encoding(io.BytesIO("\n".join(texts).encode(BYTES) + b"\n"), None)[0]
