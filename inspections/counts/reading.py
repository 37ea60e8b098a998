"""Reading counts: from the rollups where they hold the answer, else from the buildings."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.db import connection
from django.db.models import Value

from inspections.core.filters import NONE, uses_meant
from inspections.counts.definitions import COUNTED_COLUMNS, SCOPES, Definition
from inspections.models.buildings import BuildingQuerySet
from inspections.models.campaigns import Campaign

Statement = tuple[str, list[Any]]


def scopes_for(chosen: Mapping[str, Any]) -> list[str] | None:
    """The stored scopes that add up to these filters, if there are such."""
    if not chosen:
        return [""]
    (name, value), *others = chosen.items()
    if others or name not in SCOPES:
        return None
    labels = uses_meant(value) if name == "use" else ["" if value == NONE else value]
    return [f"{name}:{label}" for label in labels]


def stored(campaign: Campaign, scopes: list[str], definitions: Sequence[Definition]) -> Statement:
    """Select folded and unfolded rows in one statement, so that none is missed or doubled."""
    marks = ", ".join(["%s"] * len(scopes))
    scope = SCOPES[scopes[0].partition(":")[0]]
    deltas = f"SELECT * FROM inspections_buildingdelta WHERE campaign_id = %s AND {scope}"
    parts, parameters = [], []
    for definition in definitions:
        parts += [
            f"SELECT kind, {', '.join(definition.keys | definition.measures)}"
            f" FROM {definition.model._meta.db_table}"
            f" WHERE campaign_id = %s AND scope IN ({marks}) AND kind = '{definition.kind}'",
            _totals(definition, f"({deltas} IN ({marks})) AS deltas"),
        ]
        parameters += [campaign.pk, *scopes] * 2
    return " UNION ALL ".join(parts), parameters


def counted(buildings: BuildingQuerySet, definitions: Sequence[Definition]) -> Statement:
    """The same rows as `stored`, in a time that grows with the number of buildings."""
    query = buildings.values(*COUNTED_COLUMNS, sign=Value(1)).query
    try:
        sql, parameters = query.sql_with_params()
    except EmptyResultSet:
        sql, parameters = "SELECT * FROM inspections_buildingdelta WHERE FALSE", ()
    parts = " UNION ALL ".join(_totals(definition, "chosen") for definition in definitions)
    return f"WITH chosen AS ({sql}) {parts}", list(parameters)


def add_up(
    statement: Statement, by: Sequence[str], measures: Sequence[str], where: str = "TRUE"
) -> list[tuple[Any, ...]]:
    """Sum to rows of `by` then `measures`, leaving out those that hold no building."""
    sql, parameters = statement
    sums = [f"CAST(SUM({name}) AS BIGINT)" for name in measures]
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT {', '.join([*by, *sums])} FROM ({sql}) AS parts WHERE {where}"
            f" GROUP BY {', '.join(by)} HAVING SUM(green + yellow + red + untagged) > 0",
            parameters,
        )
        return list(cursor.fetchall())


def _totals(definition: Definition, source: str) -> str:
    return definition.totals(source, f"'{definition.kind}' AS kind")
