"""Claims due jobs and runs them. Celery's task and the embedded worker both come here."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import takewhile

from django.db import Error, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from inspections.jobs.kinds import kinds
from inspections.jobs.queue import due_jobs
from inspections.models.jobs import Job

logger = logging.getLogger(__name__)

# A running job renews its lease, so this is how long a dead worker's job waits.
LEASE = timedelta(seconds=20)
MAX_ATTEMPTS = 5
FIRST_RETRY = timedelta(seconds=1)


def drain(queue: str, *, for_s: float = float("inf")) -> bool:
    """Run jobs until none is due, which returns True, or until the time is up."""
    deadline = time.monotonic() + for_s
    while jobs := _claim(queue):
        _run(jobs)
        if time.monotonic() > deadline:
            return False
    return True


def _claim(queue: str) -> list[Job]:
    # Looking first keeps an idle worker from taking SQLite's write lock.
    name = due_jobs(queue).values_list("kind", flat=True).first()
    if name is None:
        return []
    with transaction.atomic():
        due = list(due_jobs(queue).select_for_update(skip_locked=True)[: kinds()[name].batch_size])
        # A job that has failed before runs alone, so that it cannot drag others down.
        fresh = takewhile(lambda job: job.kind == name and not job.attempts, due)
        jobs = list(fresh) or due[:1]
        _rows(jobs).update(
            status=Job.Status.RUNNING, attempts=F("attempts") + 1, due_at=timezone.now() + LEASE
        )
    for job in jobs:
        job.attempts += 1
    return jobs


def _run(jobs: list[Job]) -> None:
    if jobs[0].attempts > MAX_ATTEMPTS:
        _give_up(jobs[0], "The worker stopped each time that it took this job.")
        return
    try:
        with _lease_renewed(jobs):
            kinds()[jobs[0].kind].run(jobs)
    except Exception as error:
        logger.exception("Job %s failed", jobs[0])
        _try_later(jobs, f"{type(error).__name__}: {error!s:.500}".replace("\0", ""))
    else:
        _rows(jobs).delete()


def _try_later(jobs: list[Job], error: str) -> None:
    attempts = jobs[0].attempts
    if attempts >= MAX_ATTEMPTS:
        _give_up(jobs[0], error)
    else:
        due_at = timezone.now() + FIRST_RETRY * 2 ** (attempts - 1)
        _rows(jobs).update(status=Job.Status.QUEUED, due_at=due_at, error=error)


def _give_up(job: Job, error: str) -> None:
    job.status, job.error = Job.Status.FAILED, error
    still_owed = _rows([job]).update(status=job.status, error=error)
    if still_owed and (on_failure := kinds()[job.kind].on_failure):
        try:
            on_failure(job)
        except Exception:
            logger.exception("The failure of job %s could not be passed on", job)


@contextmanager
def _lease_renewed(jobs: list[Job]) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(LEASE.total_seconds() / 4):
            try:
                _rows(jobs).filter(status=Job.Status.RUNNING).update(due_at=timezone.now() + LEASE)
            except Error as error:
                logger.warning("The lease on job %s was not renewed: %s", jobs[0], error)
            finally:
                connection.close()

    threading.Thread(target=renew, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def _rows(jobs: list[Job]) -> QuerySet[Job]:
    return Job.objects.filter(pk__in=[job.pk for job in jobs])
