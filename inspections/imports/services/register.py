"""Importing a register of buildings."""

import time
from collections.abc import Iterator
from contextlib import closing, contextmanager

from django.db import connection, transaction

from inspections.campaigns.services.private_attributes import change_private
from inspections.imports.readers.former import mapping_for, recall_former_readings
from inspections.imports.readers.matching import match
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.other_columns import recalling
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.readers.planning import check_positions, stage_rows
from inspections.imports.readers.staging import Staging
from inspections.imports.readers.tables import Table
from inspections.imports.services.columns import cleared_fields, clearing_notices
from inspections.imports.services.private_columns import private_columns
from inspections.imports.services.writer import BuildingWriter
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, ImportedBuilding, RegisterHead, RegisterRow

READING_SHARE = 0.3
# How long another import must have written nothing to be taken for finished.
QUIET_S = 1.0
MAX_TRIES = 50
ANALYSED_FROM_ROWS = 2000


@contextmanager
def import_register(
    *,
    source: Import,
    table: Table,
    options: ImportOptions,
    dry_run: bool,
    progress: Progress,
) -> Iterator[Outcome]:
    campaign, mapping = source.campaign, mapping_for(source.campaign, table, options)
    cleared = cleared_fields(campaign, table, mapping, options)
    with closing(Staging()) as staging:
        given = recalling(table.rows, staging, campaign, table, mapping)
        rows = stage_rows(
            staging, table, given, mapping, options, lambda s: progress(s * READING_SHARE)
        )
        warnings = check_positions(staging, campaign, mapping, options) + clearing_notices(cleared)
        private = private_columns(campaign, table, mapping, options)
        private.check(table)
        warnings += private.notices
        recall_former_readings(staging, campaign, table, mapping)
        for _ in range(MAX_TRIES):
            revision = _revision(campaign)
            notices = table.notices + match(staging, campaign, options.numbering) + warnings
            if private.chosen and not dry_run:
                change_private(campaign=campaign, actor=source.created_by, add=private.chosen)
            outcome = Outcome(
                rows, columns=mapping.columns, headings=table.columns, notices=notices
            )
            outcome.imported, outcome.located = staging.db.execute(
                "SELECT COUNT(*), COUNT(latitude) FROM entry"
            ).fetchone()
            writer = BuildingWriter(source, cleared, dry_run=dry_run)
            if _write(staging, writer, revision, outcome, progress):
                outcome.notes = staging.notes()
                yield outcome
                return
            _wait_until_quiet(campaign)
        raise FileFault("busy")


def _write(
    staging: Staging, writer: BuildingWriter, revision: int, outcome: Outcome, progress: Progress
) -> bool:
    """False if another import has written meanwhile, so that the rows must be matched again."""
    head = RegisterHead.objects.filter(campaign=writer.campaign)
    if not writer.dry_run:
        RegisterHead.objects.get_or_create(campaign=writer.campaign)
    done, analysed = 0, 0
    for batch in staging.staged():
        writer.campaign.refresh_from_db(fields=["districts_revision"])
        # Made ready outside the transaction, which leaves SQLite free for inspections meanwhile.
        new = writer.new_buildings(batch)
        matched = [staged for staged in batch if staged.building_id]
        if writer.dry_run:
            outcome.updated += writer.update(matched)
        else:
            with transaction.atomic():
                if not head.filter(revision=revision).update(revision=revision + 1):
                    return False
                writer.insert(new)
                outcome.updated += writer.update(matched)
            revision += 1
        outcome.added += len(new)
        if not writer.dry_run and outcome.added >= max(ANALYSED_FROM_ROWS, 2 * analysed):
            _update_statistics()
            analysed = outcome.added
        done += len(batch)
        progress(READING_SHARE + (1 - READING_SHARE) * done / outcome.imported)
    return True


def _update_statistics() -> None:
    """PostgreSQL takes a new campaign for a few rows, and would read them all for each batch."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            for model in (Building, RegisterRow, ImportedBuilding):
                cursor.execute(f"ANALYZE (SKIP_LOCKED) {model._meta.db_table}")


def _revision(campaign: Campaign) -> int:
    head = RegisterHead.objects.filter(campaign=campaign)
    return head.values_list("revision", flat=True).first() or 0


def _wait_until_quiet(campaign: Campaign) -> None:
    seen = None
    while seen != (seen := _revision(campaign)):
        time.sleep(QUIET_S)
