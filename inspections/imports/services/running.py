"""Runs an import of any kind, and keeps its report."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from itertools import islice
from typing import IO

from django.db import transaction

from inspections.core.services.events import record_event
from inspections.imports.readers.messages import note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.readers.tables import open_table
from inspections.imports.services.districts import import_districts
from inspections.imports.services.journal import REPORT_VERSION
from inspections.imports.services.paper_forms import import_forms
from inspections.imports.services.register import import_register
from inspections.lib.bulk import insert_rows
from inspections.models.imports import Import, ImportNote

NOTES_A_BATCH = 2000


@contextmanager
def importing(
    *, source: Import, file: IO[bytes], dry_run: bool = False, progress: Progress
) -> Iterator[Outcome]:
    """Imports on entry. `source` is saved first, if it is new and this is no `dry_run`."""
    if source.pk is None and not dry_run:
        source.save()
    options = ImportOptions.model_validate(source.options)
    table = open_table(file, options)
    if source.kind == Import.Kind.DISTRICTS:
        outcome = import_districts(
            source=source, table=table, options=options, dry_run=dry_run, progress=progress
        )
        yield outcome if dry_run else _with_earlier_runs(source, outcome)
        return
    run = import_forms if source.has_forms else import_register
    with run(
        source=source, table=table, options=options, dry_run=dry_run, progress=progress
    ) as outcome:
        yield outcome if dry_run else _with_earlier_runs(source, outcome)


def _with_earlier_runs(source: Import, outcome: Outcome) -> Outcome:
    """What a killed run stored looks unchanged to the next, so the journal has the true counts."""
    notices = {}
    if source.has_forms:
        added, updated = source.forms.filter(added=True).count(), 0
        notices["new_buildings"] = source.buildings.filter(added=True).count()
    elif source.kind == Import.Kind.DISTRICTS:
        drawn = source.districts.filter(removed=False)
        added, updated = (drawn.filter(added=is_new).count() for is_new in (True, False))
        notices["placed"] = source.buildings.count()
    else:
        added = source.buildings.filter(added=True).count()
        updated = source.buildings.filter(added=False, before__isnull=False).count()
    # The file may have been replaced by a shorter one between the runs.
    if outcome.added + outcome.updated < added + updated:
        outcome.added = min(added, outcome.imported)
        outcome.updated = min(updated, outcome.imported - outcome.added)
    for code, count in notices.items():
        if count > sum(each.params["count"] for each in outcome.notices if each.code == code):
            others = [each for each in outcome.notices if each.code != code]
            outcome.notices = [*others, note(code, count=count)]
    return outcome


def record_outcome(*, source: Import, outcome: Outcome) -> None:
    """Store an import's outcome. If two workers have run it, the first to finish reports."""
    with transaction.atomic():
        if not _unfinished(source):
            return
        source.notes.all().delete()
    notes, warnings = iter(outcome.notes), 0
    while batch := list(islice(notes, NOTES_A_BATCH)):
        warnings += sum(not item.rejected for item in batch)
        rows = [(source.pk, row, bad, n.code, json.dumps(n.params)) for row, bad, n in batch]
        with transaction.atomic():
            if not _unfinished(source):
                return
            insert_rows(ImportNote, ("source", "row", "rejected", "code", "params"), rows)
    counts = outcome.counts | {"rejected": outcome.rows - outcome.imported, "warnings": warnings}
    counts |= {"held": outcome.held} if outcome.held else {}
    with transaction.atomic():
        if not _unfinished(source):
            return
        source.status, source.percent, source.fault = Import.Status.DONE, 100, None
        source.report = {
            "version": REPORT_VERSION,
            "counts": counts,
            "columns": outcome.columns,
            "headings": outcome.headings,
            "notices": [asdict(notice) for notice in outcome.notices],
        }
        source.save(update_fields=["status", "percent", "fault", "report"])
        record_event(
            f"{source.kind}.imported",
            campaign=source.campaign,
            actor=source.created_by,
            after={"file": source.file_name, **counts},
        )


def _unfinished(source: Import) -> bool:
    rows = Import.objects.filter(pk=source.pk, status__in=Import.UNFINISHED)
    return bool(rows.select_for_update().values_list("pk"))
