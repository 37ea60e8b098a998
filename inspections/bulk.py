"""Many-row writes for the hot paths, where the ORM's own cost more than the database does."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.db import connection, connections
from django.db.models import Field, Model


def insert_rows(model: type[Model], names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Insert values that are already plain numbers, text or None."""
    columns = ", ".join(_column(field) for field in _fields(model, names))
    target = f"{_table(model)} ({columns})"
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
            f"UPDATE {_table(type(objects[0]))} SET {assignments} WHERE id = %s", rows
        )


def _fields(model: type[Model], names: Sequence[str]) -> list["Field[Any, Any]"]:
    by_name = {field.name: field for field in model._meta.concrete_fields}
    return [by_name[name] for name in names]


def _table(model: type[Model]) -> str:
    return connection.ops.quote_name(model._meta.db_table)


def _column(field: "Field[Any, Any]") -> str:
    return connection.ops.quote_name(str(field.column))
