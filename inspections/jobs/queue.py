"""Adding jobs, and taking them up again."""

from collections.abc import Sequence
from functools import partial

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from inspections.jobs import notify
from inspections.jobs.kinds import kinds
from inspections.lib.bulk import insert_objects
from inspections.models.jobs import Job


def enqueue(name: str, jobs: Sequence[Job]) -> None:
    """Store unsaved jobs in the caller's transaction, and notify workers once it commits."""
    if not jobs:
        return
    kind = kinds()[name]
    for job in jobs:
        job.kind, job.queue, job.priority = name, kind.queue, kind.priority
    insert_objects(jobs)
    transaction.on_commit(partial(notify.notify_workers, kind.queue))


def retry(jobs: QuerySet[Job]) -> int:
    """Give failed jobs a fresh set of attempts; the sweeper then notifies workers."""
    return jobs.filter(status=Job.Status.FAILED).update(
        status=Job.Status.QUEUED, attempts=0, due_at=timezone.now()
    )


def due_jobs(queue: str) -> QuerySet[Job]:
    """Those that wait, and those whose worker has gone silent."""
    open_jobs = Job.objects.exclude(status=Job.Status.FAILED)
    known = [name for name, kind in kinds().items() if kind.queue == queue]
    due = open_jobs.filter(queue=queue, kind__in=known, due_at__lte=timezone.now())
    return due.order_by("priority", "id")
