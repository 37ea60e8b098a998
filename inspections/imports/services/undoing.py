"""Undoes an import, a batch a transaction, so that it can go on from wherever it was stopped."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Count, F, Q
from django.utils.translation import gettext as _

from inspections.core.services.undo import record_undo
from inspections.imports.selectors import undo_of
from inspections.imports.services import first_release, reverting, reverting_districts
from inspections.imports.services.reverting_forms import drop_held_forms, withdraw_forms
from inspections.jobs.queue import enqueue
from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import Stale
from inspections.models.imports import HeldForm, Import, RegisterHead
from inspections.models.jobs import Job
from inspections.models.undos import Undo

BUILDINGS_A_BATCH = 500
FORMS_A_BATCH = 20
# Up to these sizes, an undo is finished before it is answered.
AT_ONCE_BUILDINGS = 5000
AT_ONCE_FORMS = 200


@dataclass(frozen=True)
class UndoSize:
    """What is still to be taken back, including what will be skipped."""

    buildings_added: int = 0
    buildings_changed: int = 0
    districts: int = 0
    forms: int = 0
    held_forms: int = 0
    # Forms that an earlier import brought, and that stay for this one's sake.
    forms_listed: int = 0

    @property
    def is_empty(self) -> bool:
        return self == UndoSize()


def size_of(source: Import) -> UndoSize:
    if source.report and first_release.lacks_journal(source):
        counts = source.report["counts"]
        if source.has_forms:
            return UndoSize(forms=counts["added"])
        return UndoSize(counts["added"], counts["updated"])
    buildings = source.buildings.filter(undone=False).aggregate(
        buildings_added=Count("pk", filter=Q(added=True)),
        buildings_changed=Count("pk", filter=Q(added=False, before__isnull=False)),
    )
    return UndoSize(
        **buildings,
        districts=source.districts.filter(undone=False).count(),
        forms=source.forms.filter(undone=False, added=True).count(),
        held_forms=source.held_forms.filter(status=HeldForm.Status.HELD).count(),
        forms_listed=source.forms.filter(undone=False, added=False).count()
        + source.held_again.count(),
    )


def why_not(source: Import) -> str | None:
    """What keeps an import from being undone, if anything does."""
    if source.status in Import.UNFINISHED:
        return _("Only a finished import can be undone.")
    if source.status == Import.Status.DONE and first_release.lacks_journal(source):
        return first_release.why_not(source)
    return None


def undo_import(*, source: Import, actor: User, reason: str) -> tuple[Undo, bool]:
    """Take an import back; return the undo, and whether it is new. A large one is left to a job."""
    with transaction.atomic():
        locked = Import.objects.select_for_update(no_key=True).get(pk=source.pk)
        if obstacle := why_not(locked):
            raise Stale(obstacle)
        undo, is_new = record_undo(
            Undo.Kind.IMPORT,
            source.uuid,
            campaign=source.campaign,
            actor=actor,
            reason=reason,
            details={"file": source.file_name},
        )
        if is_new:
            Import.objects.filter(pk=source.pk).update(status=Import.Status.UNDOING)
            # Also for a small one, in case this process dies.
            enqueue("undo_import", [Job(campaign=source.campaign, payload={"import": source.pk})])
    if _is_small(locked):
        carry_out(import_id=source.pk)
    source.refresh_from_db()
    return undo, is_new


def carry_out(*, import_id: int) -> None:
    """Finish an undo. Several processes may do so at once."""
    undoing = Import.objects.filter(pk=import_id, status=Import.Status.UNDOING)
    source = undoing.first()
    if source is None or (undo := undo_of(source)) is None:
        return
    while _undo_batch(import_id, undo):
        pass
    if source.kind == Import.Kind.DISTRICTS:
        reverting_districts.place_again(source)
    undoing.update(status=Import.Status.UNDONE)


def _is_small(source: Import) -> bool:
    counts = (source.report or {}).get("counts", {})
    if source.has_forms:
        size = size_of(source)
        return size.forms + size.forms_listed <= AT_ONCE_FORMS
    if counts.get("imported", 0) > AT_ONCE_BUILDINGS:
        return False
    is_districts = source.kind == Import.Kind.DISTRICTS
    rows = source.campaign.buildings if is_districts else source.buildings.filter(undone=False)
    return rows.all()[: AT_ONCE_BUILDINGS + 1].count() <= AT_ONCE_BUILDINGS


@atomic_computing_outside
def _undo_batch(import_id: int, undo: Undo) -> bool:
    """False once nothing is left."""
    source = Import.objects.select_for_update(no_key=True).get(pk=import_id)
    if first_release.lacks_journal(source):
        first_release.write_journal(source)
        return True
    if source.kind == Import.Kind.BUILDINGS:
        # A register that is being imported meanwhile then matches its rows afresh.
        RegisterHead.objects.filter(campaign=source.campaign).update(revision=F("revision") + 1)
    if forms := list(source.forms.filter(undone=False).order_by("pk")[:FORMS_A_BATCH]):
        withdraw_forms(source, forms, undo)
        return True
    is_districts = source.kind == Import.Kind.DISTRICTS
    if is_districts and source.districts.filter(undone=False).exists():
        reverting_districts.restore_outlines(source, undo)
        return True
    if entries := list(source.buildings.filter(undone=False).order_by("pk")[:BUILDINGS_A_BATCH]):
        if is_districts:
            reverting_districts.move_back(source, entries)
        else:
            reverting.revert_buildings(source, entries, undo)
        source.buildings.filter(pk__in=[entry.pk for entry in entries]).update(undone=True)
        return True
    drop_held_forms(source, undo)
    reverting_districts.remove_unused_names(source)
    return False
