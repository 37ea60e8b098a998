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

from inspections.jobs import notify, outages
from inspections.jobs.kinds import kinds
from inspections.jobs.queue import due_jobs
from inspections.models.jobs import Job

logger = logging.getLogger(__name__)

# A running job renews its lease, so this is how long a dead worker's job waits.
LEASE = timedelta(seconds=20)
MAX_ATTEMPTS = 5
FIRST_RETRY = timedelta(seconds=1)
HAND_BACK_TRIES = 60
# A batch costs as much as a dozen of its jobs, so a steady trickle is better taken in gulps.
GATHER_S = 0.4


def drain(queue: str, *, for_s: float = float("inf"), gather_s: float = 0) -> bool:
    """Run jobs until none is due, which returns True, or until the time is up.

    After a part-filled batch, it waits `gather_s` for the next to fill.
    """
    deadline = time.monotonic() + for_s
    help_called = False
    while jobs := _claim(queue):
        full = len(jobs) == kinds()[jobs[0].kind].batch_size
        if full and not help_called:
            # A burst has one notification. Each worker that finds a full batch wakes another.
            notify.notify_workers(queue)
            help_called = True
        _run(jobs)
        if not full and jobs[0].attempts == 1:
            time.sleep(gather_s)
        if time.monotonic() > deadline:
            return False
    return True


def _claim(queue: str) -> list[Job]:
    # Looking first keeps an idle worker from taking SQLite's write lock.
    first = due_jobs(queue).values_list("kind", "attempts").first()
    if first is None:
        return []
    name, attempts = first
    # A job that has failed before runs alone, so that it cannot drag others down.
    most = 1 if attempts else kinds()[name].batch_size
    with transaction.atomic():
        due = list(due_jobs(queue).select_for_update(skip_locked=True)[:most])
        fresh = takewhile(lambda job: job.kind == name and not job.attempts, due)
        jobs = list(fresh) or due[:1]
        _rows(jobs).update(
            status=Job.Status.RUNNING, attempts=F("attempts") + 1, due_at=timezone.now() + LEASE
        )
    for job in jobs:
        job.attempts += 1
    return jobs


def _run(jobs: list[Job]) -> None:
    first = jobs[0]
    if first.attempts > MAX_ATTEMPTS:
        _give_up(first, "The worker stopped each time that it took this job.")
        return
    try:
        with _lease_renewed(jobs):
            kinds()[first.kind].run(jobs)
        _rows(jobs).delete()
    except Exception as error:
        if outages.is_outage(error):
            _release_jobs(jobs)
            raise
        details = {"job": first.pk, "kind": first.kind, "attempt": first.attempts}
        logger.exception("Job %s failed", first, extra=details)
        _try_later(jobs, _error_text(error))


def _error_text(error: Exception) -> str:
    """As text that either database can store."""
    text = f"{type(error).__name__}: {error!s:.500}".replace("\0", "")
    return text.encode(errors="replace").decode()


def _release_jobs(jobs: list[Job]) -> None:
    """Release jobs without counting the attempt, since the database failed and they did not."""
    for _ in range(HAND_BACK_TRIES):
        connection.close()
        try:
            _held(jobs).update(
                status=Job.Status.QUEUED,
                attempts=F("attempts") - 1,
                due_at=timezone.now() + FIRST_RETRY,
            )
            return
        except Error:
            time.sleep(outages.RETRY_S)


def _try_later(jobs: list[Job], error: str) -> None:
    attempts = jobs[0].attempts
    if attempts >= MAX_ATTEMPTS:
        _give_up(jobs[0], error)
    else:
        due_at = timezone.now() + FIRST_RETRY * 2 ** (attempts - 1)
        _held(jobs).update(status=Job.Status.QUEUED, due_at=due_at, error=error)


@transaction.atomic
def _give_up(job: Job, error: str) -> None:
    """In one transaction: a job must not end as failed without its building going to review."""
    still_owed = _held([job]).update(status=Job.Status.FAILED, error=error)
    job.status, job.error = Job.Status.FAILED, error
    if still_owed and (on_failure := kinds()[job.kind].on_failure):
        try:
            with transaction.atomic():
                on_failure(job)
        except Exception as fault:
            if outages.is_outage(fault):
                raise
            logger.exception("The failure of job %s could not be passed on", job)


@contextmanager
def _lease_renewed(jobs: list[Job]) -> Iterator[None]:
    finished = threading.Event()

    def renew() -> None:
        while not finished.wait(LEASE.total_seconds() / 4):
            try:
                _held(jobs).update(due_at=timezone.now() + LEASE)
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


def _held(jobs: list[Job]) -> QuerySet[Job]:
    """Without any that another worker has taken since this one's lease ran out."""
    return _rows(jobs).filter(status=Job.Status.RUNNING, attempts=jobs[0].attempts)
