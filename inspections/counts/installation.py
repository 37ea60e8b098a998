"""Putting the triggers in place, and counting afresh."""

from django.db import connection, transaction
from django.db.migrations import Migration

from inspections.counts import triggers
from inspections.counts.folding import FOLDING_LOCK
from inspections.models.buildings import Building
from inspections.models.rollups import (
    BuildingDelta,
    CellCount,
    GroupCount,
    InspectionCount,
    SearchEntry,
)

_TABLES = [
    model._meta.db_table
    for model in (BuildingDelta, CellCount, GroupCount, InspectionCount, SearchEntry)
]


def install() -> None:
    """Install missing triggers, unless the schema is only partly made."""
    if not _has_schema():
        return
    if set(triggers.TRIGGERS) <= _installed_triggers():
        # Emptying SQLite's tables one by one leaves deltas behind.
        if not Building.objects.exists():
            rebuild()
        return
    on_postgresql = connection.vendor == "postgresql"
    statements = triggers.postgresql_statements() if on_postgresql else triggers.sqlite_statements()
    with transaction.atomic(), connection.cursor() as cursor:
        _stop_writers()
        _uninstall()
        for statement in statements:
            cursor.execute(statement)
        rebuild()


def _has_schema() -> bool:
    if not set(_TABLES) <= set(connection.introspection.table_names()):
        return False
    with connection.cursor() as cursor:
        columns = connection.introspection.get_table_description(cursor, Building._meta.db_table)
    return set(triggers.WATCHED) <= {column.name for column in columns}


def make_way_for(migrations: list[Migration]) -> None:
    """Drop the triggers if a migration alters their tables. They come back with a recount."""
    tables = {*_TABLES, *triggers.TRIGGERS.values()}
    for migration in migrations:
        for operation in migration.operations:
            model = getattr(operation, "model_name_lower", getattr(operation, "name_lower", ""))
            if f"{migration.app_label}_{model}" in tables:
                _uninstall()
                return


def _uninstall() -> None:
    with connection.cursor() as cursor:
        for name in _installed_triggers() & set(triggers.TRIGGERS):
            table = f" ON {triggers.TRIGGERS[name]}" if connection.vendor == "postgresql" else ""
            cursor.execute(f"DROP TRIGGER {name}{table}")


@transaction.atomic
def rebuild() -> None:
    """Start again from the buildings. Counts are right at once, and quick once folded."""
    _stop_writers()
    with connection.cursor() as cursor:
        for table in _TABLES:
            cursor.execute(f"DELETE FROM {table}")
        cursor.execute(triggers.note_buildings("b", 1, "TRUE", "FROM inspections_building AS b"))
        cursor.execute(
            triggers.note_inspections(
                "campaign_id, COUNT(*) FROM inspections_inspection GROUP BY campaign_id"
            )
        )


def _stop_writers() -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [FOLDING_LOCK])
            cursor.execute("LOCK inspections_building, inspections_inspection IN SHARE MODE")


def _installed_triggers() -> set[str]:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT tgname FROM pg_trigger WHERE pg_table_is_visible(tgrelid)")
        else:
            cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        return {name for (name,) in cursor.fetchall()}
