"""Finds the header beneath any titles, and names each row's cells by it."""

import re
from collections.abc import Iterator
from itertools import chain, islice

from openpyxl.utils import get_column_letter

from inspections.imports.readers import limits
from inspections.imports.readers.cells import Cell, Row, text_of
from inspections.imports.readers.delimited import Line
from inspections.imports.readers.messages import FileFault, note
from inspections.imports.readers.options import MAX_HEADER_ROW
from inspections.imports.readers.vocabulary import header_score

SEARCHED_ROWS = 30

_FENCE = re.compile(r"```\w*")
_MEASUREMENT = re.compile(r"-?\d+[.,]\d{2,}")


def named_rows(
    lines: Iterator[Line], chosen: int | None, *, can_shift: bool
) -> tuple[int, list[str], Iterator[Row]]:
    """The header's row number or 0, the columns, and the rows below it that are not empty.

    `can_shift` is for CSV, where an unquoted delimiter moves the later cells to the right.
    """
    filled = _filled(lines)
    head = list(islice(filled, MAX_HEADER_ROW))
    if not head:
        raise FileFault("empty")
    number = _header_number(head[:SEARCHED_ROWS]) if chosen is None else chosen
    header = dict(head).get(number, [])
    if number and not header:
        raise FileFault("no_such_header", option="header_row", row=number)
    names = _names(header)
    body = [line for line in head if line[0] > number]
    width = len(header) if can_shift and header else limits.MAX_COLUMNS

    def rows() -> Iterator[Row]:
        for row_number, cells in chain(body, filled):
            # Printed lists repeat their header on every page.
            if cells != header:
                named = {name: cell for name, cell in zip(names, cells, strict=False) if cell != ""}
                shifted = any(cell != "" for cell in cells[width:])
                yield Row(row_number, named, fault=note("too_many_cells") if shifted else None)

    return number, [name for name, cell in zip(names, header, strict=False) if cell != ""], rows()


def _filled(lines: Iterator[Line]) -> Iterator[Line]:
    for number, cells in lines:
        if number > 2 * limits.MAX_ROWS:
            raise FileFault("too_many_rows", limit=limits.MAX_ROWS)
        # A table that was copied from a chat keeps its fence.
        if cells.count("") < len(cells) and not (
            len(cells) == 1 and _FENCE.fullmatch(str(cells[0]))
        ):
            if any(cell != "" for cell in cells[limits.MAX_COLUMNS :]):
                raise FileFault("too_many_columns", row=number, limit=limits.MAX_COLUMNS)
            yield number, cells[: limits.MAX_COLUMNS]


def _header_number(head: list[Line]) -> int:
    def width(cells: list[Cell]) -> int:
        return len(cells) - cells.count("")

    def is_data(cells: list[Cell]) -> bool:
        measured = sum(bool(_MEASUREMENT.match(str(cell))) for cell in cells)
        return measured >= 2 and header_score(cells) < 2

    widest = max(width(cells) for _, cells in head)
    candidates = []
    for number, cells in head:
        if is_data(cells):
            break
        candidates.append((number, cells))
    wide = [line for line in candidates if 2 * width(line[1]) > widest or header_score(line[1]) > 1]
    if not wide:
        return next((number for number, cells in candidates if header_score(cells)), 0)
    # A later row must be clearly better, or a school named "School" would pass for the header.
    best = max(wide, key=lambda line: header_score(line[1]))
    lead = header_score(best[1]) - header_score(wide[0][1])
    return best[0] if lead > 1 or width(best[1]) > width(wide[0][1]) else wide[0][0]


def _names(header: list[Cell]) -> list[str]:
    """One for every possible column: its letter where it has no heading, or repeats one."""
    names: dict[str, None] = {}
    for index in range(limits.MAX_COLUMNS):
        letter = get_column_letter(index + 1)
        heading = text_of(header[index]) if index < len(header) else ""
        name = " ".join(heading.split())[: limits.MAX_NAME_LENGTH] or f"({letter})"
        while name in names:
            name += f" ({letter})"
        names[name] = None
    return list(names)
