"""Withdraws or moves a record that arrives after the rest of its visit has gone."""

from collections.abc import Sequence
from uuid import UUID

from django.db import transaction

from inspections.core.corrections import Corrections
from inspections.core.selectors.history import histories
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.withdrawal import withdraw_with
from inspections.models.inspections import Inspection
from inspections.models.undos import Undo


def follow_withdrawals(arrived: Sequence[Inspection]) -> None:
    """In one query, unless a building of theirs has had a withdrawal."""
    campaigns = {each.campaign_id for each in arrived}
    undos = Undo.objects.filter(kind=Undo.Kind.INSPECTION).values_list("target", flat=True)
    here = undos.filter(building__in={each.building_id for each in arrived})
    # What it corrects may be on a record that was merged with its own.
    corrected = {each.supersedes for each in arrived if each.supersedes}
    targets = list(here.union(undos.filter(campaign__in=campaigns, target__in=corrected)))
    withdrawn = Inspection.objects.filter(campaign__in=campaigns, uuid__in=targets)
    links = {
        (id, date)
        for *ids, date in withdrawn.values_list("uuid", "supersedes", "inspected_at")
        for id in ids
        if id
    }
    for building_id in {
        each.building_id
        for each in arrived
        if links & {(each.uuid, each.inspected_at), (each.supersedes, each.inspected_at)}
    }:
        finish_withdrawals(building_id)


@transaction.atomic
def finish_withdrawals(building_id: int) -> None:
    """Take what is left of each visit that was withdrawn whole, but for what restores it."""
    [locked] = lock_buildings([building_id])
    history = histories([locked])[locked.pk]
    first = {undo.target: undo for undo in reversed(history.undos)}
    whole = {id: undo for id, undo in first.items() if undo.takes_whole_visit}
    reports = {report.uuid: report for report in history.record.reports}
    for ids in Corrections(reports.values()).visits:
        undos = [whole[id] for id in ids if id in whole]
        if not undos or all(id in first for id in ids):
            continue
        rows = Inspection.objects.in_bulk([reports[id].id for id in ids])
        visit = [rows[reports[id].id] for id in ids]
        restored: set[UUID | None] = set()
        for each in visit:
            if each.uuid not in whole and (
                each.document.get("restores") or each.supersedes in restored
            ):
                restored.add(each.uuid)
        if late := [each for each in visit if each.uuid not in first and each.uuid not in restored]:
            last = max(undos, key=lambda undo: undo.created_at)
            if moved_to := withdraw_with(last, late, visit, history):
                # It may have been withdrawn from there too.
                finish_withdrawals(moved_to)
            # The history has changed.
            finish_withdrawals(building_id)
            return
