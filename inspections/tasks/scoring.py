from inspections.jobs.kinds import BULK, TAGS, job_kind
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.results import Result
from inspections.services import results
from inspections.services.sensitivity import find_sensitivity


def _scoring_failed(job: Job) -> None:
    if job.inspection:
        results.note_failure(job.inspection)


@job_kind("score", queue=TAGS, batch_size=200, on_failure=_scoring_failed)
@job_kind("rescore", queue=BULK, priority=5, batch_size=200)
def score(jobs: list[Job]) -> None:
    inspections = Inspection.objects.filter(pk__in=[job.inspection_id for job in jobs])
    results.score(list(inspections.order_by("pk")))


@job_kind("sensitivity", queue=BULK, priority=10, batch_size=50)
def sensitivity(jobs: list[Job]) -> None:
    scored = Result.objects.filter(pk__in=[job.payload["result"] for job in jobs])
    find_sensitivity(list(scored.select_related("inspection").prefetch_related("policy")))
