from inspections.dispatch.services import apply_next_batch
from inspections.jobs.kinds import BULK, job_kind
from inspections.models.jobs import Job


@job_kind("assign", queue=BULK, priority=-1)
def assign(jobs: list[Job]) -> None:
    apply_next_batch(campaign=jobs[0].campaign)
