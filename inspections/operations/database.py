import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from inspections import counts

MIGRATION_LOCK = 0x7175616B
LOCK_WAIT_S = 3600


def prepare_database() -> None:
    """Create or upgrade the schema. Processes that start together take turns."""
    with migration_lock():
        if not is_migrated():
            call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
        # In case an earlier process was killed between migrating and doing this.
        counts.install()


def is_migrated() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


@contextmanager
def migration_lock() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
            try:
                yield
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", [MIGRATION_LOCK])
        return
    # An empty SQLite file makes a lock that works on every system and dies with its holder.
    path = Path(connection.settings_dict["NAME"]).with_suffix(".lock")
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with closing(sqlite3.connect(path, timeout=LOCK_WAIT_S, isolation_level=None)) as lock:
        lock.execute("BEGIN EXCLUSIVE")
        yield
