"""Backing up a live installation, without holding up its writers."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from django.db import connection, transaction
from django.utils import timezone

from config.durability import sync_to_disk
from config.version import __version__
from inspections.lib import disk
from inspections.lib.errors import Invalid, Unavailable
from inspections.operations.backup import files, manifest, rows, schema
from inspections.operations.backup.archive import Writer
from inspections.operations.backup.manifest import Contents, Manifest, Table
from inspections.operations.database import prepare_database

TRIES = 5


def back_up(target: Path) -> Contents:
    """The database is taken as it is, unmigrated, so that this can come before an upgrade."""
    target = target.resolve()
    _check_target(target)
    if _is_new():
        prepare_database()
    with _written_whole(target) as file:
        for _ in range(TRIES):
            file.seek(0)
            file.truncate()
            if contents := _write(Writer(file)):
                _check_worth_replacing(target, contents)
                return contents
        raise Unavailable("Files kept being removed while they were copied. Try again.")


def _is_new() -> bool:
    on_sqlite = connection.vendor == "sqlite"
    if on_sqlite and not Path(connection.settings_dict["NAME"]).exists():
        return True
    return not any(app == "inspections" for app, _name in schema.applied_migrations())


def _write(writer: Writer) -> Contents | None:
    """None if a file was removed that the snapshot may name.

    A file is written before the row that names it, so listing after the snapshot finds them all.
    """
    removable = files.other_files()
    with _snapshot():
        migrations = schema.applied_migrations()
        removable |= files.other_files()
        if not schema.are_known(migrations):
            raise Invalid("A newer quaketag has upgraded this database. Back up with that one.")
        models = schema.kept_models(migrations)
        described = _new_manifest(migrations, models)
        writer.add_packed(manifest.NAME, described.model_dump_json().encode())
        if not all(files.add_file(writer, path) for path in sorted(removable)):
            return None
        for label, model in models.items():
            for number, part in enumerate(rows.parts_of(model), 1):
                writer.add_packed(f"tables/{label}/{number:06}.jsonl.gz", part)
        missing = files.count_missing(models)
    photos = sum(files.add_file(writer, path) for path in files.photo_files())
    writer.seal()
    return Contents.of(described, files=len(removable) + photos, missing_files=missing)


def _new_manifest(migrations: schema.Migrations, models: schema.Models) -> Manifest:
    return Manifest(
        format_version=manifest.FORMAT_VERSION,
        release=__version__,
        created_at=timezone.now(),
        migrations=sorted(migrations),
        tables={
            label: Table(
                fields=rows.field_names(model),
                rows=model._base_manager.count(),
                last_id=rows.last_id(model),
            )
            for label, model in models.items()
        },
    )


@contextmanager
def _snapshot() -> Iterator[None]:
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # `atomic` would take SQLite's one write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _check_target(target: Path) -> None:
    if target.is_relative_to(files.media_root().resolve()):
        raise Invalid(f"A backup cannot be kept in {files.media_root()}, which it copies.")
    if not target.exists():
        return
    if target.is_file():
        with target.open("rb") as file:
            if not target.stat().st_size or manifest.is_backup(file):
                return
    raise Invalid(f"{target} exists and is not a backup, so it was not replaced. Name a new file.")


def _check_worth_replacing(target: Path, contents: Contents) -> None:
    """A nightly job with the wrong environment must not destroy the last good backup."""
    if not (target.exists() and target.stat().st_size):
        return
    if not contents.campaigns:
        lack = "has no campaign"
    elif contents.missing_files and not contents.files:
        lack = f"has none of its files in {files.media_root()}"
    else:
        return
    raise Invalid(
        f"This installation {lack}, so {target} was not replaced. "
        "Check QUAKETAG_DATA_DIR and DATABASE_URL, or name a new file."
    )


@contextmanager
def _written_whole(target: Path) -> Iterator[BinaryIO]:
    """Readable by its owner only. An earlier backup stays until this one is safe on the disk."""
    handle, draft = tempfile.mkstemp(dir=target.parent, prefix=".quaketag-", suffix=".partial")
    try:
        with os.fdopen(handle, "wb") as file:
            yield file
            file.flush()
            sync_to_disk(handle)
        Path(draft).replace(target)
        disk.sync_folder(target.parent)
    finally:
        Path(draft).unlink(missing_ok=True)
