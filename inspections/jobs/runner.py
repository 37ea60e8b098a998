"""Claims due jobs and runs them. Celery's task and the embedded worker both come here."""

import logging
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db import Error, connection, transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from config import pulse
from inspections.jobs import notify, outages
from inspections.jobs.kinds import TAGS, kinds
from inspections.jobs.queue import LEASE, due_in, due_jobs
from inspections.jobs.turns import Turns
from inspections.lib.computing import atomic_computing_outside
from inspections.models.jobs import Job

logger = logging.getLogger(__name__)

MAX_ATTEMPTS = 5
FIRST_RETRY = timedelta(seconds=1)
HAND_BACK_TRIES = 60
# A batch costs as much as a dozen of its jobs, so a steady trickle is better taken in gulps.
GATHER_S = 0.4
GIVING_WAY_FOR = timedelta(minutes=1)

_turns: dict[str, Turns] = defaultdict(Turns)


def drain(
    queue: str, *, for_s: float = float("inf"), gather_s: float = 0, kind: str | None = None
) -> bool:
    """Run jobs, or those of one kind, until none is due, which returns True, or time is up.

    After a batch that left none waiting, it waits `gather_s` for the next to fill.
    """
    deadline = time.monotonic() + for_s
    help_called = False
    while claimed := _claim(queue, kind):
        jobs, more_wait = claimed
        if more_wait and not help_called:
            # A burst has one notification. Each worker that leaves jobs waiting wakes another.
            notify.notify_workers(queue)
            help_called = True
        started_s = time.monotonic()
        _run(jobs)
        _turns[queue].charge(jobs, time.monotonic() - started_s)
        if not more_wait and len(jobs) < kinds()[jobs[0].kind].batch_size:
            time.sleep(gather_s)
        if time.monotonic() > deadline:
            return False
    return True


def _claim(queue: str, kind: str | None = None) -> tuple[list[Job], bool] | None:
    """The next batch, and whether more jobs wait."""
    # An idle worker asks several times a second, and this is far cheaper than what follows.
    if not _has_work(queue):
        return None
    due = due_jobs(queue).filter(kind=kind) if kind else due_jobs(queue)
    gives_way = [name for name, each in kinds().items() if each.gives_way and each.queue == queue]
    if gives_way and _has_work(TAGS):
        now = timezone.now()
        due = due.exclude(kind__in=gives_way, created_at__range=(now - GIVING_WAY_FOR, now))
    # Looking first keeps an idle worker from taking SQLite's write lock.
    for batch, more_wait in _turns[queue].batches(due):
        untaken = due_jobs(queue).filter(
            pk__in=[job.pk for job in batch], attempts=batch[0].attempts
        )
        with transaction.atomic():
            jobs = list(untaken.select_for_update(skip_locked=True))
            _rows(jobs).update(
                status=Job.Status.RUNNING, attempts=F("attempts") + 1, **due_in(LEASE)
            )
        for job in jobs:
            job.attempts += 1
        if jobs:
            return jobs, more_wait
    return None


def _has_work(queue: str) -> bool:
    known = Job.objects.filter(queue=queue, kind__in=list(kinds()))
    return known.exclude(status=Job.Status.FAILED).exists()


def _run(jobs: list[Job]) -> None:
    first = jobs[0]
    if first.attempts > MAX_ATTEMPTS:
        _give_up(first, "The worker stopped each time that it took this job.")
        return
    try:
        with _lease_renewed(jobs), pulse.expecting_queries(10 if first.queue == TAGS else 60):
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
                **due_in(FIRST_RETRY),
            )
            return
        except Error:
            time.sleep(outages.RETRY_S)


def _try_later(jobs: list[Job], error: str) -> None:
    attempts = jobs[0].attempts
    if attempts >= MAX_ATTEMPTS:
        _give_up(jobs[0], error)
    else:
        wait = FIRST_RETRY * 2 ** (attempts - 1)
        _held(jobs).update(status=Job.Status.QUEUED, error=error, **due_in(wait))


@atomic_computing_outside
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
                _held(jobs).update(**due_in(LEASE))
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
