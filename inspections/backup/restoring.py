"""Restoring: make the schema that the backup had, load it, then upgrade as any database is."""

from pathlib import Path
from typing import BinaryIO

from django.db import DataError, IntegrityError, connection, transaction

from inspections import rollups
from inspections.backup import archive, files, rows, schema
from inspections.backup.archive import Damaged, Member
from inspections.backup.manifest import COUNTED, Contents, Manifest, Newer, read_manifest
from inspections.errors import Invalid
from inspections.management.database import migration_lock, prepare_database


def restore(source: Path) -> Contents:
    if source.exists() and not source.is_file():
        raise Invalid(f"{source} is not a file.")
    with source.open("rb") as file:
        manifest = read_manifest(file)
        models = _models_of(manifest)
        # SQLite changes its schema inside a transaction only with its own checks off.
        with migration_lock(), connection.constraint_checks_disabled():
            _check_empty()
            with files.staging_folder() as staging, transaction.atomic():
                schema.make_schema(manifest.migrations)
                file_count = _load(file, manifest, models, staging)
                _finish_tables(manifest, models)
                files.move_into_place(staging)
    prepare_database()
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
    rollups.fold_all()
    return Contents.of(manifest, file_count)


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
    members = archive.members(file)
    next(members)
    file_count = 0
    for member in members:
        match member.name.split("/"):
            case ["files", _, *_]:
                files.stage(member, staging)
                file_count += 1
            case ["tables", label, _] if label in models:
                _load_rows(member, label, manifest, models)
            case _:
                raise Damaged(f"{member.name!r} is not a name that a backup may hold")
    return file_count


def _load_rows(member: Member, label: str, manifest: Manifest, models: schema.Models) -> None:
    try:
        rows.load_part(models[label], manifest.tables[label].fields, member.unpacked())
    except (ValueError, OverflowError, RecursionError, DataError, IntegrityError) as error:
        raise Damaged(f"a row of {label} cannot be stored ({_first_line(error)})") from error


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
