"""CSV that Excel opens rightly."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from inspections.exports.columns import as_plain_text


def csv_pieces(
    header: Sequence[str],
    batches: Iterable[Iterable[Sequence[object]]],
    *,
    decimal_comma: bool = False,
) -> Iterator[bytes]:
    """Stream CSV; with decimal commas, Excel expects semicolons between the cells."""

    def cell(value: object) -> object:
        if isinstance(value, str):
            return as_plain_text(value)
        if isinstance(value, bool):
            return "true" if value else "false"
        return repr(value).replace(".", ",") if decimal_comma and type(value) is float else value

    yield codecs.BOM_UTF8
    for batch in chain([[header]], batches):
        text = io.StringIO()
        writer = csv.writer(text, delimiter=";" if decimal_comma else ",")
        writer.writerows(map(cell, row) for row in batch)
        yield text.getvalue().encode(errors="replace")
