"""Rows as JSON Lines, in a form that both databases take.

Times are UTC with their microseconds, bytes are base64, and a JSON column is its own text, which
keeps JSON's null apart from SQL's.
"""

import json
import re
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from datetime import UTC, date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any
from uuid import UUID

from django.db import connection
from django.db.models import AutoField, Field, Model

from inspections.lib.bulk import insert_rows, table_of
from inspections.lib.text import as_text

PART_BYTES = 4 * 2**20
FETCHED_ROWS = 200
_SUSPECT = re.compile(r"\\u(0000|[dD][89a-fA-F])")

Convert = Callable[[Any], object]
Changes = Mapping[str, Convert]


def field_names(model: type[Model]) -> list[str]:
    return [field.name for field in model._meta.concrete_fields]


def parts_of(model: type[Model]) -> Iterator[bytes]:
    columns = ", ".join(_selected(field) for field in model._meta.concrete_fields)
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    part = bytearray()
    with closing(connection.chunked_cursor()) as cursor:
        cursor.execute(f"SELECT {columns} FROM {table_of(model)}")
        while rows := cursor.fetchmany(FETCHED_ROWS):
            for row in rows:
                part += f"{encode(row)}\n".encode()
                if len(part) >= PART_BYTES:
                    yield bytes(part)
                    part.clear()
    if part:
        yield bytes(part)


def load_part(model: type[Model], names: Sequence[str], part: bytes, changes: Changes) -> None:
    """Load rows. Raises ValueError for a value of the wrong type, which SQLite would keep."""
    by_name = {field.name: field for field in model._meta.concrete_fields}
    readers = [_reader(by_name[name], changes.get(name)) for name in names]
    lines = BytesIO(part)
    while some := lines.readlines(PART_BYTES):
        insert_rows(model, names, [_row(line, readers) for line in some])


def last_id(model: type[Model]) -> int:
    if not isinstance(model._meta.pk, AutoField):
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)",
                [table_of(model), model._meta.pk.column],
            )
        else:
            name = model._meta.db_table
            cursor.execute("SELECT MAX(seq) FROM sqlite_sequence WHERE name = %s", [name])
        return int(cursor.fetchone()[0] or 0)


def continue_ids(model: type[Model], after: int) -> None:
    if not isinstance(model._meta.pk, AutoField):
        return
    highest = model._base_manager.order_by("-pk").values_list("pk", flat=True).first()
    if not (last := max(after, highest or 0)):
        return
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)",
                [table_of(model), model._meta.pk.column, last],
            )
        else:
            name = model._meta.db_table
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [name])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [name, last])


def _selected(field: "Field[Any, Any]") -> str:
    column = connection.ops.quote_name(str(field.column))
    return f"CAST({column} AS text)" if field.get_internal_type() == "JSONField" else column


def _as_text(value: object) -> str:
    match value:
        case datetime():
            return str(value.astimezone(UTC).replace(tzinfo=None) if value.tzinfo else value)
        case date() | Decimal():
            return str(value)
        case UUID():
            return value.hex
        case bytes() | memoryview():
            return b64encode(value).decode()
    raise TypeError(f"A backup has no form for {type(value).__name__}.")


def _row(line: bytes, readers: Sequence[Convert]) -> list[object]:
    values = json.loads(line)
    if not isinstance(values, list) or len(values) != len(readers):
        raise ValueError("it is not a list of one value a column")
    pairs = zip(readers, values, strict=True)
    return [None if value is None else read(value) for read, value in pairs]


def _reader(field: "Field[Any, Any]", change: Convert | None) -> Convert:
    kind = getattr(field, "target_field", field).get_internal_type()
    if kind.endswith(("IntegerField", "AutoField")):
        kind = "IntegerField"
    types, convert = _READERS.get(kind, ((str,), str))
    # Earlier releases let SQLite store characters that PostgreSQL cannot.
    if connection.vendor == "postgresql" and convert is str and types == (str,):
        convert = _storable_json if kind == "JSONField" else as_text

    def read(value: Any) -> object:
        if type(value) not in types:
            raise ValueError(f"{field.name} holds a value of the wrong type")
        return change(convert(value)) if change else convert(value)

    return read


def _storable_json(text: str) -> str:
    return json.dumps(as_text(json.loads(text))) if _SUSPECT.search(text) else text


_READERS: dict[str, tuple[tuple[type, ...], Convert]] = {
    "BinaryField": ((str,), lambda text: b64decode(text, validate=True)),
    "BooleanField": ((bool,), bool),
    "DateTimeField": ((str,), lambda text: _as_text(datetime.fromisoformat(text))),
    "DecimalField": ((str, float, int), str),
    "FloatField": ((float, int), float),
    "IntegerField": ((int,), int),
    "UUIDField": ((str,), lambda text: UUID(text).hex),
}
