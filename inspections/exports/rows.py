"""Reads the buildings in batches, each its own short query."""

import json
from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from django.db import connection

from inspections.core.privacy import Hidden
from inspections.exports.columns import (
    ATTRIBUTE_PREFIX,
    BUILDING_COLUMNS,
    COLUMNS,
    ID_COLUMN,
    OVERFLOW_COLUMN,
    attribute_column,
)
from inspections.models.buildings import BuildingQuerySet
from scoring import Survey
from scoring.survey.hazards import HAZARDS

BATCH_SIZE = 1000
MAX_ATTRIBUTE_COLUMNS = 200

_SOURCES = {
    ID_COLUMN: "uuid",
    "district": "district__name",
    "team": "team__name",
    "assignee": "assignee__username",
}
_TIMES = (COLUMNS.index("first_visited_at"), COLUMNS.index("reinspection_due_since"))
_SURVEY = "governing_result__inspection__document__survey"
_ANSWERS = (
    "governing_result",
    *(f"{_SURVEY}__{k}" for k in ("structure", "damage_grade", "hazards")),
)
_DEFAULT_STRUCTURE = Survey().structure

_TYPES: dict[str, type] = {
    **dict.fromkeys(("latitude", "longitude", "r_index", "p25"), float),
    **dict.fromkeys(("storey_count", "dwellings", "occupants", "inspection_count"), int),
    "survey_damage_grade": int,
    "needs_posting": bool,
}

Row = list[Any]
# A header, and its rows in batches.
Table = tuple[Sequence[str], Iterable[Iterable[Sequence[object]]]]


def batches(
    buildings: BuildingQuerySet, zone: ZoneInfo, *more: str, hidden: Hidden, size: int | None = None
) -> Iterator[list[Row]]:
    """Each row holds `COLUMNS`, then the attributes, then the fields named in `more`."""
    fields = [_SOURCES.get(name, name) for name in BUILDING_COLUMNS]
    answers = slice(len(fields), len(fields) + len(_ANSWERS))
    ordered = buildings.order_by("pk").values_list(*fields, *_ANSWERS, "attributes", *more, "pk")
    after = 0
    while batch := [list(row) for row in ordered.filter(pk__gt=after)[: size or BATCH_SIZE]]:
        for row in batch:
            after = row.pop()
            row[0] = str(row[0])
            row[answers] = _survey_cells(*row[answers])
            if hidden:
                row[len(COLUMNS)] = hidden.out_of(row[len(COLUMNS)])
            for index in _TIMES:
                row[index] = local_time(row[index], zone)
        yield batch


def table(
    buildings: BuildingQuerySet, zone: ZoneInfo, *more: str, hidden: Hidden
) -> tuple[list[str], Iterator[list[Row]]]:
    """The header and the batches of a flat table, in which each attribute has a column.

    The fields named in `more` end each row, and have no heading.
    """
    keys = _attribute_keys(buildings)
    overflows = len(keys) > MAX_ATTRIBUTE_COLUMNS
    keys = [key for key in keys[:MAX_ATTRIBUTE_COLUMNS] if key not in hidden]

    def flat(row: Row) -> Row:
        row, (attributes, *rest) = row[: len(COLUMNS)], row[len(COLUMNS) :]
        row += [attributes.pop(key, None) for key in keys]
        if overflows:
            row.append(json.dumps(attributes, ensure_ascii=False) if attributes else None)
        return row + rest

    header = [*COLUMNS, *map(attribute_column, keys), *[OVERFLOW_COLUMN] * overflows]
    read = batches(buildings, zone, *more, hidden=hidden)
    return header, ([flat(row) for row in batch] for batch in read)


def type_of(column: str) -> type:
    """For formats whose columns have types. An attribute may hold anything, so it is text."""
    return _TYPES.get(column, str)


def as_text(value: object) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    return "" if value is None else str(value)


def distinct(header: Sequence[str], reserved: Collection[str]) -> list[str]:
    """The header for a format that ignores case in names, and keeps some names for itself."""
    names: dict[str, str] = {}
    for column in header:
        name = first = ATTRIBUTE_PREFIX + column if column.lower() in reserved else column
        number = 1
        while name.lower() in names:
            number += 1
            name = f"{first} ({number})"
        names[name.lower()] = name
    return list(names.values())


def _survey_cells(
    result_id: int | None,
    structure: str | None,
    grade: float | None,
    hazards: dict[str, str] | None,
) -> Row:
    """`SURVEY_COLUMNS`, from the inspection that gives the building's scores."""
    return [
        result_id and (structure or _DEFAULT_STRUCTURE),
        None if grade is None else int(grade),
        *map((hazards or {}).get, HAZARDS),
    ]


def local_time(moment: datetime | None, zone: ZoneInfo) -> str | None:
    return moment.astimezone(zone).isoformat(timespec="seconds") if moment else None


def _attribute_keys(buildings: BuildingQuerySet) -> list[str]:
    if buildings.query.is_empty():
        return []
    sql, parameters = buildings.order_by().values("attributes").query.sql_with_params()
    if connection.vendor == "postgresql":
        keys = "jsonb_object_keys(chosen.attributes) AS named(key)"
    else:
        keys = "json_each(chosen.attributes) AS named"
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT DISTINCT named.key FROM ({sql}) AS chosen, {keys}"
            f" ORDER BY 1 LIMIT {MAX_ATTRIBUTE_COLUMNS + 1}",
            parameters,
        )
        return sorted(key for (key,) in cursor.fetchall())
