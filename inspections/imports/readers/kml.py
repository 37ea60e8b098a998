"""KML, read a placemark at a time. GDAL's drivers for it hold the whole document in memory."""

import html
import re
from collections.abc import Iterator
from typing import IO, Any
from xml.etree.ElementTree import Element, SubElement
from xml.parsers import expat

from inspections.imports.readers import limits
from inspections.imports.readers.cells import Cell, Row, clean
from inspections.imports.readers.decoding import as_text
from inspections.imports.readers.layers import DAMAGED, Layer, choose_layer
from inspections.imports.readers.messages import FileFault, listed, note

CHUNK_LENGTH = 2**18

_DECLARED = re.compile(rb"""<\?xml[^>]{0,80}encoding=["']([\w-]{1,40})""")
# ArcGIS puts the attributes into the description, as a table of two columns.
_TABLE_CELL = r"<t[dh](?: [^<>]*)?>(?:<b>)?([^<]*)(?:</b>)?</t[dh]>\s*"
_TABLE_ROW = re.compile(rf"<tr(?: [^<>]*)?>\s*{_TABLE_CELL}{_TABLE_CELL}</tr>", re.I)
_SHAPES = ("Point", "LineString", "LinearRing", "Polygon")


def declared_encoding(file: IO[bytes]) -> str | None:
    file.seek(0)
    name = found[1].decode().lower() if (found := _DECLARED.match(file.read(200))) else None
    # A file that says UTF-8 may have been saved again since, and is judged by its bytes.
    return {"shift_jis": "cp932", "utf-8": None, "utf-16": None}.get(name or "", name)


def read(file: IO[bytes], encoding: str, chosen: str | None) -> Layer:
    """Folders mostly sort one kind of thing, so all are read unless one is chosen."""
    folder_tags, has_links, has_placemarks = _glance(file, encoding)
    if has_links and not has_placemarks:
        raise FileFault("only_links")
    names: list[str] = []
    if folder_tags > 2 or chosen:
        found = dict.fromkeys(folder for folder, _ in _placemarks(file, encoding))
        names = [name for name in found if name][: limits.MAX_ZIP_MEMBERS]
    wanted = choose_layer(names, chosen) if chosen else None
    marks = (mark for folder, mark in _placemarks(file, encoding) if wanted in (None, folder))
    layer = Layer("kml", (_row(number, mark) for number, mark in enumerate(marks, 1)), names=names)
    if len(names) > 1 and not chosen:
        layer.notices.append(note("all_folders", names=listed(names)))
    if has_links:
        layer.notices.append(note("links_left"))
    return layer


def _glance(file: IO[bytes], encoding: str) -> tuple[int, bool, bool]:
    """What is worth knowing before the much slower parsing."""
    folder_tags, has_links, has_placemarks = 0, False, False
    with as_text(file, encoding) as text:
        while chunk := text.read(CHUNK_LENGTH) + text.readline(CHUNK_LENGTH):
            folder_tags += chunk.count("Folder>") + chunk.count("<Folder ")
            has_links |= "NetworkLink>" in chunk
            has_placemarks |= "Placemark>" in chunk
    return folder_tags, has_links, has_placemarks


