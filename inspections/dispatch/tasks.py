from inspections.dispatch.services import apply_next_batch
from inspections.models.jobs import Job


def assign(jobs: list[Job]) -> None:
    apply_next_batch(campaign=jobs[0].campaign)
