"""XLSX, written as it is sent.

openpyxl can send nothing until the last row is written, which a proxy will not wait for.
"""

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils import get_column_letter

EXCEL_ROWS = 1_048_576
EXCEL_CELL_LENGTH = 32_767
ROWS_A_PIECE = 1000
# Over 2 GiB a part needs ZIP64, which not every spreadsheet opens.
SHEET_BYTES = 1500 * 2**20

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_SHEET_START = (
    f'<?xml version="1.0" encoding="UTF-8"?><worksheet {_MAIN}><sheetViews>'
    '<sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" state="frozen"/></sheetView>'
    '</sheetViews><sheetFormatPr defaultRowHeight="15" defaultColWidth="18"/><sheetData>'
)
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class _Outlet(io.RawIOBase):
    def __init__(self) -> None:
        self.pieces: list[bytes] = []

    def write(self, data: Any) -> int:
        self.pieces.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        pieces, self.pieces = self.pieces, []
        return b"".join(pieces)


def xlsx_pieces(
    header: Sequence[str], batches: Iterable[Iterable[Sequence[object]]]
) -> Iterator[bytes]:
    """Stream a workbook. Rows beyond Excel's limit go on further sheets, each with the header."""
    outlet = _Outlet()
    letters = [get_column_letter(index + 1) for index in range(len(header))]
    rows = chain.from_iterable(batches)
    ahead = list(islice(rows, 1))
    sheets = 0
    with ZipFile(outlet, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        while ahead or not sheets:
            sheets += 1
            numbered = enumerate(islice(chain([header], ahead, rows), EXCEL_ROWS), 1)
            with archive.open(f"xl/worksheets/sheet{sheets}.xml", "w") as sheet:
                sheet.write(_SHEET_START.encode())
                size = 0
                while size < SHEET_BYTES and (piece := list(islice(numbered, ROWS_A_PIECE))):
                    size += sheet.write("".join(_row(n, r, letters) for n, r in piece).encode())
                    yield outlet.take()
                sheet.write(b"</sheetData></worksheet>")
            ahead = list(islice(rows, 1))
        for name, xml in _other_parts(range(1, sheets + 1)).items():
            archive.writestr(name, xml)
    yield outlet.take()


def _row(number: int, values: Sequence[object], letters: list[str]) -> str:
    cells = (
        f'<c r="{letter}{number}"{_content(value)}</c>'
        for letter, value in zip(letters, values, strict=True)
        if value is not None and value != ""
    )
    return f'<row r="{number}">{"".join(cells)}</row>'


def _content(value: object) -> str:
    if isinstance(value, bool):
        return f' t="b"><v>{value:d}</v>'
    # Excel keeps 15 digits, so a longer whole number is safe only as text.
    if isinstance(value, float) or (isinstance(value, int) and abs(value) < 10**15):
        return f"><v>{value!r}</v>"
    text = escape(_NOT_XML.sub(" ", str(value)[:EXCEL_CELL_LENGTH]))
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'


def _other_parts(sheets: range) -> dict[str, str]:
    def each(template: str) -> str:
        return "".join(template.format(n=n) for n in sheets)

    def relationships(content: str) -> str:
        namespace = f"{_SCHEMAS}/package/2006/relationships"
        return f'<Relationships xmlns="{namespace}">{content}</Relationships>'

    sheet_types = each(
        f'<Override PartName="/xl/worksheets/sheet{{n}}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
    )
    names = each('<sheet name="buildings {n}" sheetId="{n}" r:id="rId{n}"/>')
    return {
        "[Content_Types].xml": (
            f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels"'
            ' ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
            '<Default Extension="xml" ContentType="application/xml"/>'
            f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
            f"{sheet_types}</Types>"
        ),
        "_rels/.rels": relationships(
            f'<Relationship Id="rId1" Type="{_RELATIONS}/officeDocument" Target="xl/workbook.xml"/>'
        ),
        "xl/workbook.xml": (
            f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><bookViews><workbookView/></bookViews>'
            f"<sheets>{names}</sheets></workbook>"
        ),
        "xl/_rels/workbook.xml.rels": relationships(
            each(
                f'<Relationship Id="rId{{n}}" Type="{_RELATIONS}/worksheet"'
                ' Target="worksheets/sheet{n}.xml"/>'
            )
        ),
    }