class _Parser:
    """Builds each placemark, and forgets all else. Prefixes are dropped, as many are undeclared."""

    def __init__(self) -> None:
        self.expat = expat.ParserCreate()
        self.expat.buffer_text = True
        self.expat.StartElementHandler, self.expat.EndElementHandler = self._start, self._end
        self.expat.StartDoctypeDeclHandler = self._refuse
        self.texts: list[str] = []
        self.expat.CharacterDataHandler = self.texts.append
        self.open: list[Element] = []
        self.done: list[tuple[str, Element]] = []
        self.in_placemark = self.count = self.held_length = self.held_tags = 0

    def feed(self, chunk: str) -> None:
        self.held_length += len(chunk)
        try:
            self.expat.Parse(chunk, not chunk)
        except expat.ExpatError:
            self._refuse()
        if self.held_length > limits.MAX_FEATURE_BYTES or self.held_tags > limits.MAX_HELD_TAGS:
            limit = limits.MAX_FEATURE_BYTES // limits.MIB
            raise FileFault("feature_too_large", row=self.count + 1, limit=limit)

    def _refuse(self, *_declaration: object) -> None:
        raise FileFault("bad_kml", row=self.expat.CurrentLineNumber) from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.open) >= limits.MAX_NESTING:
            raise FileFault("too_deep", limit=limits.MAX_NESTING)
        tag = name.rpartition(":")[2]
        self.open.append(
            SubElement(self.open[-1], tag, attributes) if self.in_placemark else Element(tag)
        )
        self.in_placemark += tag == "Placemark"
        self.held_tags += 1
        self.texts.clear()

    def _end(self, _name: str) -> None:
        element = self.open.pop()
        element.text = "".join(self.texts)
        self.texts.clear()
        if element.tag == "Placemark":
            self.in_placemark -= 1
            self.count += 1
            folders = (each.get("name") for each in self.open if each.tag == "Folder")
            self.done.append((" / ".join(filter(None, folders))[:300], element))
        elif element.tag == "name" and self.open and self.open[-1].tag == "Folder":
            self.open[-1].set("name", str(clean(element.text))[: limits.MAX_NAME_LENGTH])
        if not self.in_placemark:
            self.held_length = self.held_tags = 0


def _placemarks(file: IO[bytes], encoding: str) -> Iterator[tuple[str, Element]]:
    """Each with the name of its folder."""
    parser = _Parser()
    with as_text(file, encoding) as text:
        chunk = text.read(CHUNK_LENGTH).lstrip()
        while True:
            parser.feed(chunk)
            if parser.count > limits.MAX_ROWS:
                raise FileFault("too_many_rows", limit=limits.MAX_ROWS)
            yield from parser.done
            parser.done.clear()
            if not chunk:
                return
            chunk = text.read(CHUNK_LENGTH)


def _row(number: int, mark: Element) -> Row:
    description = mark.findtext("description", "")
    table = [(html.unescape(k), html.unescape(v)) for k, v in _TABLE_ROW.findall(description)]
    given = [(tag, mark.findtext(tag, "")) for tag in ("name", "address")]
    given += table or [("description", description)]
    given += [(data.get("name", ""), data.findtext("value", "")) for data in mark.iter("Data")]
    given += [(data.get("name", ""), data.text or "") for data in mark.iter("SimpleData")]
    cells: dict[str, Cell] = {
        str(clean(name))[: limits.MAX_NAME_LENGTH] or "_": cell
        for name, text in given
        if (cell := clean(text)) != ""
    }
    if len(cells) > limits.MAX_COLUMNS:
        raise FileFault("too_many_columns", row=number, limit=limits.MAX_COLUMNS)
    try:
        shapes = list(_shapes(mark))
    except ValueError:
        return Row(number, cells, DAMAGED)
    several = {"type": "GeometryCollection", "geometries": shapes}
    return Row(number, cells, several if shapes[1:] else next(iter(shapes), None))


def _shapes(parent: Element) -> Iterator[dict[str, Any]]:
    for element in parent:
        if element.tag == "MultiGeometry":
            yield from _shapes(element)
        elif element.tag in _SHAPES:
            outer_first = sorted(element, key=lambda part: part.tag == "innerBoundaryIs")
            texts = [each.text or "" for part in outer_first for each in part.iter("coordinates")]
            if not (lines := [_corners(text) for text in texts if text.strip()]):
                continue
            if element.tag == "Point":
                ((longitude, latitude),) = lines[0]
                yield {"type": "Point", "coordinates": [longitude, latitude]}
            elif element.tag == "LineString":
                yield {"type": "LineString", "coordinates": lines[0]}
            else:
                yield {"type": "Polygon", "coordinates": lines}


def _corners(text: str) -> list[list[float]]:
    tuples = ",".join(part.strip() for part in text.split(",")).split()
    corners = [[float(number) for number in corner.strip(",").split(",")] for corner in tuples]
    if not all(len(corner) in (2, 3) for corner in corners):
        raise ValueError(text)
    return [corner[:2] for corner in corners]
