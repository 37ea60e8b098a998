"""What is counted, as SQL over rows that have a building's columns and a `sign`.

Stored counts follow a change here only after `rebuild`, which any migration of their models brings.
"""

from dataclasses import dataclass

from django.db import connection

from inspections.models.buildings import ESSENTIAL_USES
from inspections.models.rollups import BuildingDelta, CellCount, GroupCount, Rollup

COUNTED_COLUMNS = tuple(
    str(field.column)
    for field in BuildingDelta._meta.concrete_fields
    if field.name not in ("id", "building_id", "sign", "has_new_text")
)

# The map's grid at level n has cells of 360 / 2^n degrees.
STORED_LEVELS = (9, 12, 15, 18)
FINEST_LEVEL = 28
# Every time zone's midnight falls on a quarter of an hour.
PERIOD_S = 900
SCORE_BIN = 5
LAST_BIN = 19

LABELS = {
    "district": "COALESCE(CAST(district_id AS TEXT), '')",
    "team": "COALESCE(CAST(team_id AS TEXT), '')",
    "use": "use",
    "assignee": "COALESCE(CAST(assignee_id AS TEXT), '')",
    "review_reason": "review_reason",
    "stage": "stage",
}
SCOPES = {"": "''"} | {name: f"'{name}:' || {LABELS[name]}" for name in ("district", "team", "use")}

_PLACED = "latitude BETWEEN -90 AND 90 AND longitude BETWEEN -180 AND 180"
_WORK = {
    "not_visited": "visit = 'not_visited'",
    "no_access": "visit = 'no_access'",
    "not_determined": "visit = 'not_determined'",
    "repost": "needs_posting",
    "reinspect": "reinspection_due_since IS NOT NULL",
}
_ANY_WORK = f"({' OR '.join(_WORK.values())})"
_UNASSIGNED_WORK = f"{_ANY_WORK} AND team_id IS NULL AND assignee_id IS NULL"


@dataclass(frozen=True)
class Definition:
    """`keys` and `measures` give the SQL of the model's columns of those names."""

    model: type[Rollup]
    kind: str
    keys: dict[str, str]
    measures: dict[str, str]
    where: str = "TRUE"
    # Whether it is also kept for each district, team and use.
    scoped: bool = True

    def totals(self, source: str, *also_by: str) -> str:
        keys = [*also_by, *(f"{sql} AS {name}" for name, sql in self.keys.items())]
        sums = [f"SUM(sign * {sql}) AS {name}" for name, sql in self.measures.items()]
        return (
            f"SELECT {', '.join(keys + sums)} FROM {source} WHERE {self.where}"
            f" GROUP BY {', '.join(str(n + 1) for n in range(len(keys)))}"
        )


def _when(condition: str, amount: str = "1") -> str:
    return f"CASE WHEN {condition} THEN {amount} ELSE 0 END"


def _floor(sql: str) -> str:
    return f"CAST(FLOOR({sql}) AS BIGINT)"


_TAGS = {tag: _when(f"tag = '{tag}'") for tag in ("green", "yellow", "red")} | {
    "untagged": _when("tag = ''")
}
_CELL_MEASURES = _TAGS | {"x_sum": "0", "y_sum": "0"}


def groups(name: str) -> Definition:
    essential = ", ".join(f"'{use}'" for use in ESSENTIAL_USES)
    measures = _TAGS | {work: _when(condition) for work, condition in _WORK.items()}
    measures |= {
        "work_left": _when(_ANY_WORK),
        "essential_left": _when(f"{_ANY_WORK} AND use IN ({essential})"),
        "unassigned_left": _when(_UNASSIGNED_WORK),
        "to_review": _when("review_reason <> ''"),
        "unplaced": f"(1 - {_when(_PLACED)})",
    }
    for tag in ("red", "yellow"):
        for column in ("dwellings", "occupants"):
            measures[f"{tag}_{column}"] = _when(f"tag = '{tag}'", f"COALESCE({column}, 0)")
            measures[f"{tag}_{column}_unknown"] = _when(f"tag = '{tag}' AND {column} IS NULL")
    return Definition(GroupCount, name, {"label": LABELS[name]}, measures, scoped=name in SCOPES)


def map_cells(level: int, unassigned_work: bool = False) -> Definition:
    """The sums are of cells at the finest level: whole numbers, which never drift."""
    x, y = (
        _floor(f"({column} + {offset}) / 360 * {2**FINEST_LEVEL}")
        for column, offset in (("longitude", 180), ("latitude", 90))
    )
    size = 2 ** (FINEST_LEVEL - level)
    keys = {"x": f"{x} / {size}", "y": f"{y} / {size}"}
    kind, where = (
        ("open", f"{_PLACED} AND {_UNASSIGNED_WORK}") if unassigned_work else ("map", _PLACED)
    )
    return Definition(CellCount, f"{kind}{level}", keys, _TAGS | {"x_sum": x, "y_sum": y}, where)


def first_visits() -> Definition:
    if connection.vendor == "postgresql":
        seconds = _floor("EXTRACT(EPOCH FROM first_visited_at)")
    else:
        seconds = "CAST(STRFTIME('%%s', SUBSTR(first_visited_at, 1, 19)) AS BIGINT)"
    keys = {"x": f"{seconds} / {PERIOD_S}", "y": "0"}
    return Definition(CellCount, "visits", keys, _CELL_MEASURES, "first_visited_at IS NOT NULL")


def score_bins() -> Definition:
    x, y = (
        f"CASE WHEN {column} >= {SCORE_BIN * LAST_BIN} THEN {LAST_BIN} WHEN {column} < 0 THEN 0"
        f" ELSE {_floor(f'{column} / {SCORE_BIN}')} END"
        for column in ("p25", "r_index")
    )
    scored = "p25 IS NOT NULL AND r_index IS NOT NULL"
    return Definition(CellCount, "scores", {"x": x, "y": y}, _CELL_MEASURES, scored)


def stored_definitions() -> list[Definition]:
    maps = [map_cells(level, only) for level in STORED_LEVELS for only in (False, True)]
    return [*map(groups, LABELS), *maps, first_visits(), score_bins()]
