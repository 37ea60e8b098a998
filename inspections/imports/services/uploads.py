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
from inspections.imports.readers.options import ImportOptions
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
    # The readers load numpy, shapely and openpyxl, which most processes never need.
    from inspections.imports.readers.tables import open_table

    chosen = checked_options({} if options is None else options)
    try:
        open_table(cast(IO[bytes], file.file), ImportOptions.model_validate(chosen))
    except FileFault as fault:
        if not fault.option:
            raise
    path = disk.store(f"{FOLDER}/{uuid4().hex}", file.chunks())
    return Import.objects.create(
        campaign=campaign,
        created_by=actor,
        kind=kind,
        file_name=shown_name(file.name or ""),
        file_path=path,
        options=chosen,
    )


def open_file(source: Import) -> IO[bytes]:
    with suppress(FileNotFoundError):
        if source.file_path:
            return cast(IO[bytes], default_storage.open(source.file_path).file)
    raise NotFound(_("The file is no longer kept. Upload it again."))


def set_options(*, source: Import, options: object) -> None:
    _change_draft(source, options=checked_options(options), fault=None)


@transaction.atomic
def start(*, source: Import, actor: User) -> None:
    _change_draft(source, status=Import.Status.RUNNING, percent=0, fault=None, created_by=actor)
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
    done = Import.objects.filter(pk=import_id, status=Import.Status.DONE).exclude(file_path="")
    if path := done.values_list("file_path", flat=True).first():
        default_storage.delete(path)
        done.update(file_path="")


def stop(*, import_id: int, fault: FileFault) -> None:
    """Turn an import back into a draft, which can be corrected and started again."""
    Import.objects.filter(pk=import_id, status=Import.Status.RUNNING).update(
        status=Import.Status.DRAFT,
        fault={"code": fault.note.code, "params": fault.note.params, "option": fault.option},
    )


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
        draft.delete()
    return len(drafts)
