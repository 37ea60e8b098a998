"""Moving deltas into the counts. One process does so at a time, and no writer waits for it."""

import time

from django.db import connection, transaction
from django.db.models import Count

from inspections.counts.definitions import SCOPES, Definition, stored_definitions
from inspections.models.rollups import BuildingDelta, InspectionCount

BATCH_SIZE = 10_000
MAX_RUNS = 200
FOLDING_LOCK = 0x666F6C64


def fold_all(*, for_s: float = float("inf"), batch_size: int = BATCH_SIZE) -> None:
    deadline = time.monotonic() + for_s
    while fold(batch_size) == batch_size and time.monotonic() < deadline:
        pass


def fold(batch_size: int = BATCH_SIZE) -> int:
    """Fold the oldest deltas, unless another process is folding; gives their number."""
    # Looking first keeps an idle sweeper from taking SQLite's write lock.
    if not BuildingDelta.objects.exists() and not _campaigns_in_parts():
        return 0
    with transaction.atomic():
        if not _take_turn():
            return 0
        _merge_inspection_counts(batch_size)
        ids = BuildingDelta.objects.order_by("pk").values_list("pk", flat=True)
        return _fold_runs(_runs(list(ids[:batch_size]))[:MAX_RUNS])


def _take_turn() -> bool:
    if connection.vendor != "postgresql":
        return True
    with connection.cursor() as cursor:
        # Compiling these statements takes far longer than running them.
        cursor.execute(
            "SELECT pg_try_advisory_xact_lock(%s), set_config('jit', 'off', TRUE)", [FOLDING_LOCK]
        )
        return bool(cursor.fetchone()[0])


def _runs(ids: list[int]) -> list[tuple[int, int]]:
    """Unbroken ranges. A gap may be a delta that commits while we work, so it is left alone."""
    runs: list[tuple[int, int]] = []
    for id in ids:
        first = runs.pop()[0] if runs and runs[-1][1] == id - 1 else id
        runs.append((first, id))
    return runs


def _fold_runs(runs: list[tuple[int, int]]) -> int:
    if not runs:
        return 0
    ranges = " OR ".join(f"id BETWEEN {first} AND {last}" for first, last in runs)
    batch = f"inspections_buildingdelta WHERE ({ranges})"
    with connection.cursor() as cursor:
        for definition in stored_definitions():
            cursor.execute(_addition(definition, f"(SELECT * FROM {batch}) AS batch"), [])
        if connection.vendor == "postgresql":
            cursor.execute(
                "INSERT INTO inspections_searchentry (id, search_text)"
                " SELECT id, search_text FROM inspections_building"
                f" WHERE id = ANY(ARRAY(SELECT building_id FROM {batch} AND has_new_text))"
                " ON CONFLICT (id) DO UPDATE SET search_text = excluded.search_text"
            )
        cursor.execute(f"DELETE FROM {batch}")
        return int(cursor.rowcount)


def _addition(definition: Definition, source: str) -> str:
    table, measures = definition.model._meta.db_table, definition.measures
    keys = ", ".join(definition.keys)
    totals = definition.totals(source, "campaign_id", "district_id", "team_id", "use")
    by_scope = " UNION ALL ".join(
        f"SELECT {scope} AS scope, totals.* FROM totals"
        for scope in (SCOPES.values() if definition.scoped else [SCOPES[""]])
    )
    return f"""
        WITH totals AS ({totals})
        INSERT INTO {table} (campaign_id, scope, kind, {keys}, {", ".join(measures)})
        SELECT campaign_id, scope, '{definition.kind}', {keys},
            {", ".join(f"SUM({name})" for name in measures)}
        FROM ({by_scope}) AS scoped
        GROUP BY campaign_id, scope, {keys}
        HAVING {" OR ".join(f"SUM({name}) <> 0" for name in measures)}
        ON CONFLICT (campaign_id, scope, kind, {keys}) DO UPDATE
        SET {", ".join(f"{name} = {table}.{name} + excluded.{name}" for name in measures)}
    """


def _campaigns_in_parts() -> list[int]:
    parts = InspectionCount.objects.values("campaign_id").annotate(parts=Count("pk"))
    return [row["campaign_id"] for row in parts.filter(parts__gt=1)]


def _merge_inspection_counts(batch_size: int) -> None:
    for campaign_id in _campaigns_in_parts():
        rows = InspectionCount.objects.filter(campaign_id=campaign_id)
        parts = dict(rows.values_list("pk", "inspections")[: batch_size + 1])
        InspectionCount.objects.filter(pk__in=parts).delete()
        InspectionCount.objects.create(campaign_id=campaign_id, inspections=sum(parts.values()))
