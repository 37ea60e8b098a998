"""What PostgreSQL's autovacuum would do, but a minute too late, or never where it is off."""

from django.db import connection

from inspections.counts.folding import BATCH_SIZE
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.models.rollups import (
    BuildingDelta,
    CellCount,
    GroupCount,
    InspectionCount,
    SearchEntry,
)

MOST_LITTER_BYTES = 500_000


def vacuum() -> None:
    if connection.vendor == "postgresql" and not connection.in_atomic_block:
        _clear_folded_deltas()
        _analyse_what_has_doubled()


def _clear_folded_deltas() -> None:
    """Until then, every read passes over them."""
    with connection.cursor() as cursor:
        for model in (BuildingDelta, InspectionCount):
            cursor.execute("SELECT pg_relation_size(%s)", [model._meta.db_table])
            is_littered = cursor.fetchone()[0] > MOST_LITTER_BYTES
            if is_littered and not model.objects.all()[BATCH_SIZE:].exists():
                cursor.execute(f"VACUUM (ANALYZE, SKIP_LOCKED) {model._meta.db_table}")


def _analyse_what_has_doubled() -> None:
    """After an import, the planner would choose its indexes as if for an empty town."""
    models = (Building, Inspection, CellCount, GroupCount, SearchEntry)
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT relname FROM pg_class WHERE oid = ANY(%s::regclass[])"
            " AND pg_relation_size(oid) / current_setting('block_size')::int > 2 * relpages + 50",
            [[model._meta.db_table for model in models]],
        )
        for (table,) in cursor.fetchall():
            cursor.execute(f"ANALYZE (SKIP_LOCKED) {table}")
