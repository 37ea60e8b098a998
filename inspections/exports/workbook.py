"""XLSX, written as it is sent.

openpyxl can send nothing until the last row is written, which a proxy will not wait for.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl.utils import get_column_letter

from inspections.exports.archive import Outlet
from inspections.exports.columns import as_xml
from inspections.exports.rows import Table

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


def xlsx_pieces(
    header: Sequence[str], batches: Iterable[Iterable[Sequence[object]]]
) -> Iterator[bytes]:
    return workbook_pieces({"buildings": (header, batches)}, always_numbered=True)


def workbook_pieces(
    tables: Mapping[str, Table], *, always_numbered: bool = False
) -> Iterator[bytes]:
    """Stream a workbook. Rows beyond Excel's limit go on further sheets, each with the header."""
    outlet = Outlet()
    titles: list[str] = []
    with ZipFile(outlet, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        for name, (header, batches) in tables.items():
            rows = chain.from_iterable(batches)
            ahead, sheets = list(islice(rows, 1)), 0
            while ahead or not sheets:
                sheets += 1
                titles.append(f"{name} {sheets}" if always_numbered or sheets > 1 else name)
                with archive.open(f"xl/worksheets/sheet{len(titles)}.xml", "w") as sheet:
                    for piece in _sheet_pieces(header, chain(ahead, rows)):
                        sheet.write(piece)
                        yield outlet.take()
                ahead = list(islice(rows, 1))
        for part, xml in _other_parts(titles).items():
            archive.writestr(part, xml)
    yield outlet.take()


def _sheet_pieces(header: Sequence[str], rows: Iterator[Sequence[object]]) -> Iterator[bytes]:
    """Takes only as many of the rows as a sheet holds."""
    letters = [get_column_letter(index + 1) for index in range(len(header))]
    numbered = enumerate(islice(chain([header], rows), EXCEL_ROWS), 1)
    yield _SHEET_START.encode()
    size = 0
    while size < SHEET_BYTES and (some := list(islice(numbered, ROWS_A_PIECE))):
        piece = "".join(_row(number, row, letters) for number, row in some).encode()
        size += len(piece)
        yield piece
    yield b"</sheetData></worksheet>"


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
    text = as_xml(str(value)[:EXCEL_CELL_LENGTH])
    return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'


def _other_parts(titles: list[str]) -> dict[str, str]:
    def each(template: str) -> str:
        return "".join(template.format(n=n, title=title) for n, title in enumerate(titles, 1))

    def relationships(content: str) -> str:
        namespace = f"{_SCHEMAS}/package/2006/relationships"
        return f'<Relationships xmlns="{namespace}">{content}</Relationships>'

    sheet_types = each(
        f'<Override PartName="/xl/worksheets/sheet{{n}}.xml" ContentType="{_TYPE}.worksheet+xml"/>'
    )
    names = each('<sheet name="{title}" sheetId="{n}" r:id="rId{n}"/>')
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
