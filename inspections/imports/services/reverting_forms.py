"""Withdraws the paper forms of an import that is undone."""

from collections.abc import Sequence

from inspections.core.selectors.history import family_ids
from inspections.core.selectors.inspections import withdrawals
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.results import score
from inspections.core.services.withdrawal import withdraw
from inspections.imports.services import journal
from inspections.models.imports import HeldAgain, HeldForm, Import, ImportedBuilding, ImportedForm
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.undos import Skipped, Undo


def withdraw_forms(source: Import, forms: Sequence[ImportedForm], undo: Undo) -> None:
    """Call inside a transaction.

    One that another import lists, or that a person has corrected, moved or withdrawn, is left.
    """
    rows = ImportedForm.objects.filter(pk__in=[form.pk for form in forms])
    building_ids = set(rows.values_list("inspection__building", flat=True))
    lock_buildings(building_ids)
    # Read under the lock, since another undo may just have handed one over.
    own = rows.filter(added=True)
    inspections = list(Inspection.objects.filter(imported__in=own).order_by("pk"))
    rows.update(undone=True)
    # Whether a building can go depends on its tag, so that must be known.
    owed = Job.objects.filter(inspection__in=inspections, kind="score")
    waiting = set(owed.exclude(status=Job.Status.FAILED).values_list("inspection", flat=True))
    if unscored := [each for each in inspections if each.pk in waiting]:
        score(unscored)
    entries = ImportedBuilding.objects.filter(building__in=building_ids, source=source)
    entries = entries.select_related("building")
    intact = [each.pk for each in entries.all() if each.left_key == _key_now(each)]

    withdrawn = withdrawals(source.campaign_id)
    standing = Inspection.objects.exclude(uuid__in=withdrawn.values("target"))
    # A file may hold a form and its correction.
    standing = standing.exclude(imported__source=source)
    kept = []
    for inspection in inspections:
        building = inspection.building
        is_corrected = standing.filter(
            building__in=family_ids(building.merged_into or building), supersedes=inspection.uuid
        ).exists()
        if is_corrected or inspection.copies.exists():
            kept.append(inspection)
            undo.skipped.create(building=building, name=str(building), why=Skipped.Why.CHANGED)
        elif withdrawn.filter(target=inspection.uuid).exists():
            kept.append(inspection)
        elif heir := inspection.imported.filter(undone=False).order_by("pk").first():
            heir.added = True
            heir.save(update_fields=["added"])
            kept.append(inspection)
            undo.skipped.get_or_create(
                building=building, why=Skipped.Why.LISTED, defaults={"name": str(building)}
            )
        else:
            withdraw(
                inspection=inspection,
                actor=undo.actor,
                reason=undo.reason,
                only_this_record=True,
                with_its_import=True,
            )
    rows.filter(inspection__in=kept).update(kept=True)

    # A withdrawal empties the details that the form gave, which is nobody's later work.
    emptied = list(entries.filter(pk__in=intact))
    for entry in emptied:
        entry.left_key = _key_now(entry)
    journal.save(emptied)


def drop_held_forms(source: Import, undo: Undo) -> None:
    """One that a later import lists too is from now on held for that one."""
    source.held_again.all().delete()
    waiting = source.held_forms.exclude(status=HeldForm.Status.GIVEN)
    listings = HeldAgain.objects.filter(form__in=waiting).select_related("form").order_by("-pk")
    for heir in {each.form_id: each for each in listings}.values():
        waiting.filter(pk=heir.form_id).update(source=heir.source_id, row=heir.row)
        undo.skipped.create(name=str(heir.form)[:500], why=Skipped.Why.LISTED)
        heir.delete()
    waiting.update(status=HeldForm.Status.UNDONE)


def _key_now(entry: ImportedBuilding) -> int:
    return journal.details_key(entry.building)
