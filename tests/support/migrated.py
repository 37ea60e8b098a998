"""An empty SQLite database with every migration applied. Copying one saves seconds a test."""

import hashlib
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import django

from tests.support.installation import Installation

ROOT = Path(__file__).parents[2]
DATABASE = "quaketag.sqlite3"
# What decides the schema and its triggers.
SOURCES = ("inspections/migrations/*.py", "inspections/counts/*.py", "inspections/apps.py")


def migrated_database(cache: Path) -> Path:
    sources = sorted(path for pattern in SOURCES for path in ROOT.glob(pattern))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    kept = cache / f"{django.__version__}-{digest}.sqlite3"
    if not kept.exists():
        with tempfile.TemporaryDirectory(dir=cache) as folder:
            Installation(Path(folder)).run("migrate")
            made = Path(folder, "data", DATABASE)
            with closing(sqlite3.connect(made)) as database:
                database.execute("PRAGMA wal_checkpoint(TRUNCATE)")
            made.replace(kept)
    return kept
