import gc
from collections.abc import Iterator
from contextlib import contextmanager

from inspections.core.services import results
from inspections.core.services.late_arrivals import queue_late_arrivals
from inspections.core.services.late_records import follow_withdrawals
from inspections.core.services.results import find_sensitivity
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.results import Result


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A batch is many small objects without cycles; searching for any costs a quarter of it."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def scoring_failed(job: Job) -> None:
    if job.inspection:
        results.note_failure(job.inspection)


def _inspections(jobs: list[Job]) -> list[Inspection]:
    inspections = Inspection.objects.filter(pk__in=[job.inspection_id for job in jobs])
    return list(inspections.order_by("pk"))


@_collector_paused()
def score(jobs: list[Job]) -> None:
    inspections = _inspections(jobs)
    follow_withdrawals(inspections)
    results.score(inspections, campaign_check=True)
    # A withdrawal that was under way may not have seen them. Scoring has waited for its lock.
    follow_withdrawals(inspections)
    queue_late_arrivals(inspections)


@_collector_paused()
def rescore(jobs: list[Job]) -> None:
    inspections = _inspections(jobs)
    results.score(inspections)
    queue_late_arrivals(inspections)


@_collector_paused()
def sensitivity(jobs: list[Job]) -> None:
    scored = Result.objects.filter(pk__in=[job.payload["result"] for job in jobs])
    find_sensitivity(list(scored.select_related("inspection").prefetch_related("policy")))
