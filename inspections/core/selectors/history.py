from collections.abc import Collection, Iterable, Sequence
from typing import cast
from uuid import UUID

from django.db.models import Exists, Max, OuterRef, Q
from django.utils.translation import gettext as _

from inspections.core.abridging import Abridged, relinked
from inspections.core.history import History, Life, Outcome, Report
from inspections.core.selectors.life import stages_of
from inspections.core.taken_back import KINDS, what_counts
from inspections.lib.errors import NotFound
from inspections.models.abridgements import Abridgement
from inspections.models.buildings import Building
from inspections.models.decisions import Decision, Posting
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.results import Result
from inspections.models.undos import Undo


def family_ids(building: Building) -> list[int]:
    """The building, and those that were merged into it: one history."""
    return [building.pk, *building.merged.values_list("pk", flat=True)]


def decision_by_id(building: Building, uuid: UUID) -> Decision:
    decision = Decision.objects.filter(building__in=family_ids(building), uuid=uuid).first()
    if decision is None:
        raise NotFound(_("This building has no decision with that id."))
    return decision


def posting_by_id(building: Building, uuid: UUID) -> Posting:
    posting = Posting.objects.filter(building__in=family_ids(building), uuid=uuid).first()
    if posting is None:
        raise NotFound(_("This building has no posting with that id."))
    return posting


def histories(buildings: Sequence[Building]) -> dict[int, History]:
    """What counts of each live building's history, in a fixed number of queries."""
    return {pk: what_counts(record) for pk, record in _records(buildings).items()}


def first_histories(buildings: Sequence[Building]) -> dict[int, History]:
    """As `histories`, in two queries, where nothing but inspections has happened to them."""
    owner = {building.pk: History() for building in buildings}
    _add_reports(owner, None)
    return {pk: what_counts(record) for pk, record in owner.items()}


def abridged_histories(
    buildings: Sequence[Building], *, also: Collection[int]
) -> dict[int, tuple[History, Abridged]]:
    """Of those that have been abridged, with the inspections that were kept and these `also`."""
    rows = Abridgement.objects.filter(building__in=buildings).values_list("building", "data")
    abridged = {pk: Abridged(**data) for pk, data in rows}
    only = {pk for each in abridged.values() for pk in each.kept}.union(also)
    records = _records([each for each in buildings if each.pk in abridged], only)
    return {
        pk: (what_counts(relinked(record, abridged[pk])), abridged[pk])
        for pk, record in records.items()
    }


def _records(buildings: Sequence[Building], only: set[int] | None = None) -> dict[int, History]:
    by_id = {building.pk: History() for building in buildings}
    owner = dict(by_id)
    records = Building.objects.filter(Q(pk__in=by_id) | Q(merged_into__in=by_id))
    undos, with_undos = Undo.objects.filter(kind__in=KINDS), []
    for has_undos, pk, survivor, *life in records.values_list(
        Exists(undos.filter(building=OuterRef("pk"))),
        *("pk", "merged_into", "stage", "retired_at", "retirement_asked_at", "door_in_doubt_since"),
    ):
        if has_undos:
            with_undos.append(pk)
        if survivor in by_id:
            owner[pk] = by_id[survivor]
        else:
            by_id[pk].life = Life(*life)

    reports = _add_reports(owner, only)
    if unscored := [report.id for report in reports.values() if not report.outcomes]:
        failed = Job.objects.filter(inspection__in=unscored, status=Job.Status.FAILED)
        for inspection_id in failed.values_list("inspection", flat=True):
            reports[inspection_id].failed = True
    for inspection_id in _left_under_an_old_policy(reports.keys() - set(unscored)):
        reports[inspection_id].failed = True

    for decision in Decision.objects.filter(building__in=owner).order_by("pk"):
        owner[decision.building_id].decisions.append(decision)
    for posting in Posting.objects.filter(building__in=owner).order_by("pk"):
        owner[posting.building_id].postings.append(posting)
    for undo in undos.filter(building__in=with_undos).order_by("pk"):
        owner[cast(int, undo.building_id)].undos.append(undo)
    for staged in stages_of([pk for pk, history in owner.items() if history.decisions]):
        owner[staged.building_id].life.stages.append(staged)
    return by_id


def _add_reports(owner: dict[int, History], only: set[int] | None) -> dict[int, Report]:
    reports: dict[int, Report] = {}
    # Not by both, or the database may go through all of a building's inspections.
    chosen = Q(building__in=owner) if only is None else Q(pk__in=only)
    inspections = Inspection.objects.filter(chosen).order_by("pk")
    for visit in inspections.values_list(
        *("building", "pk", "uuid", "received_at", "inspected_at", "supersedes", "posted_tag"),
        *("inspector", "moved_from", "was_overruled", "building_id"),
    ):
        if visit[0] in owner:
            reports[visit[1]] = Report(*visit[1:])
            owner[visit[0]].reports.append(reports[visit[1]])

    results = Result.objects.filter(inspection__in=reports).order_by("pk")
    for row in results.values_list(
        *("inspection", "pk", "tag", "r_index", "p25", "no_access", "fragile"),
        *("settled_by", "settled_earlier_by", "created_at"),
    ):
        reports[row[0]].outcomes.append(Outcome(*row[1:]))
    return reports


def _left_under_an_old_policy(inspection_ids: Collection[int]) -> Iterable[int]:
    failed = Job.objects.filter(
        inspection__in=inspection_ids, kind__in=["score", "rescore"], status=Job.Status.FAILED
    )
    policies = failed.annotate(
        used=Max("inspection__results__policy"), newest=Max("campaign__policies")
    )
    return [job.inspection_id for job in policies if job.inspection_id and job.used < job.newest]
