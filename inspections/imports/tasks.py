from inspections.imports.readers.messages import FileFault
from inspections.imports.services import uploads
from inspections.jobs.kinds import BULK, chore, job_kind
from inspections.models.jobs import Job


def _failed(job: Job) -> None:
    uploads.stop(import_id=job.payload["import"], fault=FileFault("failed"))


@job_kind("import", queue=BULK, priority=2, on_failure=_failed)
def run_import(jobs: list[Job]) -> None:
    uploads.run(import_id=jobs[0].payload["import"])


@chore(every_s=3600)
def discard_old_drafts() -> None:
    uploads.discard_old_drafts()
