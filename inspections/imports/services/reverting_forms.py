"""Withdraws the paper forms of an import that is undone."""

from collections.abc import Sequence

from inspections.core.selectors.inspections import withdrawals
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.results import score
from inspections.core.services.withdrawal import withdraw
from inspections.imports.services import journal
from inspections.models.imports import Import, ImportedBuilding, ImportedForm
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.undos import Skipped, Undo


def withdraw_forms(source: Import, forms: Sequence[ImportedForm], undo: Undo) -> None:
    """One that a person has corrected, moved or withdrawn is left. Call inside a transaction."""
    inspections = list(Inspection.objects.filter(imported__in=forms).order_by("pk"))
    building_ids = {inspection.building_id for inspection in inspections}
    lock_buildings(building_ids)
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
    kept = []
    for inspection in inspections:
        building = inspection.building
        is_corrected = standing.filter(building=building, supersedes=inspection.uuid).exists()
        if is_corrected or inspection.copies.exists():
            kept.append(inspection)
            undo.skipped.create(building=building, name=str(building), why=Skipped.Why.CHANGED)
        elif withdrawn.filter(target=inspection.uuid).exists():
            kept.append(inspection)
        else:
            withdraw(
                inspection=inspection, actor=undo.actor, reason=undo.reason, with_its_import=True
            )
    ImportedForm.objects.filter(inspection__in=inspections).update(undone=True)
    ImportedForm.objects.filter(inspection__in=kept).update(kept=True)

    # A withdrawal empties the details that the form gave, which is nobody's later work.
    emptied = list(entries.filter(pk__in=intact))
    for entry in emptied:
        entry.left_key = _key_now(entry)
    journal.save(emptied)


def _key_now(entry: ImportedBuilding) -> int:
    return journal.details_key(entry.building)
