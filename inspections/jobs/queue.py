"""Adding jobs, and taking them up again."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import partial

from django.db import transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from inspections.jobs import clock, costs, notify
from inspections.jobs.kinds import FIRST, kinds
from inspections.lib.bulk import insert_objects
from inspections.models.jobs import Job

# A running job renews its lease, so this is how long a dead worker's job waits.
LEASE = timedelta(seconds=20)


def enqueue(name: str, jobs: Sequence[Job]) -> None:
    """Store unsaved jobs in the caller's transaction, and notify workers once it commits."""
    if not jobs:
        return
    kind, now = kinds()[name], timezone.now()
    unknown = {job.inspection_id for job in jobs if job.inspection_id and not job.cost_ms}
    stored_ms = costs.costs_of_stored(unknown) if unknown else {}
    for job in jobs:
        job.cost_ms = job.cost_ms or stored_ms.get(job.inspection_id or 0, 1)
        job.kind, job.queue, job.priority, job.timed_at = name, kind.queue, kind.priority, now
        if kind.queue_if_large and job.cost_ms > costs.LARGE_MS:
            job.queue, job.priority = kind.queue_if_large, FIRST
    insert_objects(jobs)
    for queue in {job.queue for job in jobs}:
        transaction.on_commit(partial(notify.notify_workers, queue))


def due_in(wait: timedelta) -> dict[str, datetime]:
    """The fields to update, so that a job waits this long whatever is done to the clock."""
    now = timezone.now()
    return {"timed_at": now, "due_at": now + wait}


def retry(jobs: QuerySet[Job]) -> int:
    """Give failed jobs a fresh set of attempts; the sweeper then notifies workers."""
    return jobs.filter(status=Job.Status.FAILED).update(
        status=Job.Status.QUEUED, attempts=0, **due_in(timedelta())
    )


def due_jobs(queue: str) -> QuerySet[Job]:
    """Those that wait, and those whose worker has gone silent."""
    now, statuses = timezone.now(), [Job.Status.QUEUED]
    # After a jump every lease looks spent, until its holder has renewed it by the new time.
    if clock.watch.seconds_since_jump() > LEASE.total_seconds():
        statuses.append(Job.Status.RUNNING)
    never_had_to_wait, clock_went_back = Q(due_at__lte=F("timed_at")), Q(timed_at__gt=now + LEASE)
    due = Job.objects.filter(
        Q(due_at__lte=now) | never_had_to_wait | clock_went_back,
        queue=queue,
        kind__in=list(kinds()),
        status__in=statuses,
    )
    return due.order_by("priority", "id")
