"""Restoring: make the schema that the backup had, load it, then upgrade as any database is."""

import time
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from django.db import DataError, IntegrityError, connection, transaction
from django.db.models import Model
from django.utils import timezone

from inspections import counts
from inspections.lib.errors import Invalid
from inspections.operations.backup import archive, files, rows, schema
from inspections.operations.backup.archive import Damaged, Member
from inspections.operations.backup.manifest import COUNTED, Contents, Manifest, Newer, read_manifest
from inspections.operations.database import migration_lock, prepare_database

LEAST_REVISION_LEAP = 1000
# Keeps a revision within its column, however wrong a clock is.
REVISION_LEAPS = 10**7
# Past every cursor given out since the backup, unless a clock was three years wrong.
FEED_LEAP = 10**14


def restore(source: Path) -> Contents:
    if source.exists() and not source.is_file():
        raise Invalid(f"{source} is not a file.")
    with source.open("rb") as file:
        manifest = read_manifest(file)
        models = _models_of(manifest)
        _check_members(file, models)
        # SQLite changes its schema inside a transaction only with its own checks off.
        with migration_lock(), connection.constraint_checks_disabled():
            _check_empty()
            with files.staging_folder() as staging, transaction.atomic():
                schema.make_schema(manifest.migrations)
                file_count = _load(file, manifest, models, staging)
                _finish_tables(manifest, models)
                # Before the commit: files without rows do no harm, and a second try accepts them.
                files.move_into_place(staging)
                missing = files.count_missing(models)
    prepare_database()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
    counts.fold_all()
    return Contents.of(manifest, files=file_count, missing_files=missing)


def _models_of(manifest: Manifest) -> schema.Models:
    if not schema.are_known(manifest.migrations):
        raise Newer(manifest.release)
    # Which of them to keep was for the release that made the backup to say.
    possible = schema.all_models(manifest.migrations)
    models = {label: model for label, model in possible.items() if label in manifest.tables}
    expected = {label: sorted(rows.field_names(model)) for label, model in models.items()}
    listed = {label: sorted(table.fields) for label, table in manifest.tables.items()}
    if listed != expected or not listed.keys() >= set(COUNTED.values()):
        raise Damaged("its tables are not those of its release")
    return models


def _check_members(file: BinaryIO, models: schema.Models) -> None:
    """Refuse a wrong name or a link before the long work of making the schema."""
    for member in islice(archive.members(file), 1, None):
        _table_of(member, models)


def _table_of(member: Member, models: schema.Models) -> str | None:
    """The label of the table that a member is part of, or None for a file."""
    match member.name.split("/"):
        case ["files", _, *_] if files.is_safe(member.name.removeprefix(files.PREFIX)):
            return None
        case ["tables", label, _] if label in models:
            return label
    raise Damaged(f"{member.name!r} is not a name that a backup may hold")


def _check_empty() -> None:
    migrations = schema.applied_migrations()
    if not schema.are_known(migrations) or any(
        model._base_manager.exists() for model in schema.kept_models(migrations).values()
    ):
        raise Invalid(
            "This installation is not empty, so nothing was restored. "
            "Name a new folder in QUAKETAG_DATA_DIR, or a new database in DATABASE_URL."
        )


def _load(file: BinaryIO, manifest: Manifest, models: schema.Models, staging: Path) -> int:
    """Gives the number of files."""
    if connection.vendor == "postgresql":
        # A migration in this transaction may have made some immediate.
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL DEFERRED")
    members = archive.members(file)
    next(members)
    file_count, changes = 0, _changes_for_clients(manifest)
    for member in members:
        if label := _table_of(member, models):
            fields = manifest.tables[label].fields
            _load_rows(member, models[label], fields, changes.get(label, {}))
        else:
            files.stage(member, staging)
            file_count += 1
    return file_count


def _changes_for_clients(manifest: Manifest) -> dict[str, rows.Changes]:
    """Clients may have seen later states than the backup's, and must not take these for those.

    A tablet that held revision 5 would never look at a different revision 5, nor send again what
    the server had lost. So revisions leap, by more each second that the backup ages.
    """
    age_s = int(abs(timezone.now() - manifest.created_at).total_seconds())
    leap = LEAST_REVISION_LEAP + age_s % REVISION_LEAPS
    return {
        "inspections.building": {
            "revision": lambda revision: revision + leap,
            # Each takes a new place in the change feed, so every old cursor is sent it again.
            "feed_position": lambda _position: None,
        },
        "inspections.feedhead": {
            "position": lambda position: max(position, time.time_ns() // 1000) + FEED_LEAP
        },
        # Its receiver has heard of later tags, so it stays silent until a coordinator resumes it.
        "inspections.webhook": {"last_entry_id": lambda _id: None},
    }


def _load_rows(
    member: Member, model: type[Model], fields: list[str], changes: rows.Changes
) -> None:
    try:
        rows.load_part(model, fields, member.unpacked(), changes)
    except (ValueError, OverflowError, RecursionError, DataError, IntegrityError) as error:
        raise Damaged(
            f"a row of {member.name!r} cannot be stored ({_first_line(error)})"
        ) from error


def _finish_tables(manifest: Manifest, models: schema.Models) -> None:
    """Rows name each other in circles, so references are checked only once all are in."""
    try:
        connection.check_constraints()
        for label, model in models.items():
            if model._base_manager.count() != manifest.tables[label].rows:
                raise Damaged(f"{label} does not have the number of rows that it lists")
            rows.continue_ids(model, manifest.tables[label].last_id)
    except (DataError, IntegrityError) as error:
        raise Damaged(f"its rows do not fit together ({_first_line(error)})") from error


def _first_line(error: Exception) -> str:
    return str(error).partition("\n")[0][:200]
