"""Reads and writes for the hot paths, where the ORM's own cost more than the database does."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Any, TypeVar
from uuid import UUID

import orjson
from django.db import connection, connections
from django.db.models import Field, Model

M = TypeVar("M", bound=Model)


def by_uuid(model: type[M], campaign_id: int, uuids: Collection[UUID]) -> dict[UUID, M]:
    """Those of a campaign's buildings or inspections that exist."""
    marks = ", ".join(["%s"] * len(uuids))
    statement = f"SELECT * FROM {table_of(model)} WHERE campaign_id = %s AND uuid IN ({marks})"
    rows = model._default_manager.raw(statement, [campaign_id, *(uuid.hex for uuid in uuids)])
    return {row.uuid: row for row in rows}  # type: ignore[attr-defined]


def insert_objects(objects: Sequence[Model]) -> None:
    """As `bulk_create`, for objects that hold values, not expressions, and have no id yet."""
    if not objects:
        return
    model, database = type(objects[0]), connections["default"]
    if database.vendor != "postgresql":
        model._default_manager.bulk_create(objects)
        return
    fields, statement = _insertion(model)
    with database.cursor() as cursor:
        cursor.execute(statement, [_as_json(objects, fields)])
        for item, (pk,) in zip(objects, cursor.fetchall(), strict=True):
            item.pk, item._state.adding, item._state.db = pk, False, database.alias


def insert_rows(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert values that are already plain numbers, text or None."""
    columns = ", ".join(_column(field) for field in _fields(model, names))
    target = f"{table_of(model)} ({columns})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            marks = ", ".join(["%s"] * len(names))
            cursor.executemany(f"INSERT INTO {target} VALUES ({marks})", list(rows))


def update_rows(objects: Sequence[Model], names: Sequence[str]) -> None:
    """As `bulk_update`, without its CASE expression a row."""
    if not objects:
        return
    database = connections["default"]
    fields = _fields(type(objects[0]), names)
    assignments = ", ".join(f"{_column(field)} = %s" for field in fields)
    rows = [
        [*(f.get_db_prep_save(getattr(item, f.attname), database) for f in fields), item.pk]
        for item in objects
    ]
    with database.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {table_of(type(objects[0]))} SET {assignments} WHERE id = %s", rows
        )


def update_locked(objects: Sequence[Model], names: Sequence[str]) -> None:
    """As `update_rows`, but in one statement. That takes rows in any order, so lock them first."""
    if not objects or connection.vendor != "postgresql":
        update_rows(objects, names)
        return
    model = type(objects[0])
    fields = _fields(model, names)
    assignments = ", ".join(f"{_column(field)} = sent.{_column(field)}" for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {table_of(model)} AS stored SET {assignments} FROM {_json_rows(model)} AS sent"
            " WHERE stored.id = sent.id",
            [_as_json(objects, [*fields, model._meta.pk])],
        )


@cache
def _insertion(model: type[Model]) -> tuple[list["Field[Any, Any]"], str]:
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    columns = ", ".join(map(_column, fields))
    source = f"SELECT {columns} FROM {_json_rows(model)}"
    return fields, f"INSERT INTO {table_of(model)} ({columns}) {source} RETURNING id"


def _json_rows(model: type[Model]) -> str:
    """Rows sent as one JSON text spare Python from adapting and quoting each value."""
    return f"json_populate_recordset(NULL::{table_of(model)}, %s)"


def _as_json(objects: Sequence[Model], fields: Sequence["Field[Any, Any]"]) -> str:
    names = [(field.column, field.attname) for field in fields]
    rows = [{column: getattr(item, name) for column, name in names} for item in objects]
    for field in fields:
        if field.get_internal_type() == "BinaryField":
            for row in rows:
                packed = field.get_prep_value(row[field.column])
                row[field.column] = None if packed is None else f"\\x{packed.hex()}"
    return orjson.dumps(rows).decode()


def _fields(model: type[Model], names: Sequence[str]) -> list["Field[Any, Any]"]:
    by_name = {field.name: field for field in model._meta.concrete_fields}
    return [by_name[name] for name in names]


def table_of(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _column(field: "Field[Any, Any]") -> str:
    return connection.ops.quote_name(str(field.column))
