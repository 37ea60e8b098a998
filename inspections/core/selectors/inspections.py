"""Reads inspections with their results and aftershock checks."""

from collections import defaultdict
from collections.abc import Collection
from typing import Literal
from uuid import UUID

from django.db.models import Count, Exists, Max, OuterRef, Prefetch, QuerySet
from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound
from inspections.models.campaigns import Campaign
from inspections.models.checks import AftershockCheck
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.results import Result
from inspections.models.undos import Undo

Status = Literal["pending", "scored", "failed"]


def current_results(inspection_ids: Collection[int]) -> dict[int, Result]:
    newest = Result.objects.filter(inspection__in=inspection_ids).values("inspection")
    results = Result.objects.filter(pk__in=newest.annotate(last=Max("pk")).values("last"))
    return {result.inspection_id: result for result in results}


def withdrawals(campaign_id: int) -> QuerySet[Undo]:
    """An inspection has two where a reviewer confirmed the first."""
    return Undo.objects.filter(campaign=campaign_id, kind=Undo.Kind.INSPECTION)


def has_undo(kind: Undo.Kind, campaign: str = "campaign") -> Exists:
    """Whether a query's act is taken back. `campaign` is the path to the act's campaign."""
    undos = Undo.objects.filter(campaign=OuterRef(campaign), kind=kind)
    return Exists(undos.filter(target=OuterRef("uuid")))


def with_outcome(inspections: QuerySet[Inspection]) -> QuerySet[Inspection]:
    """Prefetch what `status_of` and `result_of` need, and say whether each is `withdrawn`."""
    marked = inspections.annotate(withdrawn=has_undo(Undo.Kind.INSPECTION))
    return marked.select_related("building", "inspector").prefetch_related(
        # Jobs first: one that ends in between has left its result by then.
        "jobs",
        Prefetch("results", Result.objects.order_by("pk")),
    )


def result_of(inspection: Inspection) -> Result | None:
    return max(inspection.results.all(), key=lambda result: result.pk, default=None)


def is_withdrawn(inspection: Inspection) -> bool:
    """Of an inspection that was read `with_outcome`."""
    return bool(vars(inspection)["withdrawn"])


def status_of(inspection: Inspection) -> Status:
    if result_of(inspection):
        return "scored"
    failed = any(job.status == Job.Status.FAILED for job in inspection.jobs.all())
    return "failed" if failed else "pending"


def having_status(inspections: QuerySet[Inspection], status: str) -> QuerySet[Inspection]:
    scored = Exists(Result.objects.filter(inspection=OuterRef("pk")))
    if status == "scored":
        return inspections.filter(scored)
    jobs = Job.objects.filter(kind="score")
    failed = Job.Status.FAILED
    jobs = jobs.filter(status=failed) if status == "failed" else jobs.exclude(status=failed)
    return inspections.filter(~scored, pk__in=jobs.values("inspection"))


def inspection_by_id(campaign: Campaign, uuid: UUID) -> Inspection:
    inspection = with_outcome(campaign.inspections.filter(uuid=uuid)).first()
    if inspection is None:
        raise NotFound(_("This campaign has no inspection with that id."))
    return inspection


def checks_of(inspection_ids: Collection[int]) -> dict[int, list[AftershockCheck]]:
    """Each inspection's checks, oldest first, in one query."""
    found = defaultdict(list)
    checks = AftershockCheck.objects.filter(inspection__in=inspection_ids).defer("plot")
    for check in checks.order_by("pk"):
        found[check.inspection_id].append(check)
    return found


def failed_checks(campaign_id: int) -> QuerySet[AftershockCheck]:
    """The failed checks, except those that a later check replaced or that are withdrawn."""
    withdrawn = withdrawals(campaign_id).filter(target=OuterRef("inspection__uuid"))
    later = AftershockCheck.objects.filter(inspection=OuterRef("inspection"), pk__gt=OuterRef("pk"))
    return AftershockCheck.objects.filter(
        ~Exists(later),
        ~Exists(withdrawn),
        campaign=campaign_id,
        status=AftershockCheck.Status.FAILED,
    ).order_by("pk")


def check_counts(campaign: Campaign) -> dict[str, int]:
    counts = dict(campaign.checks.values_list("status").annotate(Count("pk")))
    counts["failed"] = failed_checks(campaign.pk).count()
    return {status: counts.get(status, 0) for status in AftershockCheck.Status.values}
