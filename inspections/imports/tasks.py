from inspections.imports.readers.messages import FileFault
from inspections.imports.services import undoing, uploads
from inspections.models.jobs import Job


def failed(job: Job) -> None:
    uploads.stop(import_id=job.payload["import"], fault=FileFault("failed"))


def run_import(jobs: list[Job]) -> None:
    uploads.run(import_id=jobs[0].payload["import"])


def undo_import(jobs: list[Job]) -> None:
    undoing.carry_out(import_id=jobs[0].payload["import"])
