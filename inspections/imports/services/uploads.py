"""An uploaded file's way: kept as a draft, corrected, then run on the worker."""

from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import PurePosixPath
from typing import IO, Any, cast
from uuid import uuid4

from django.contrib.auth.models import User
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.documents import validated
from inspections.imports.readers.cells import clean
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.options import READING, ImportOptions
from inspections.imports.services import journal
from inspections.imports.services.columns import choices_of, remembered
from inspections.jobs.queue import enqueue
from inspections.lib import disk
from inspections.lib.errors import NotFound, Stale
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import
from inspections.models.jobs import Job

FOLDER = "imports"
DRAFTS_KEPT_FOR = timedelta(days=7)


def shown_name(name: str) -> str:
    return str(clean(PurePosixPath(name).name))[-200:] or "file"


def checked_options(options: object) -> dict[str, Any]:
    return validated(ImportOptions, options).model_dump(exclude_defaults=True)


def upload(
    *, campaign: Campaign, actor: User, kind: str, file: UploadedFile, options: object = None
) -> Import:
    """Store a file as a draft import. One that no option could make readable is refused."""
    chosen = checked_options({} if options is None else options)
    chosen = _with_remembered(campaign, kind, cast(IO[bytes], file.file), chosen)
    path = disk.store(f"{FOLDER}/{uuid4().hex}", file.chunks())
    return Import.objects.create(
        campaign=campaign,
        created_by=actor,
        kind=kind,
        file_name=shown_name(file.name or ""),
        file_path=path,
        options=chosen,
    )


def _with_remembered(
    campaign: Campaign, kind: str, file: IO[bytes], chosen: dict[str, Any]
) -> dict[str, Any]:
    """Add the columns that were chosen for a like file, if none are chosen for this one."""
    # The readers load numpy, shapely and openpyxl, which most processes never need.
    from inspections.imports.readers.tables import open_table

    try:
        table = open_table(file, ImportOptions.model_validate(chosen))
    except FileFault as fault:
        if not fault.option:
            raise
        return chosen
    table.close()
    earlier = remembered(campaign, kind, table.columns)
    return choices_of(earlier) | chosen if earlier else chosen


def open_file(source: Import) -> IO[bytes]:
    with suppress(FileNotFoundError):
        if source.file_path:
            return cast(IO[bytes], default_storage.open(source.file_path).file)
    raise NotFound(_("The file is no longer kept. Upload it again."))


def set_options(*, source: Import, options: object) -> None:
    chosen = checked_options(options)
    if source.file_path and any(chosen.get(name) != source.options.get(name) for name in READING):
        with suppress(FileFault), open_file(source) as file:
            chosen = _with_remembered(source.campaign, source.kind, file, chosen)
    _change_draft(source, options=chosen, fault=None)


def read_as_forms(*, source: Import) -> None:
    """Correct a draft that was uploaded as a register."""
    reading = {name: value for name, value in source.options.items() if name in READING}
    _change_draft(source, kind=Import.Kind.FORMS, options=reading, fault=None)


@transaction.atomic
def start(*, source: Import, actor: User) -> None:
    running = {"status": Import.Status.RUNNING, "started_at": source.started_at or timezone.now()}
    _change_draft(source, **running, percent=0, fault=None, created_by=actor)
    enqueue("import", [Job(campaign=source.campaign, payload={"import": source.pk})])


def discard(*, source: Import) -> None:
    if not _delete(Import.objects.filter(pk=source.pk)):
        raise Stale(_("This import has already been started."))


def discard_old_drafts() -> None:
    _delete(Import.objects.filter(created_at__lt=timezone.now() - DRAFTS_KEPT_FOR))


def run(*, import_id: int) -> None:
    from inspections.imports.services.running import importing, record_outcome

    running = Import.objects.filter(pk=import_id, status=Import.Status.RUNNING)
    if source := running.first():

        def progress(share: float) -> None:
            if (percent := min(99, int(100 * share))) != source.percent:
                source.percent = percent
                running.update(percent=percent)

        try:
            with (
                open_file(source) as file,
                importing(source=source, file=file, progress=progress) as outcome,
            ):
                record_outcome(source=source, outcome=outcome)
        except FileFault as fault:
            stop(import_id=import_id, fault=fault)
    done = Import.objects.filter(pk=import_id).exclude(status__in=Import.UNFINISHED)
    if path := done.values_list("file_path", flat=True).first():
        default_storage.delete(path)
        done.update(file_path="")


def stop(*, import_id: int, fault: FileFault) -> None:
    """Turn an import back into a draft, which can be corrected and started again."""
    Import.objects.filter(pk=import_id, status=Import.Status.RUNNING).update(
        status=Import.Status.DRAFT,
        fault={"code": fault.note.code, "params": fault.note.params, "option": fault.option},
    )


def abandon(*, source: Import) -> None:
    """End an import that will not be finished. If it stored anything, it stays, to be undone."""
    unfinished = Import.objects.filter(pk=source.pk, status__in=Import.UNFINISHED)
    if journal.has_entries(source):
        unfinished.update(status=Import.Status.STOPPED, file_path="")
    else:
        unfinished.delete()


def _change_draft(source: Import, **fields: Any) -> None:
    if not Import.objects.filter(pk=source.pk, status=Import.Status.DRAFT).update(**fields):
        raise Stale(_("This import has already been started."))
    source.refresh_from_db()


@transaction.atomic
def _delete(imports: QuerySet[Import]) -> int:
    drafts = list(imports.filter(status=Import.Status.DRAFT).select_for_update())
    for draft in drafts:
        if draft.file_path:
            transaction.on_commit(partial(default_storage.delete, draft.file_path))
        abandon(source=draft)
    return len(drafts)
