"""Notifies workers again of overdue jobs, and runs the periodic tasks."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.conf import settings
from django.db import connection
from django.db.models import QuerySet
from django.utils import timezone

from inspections.jobs import heartbeat, notify, outages, runner
from inspections.jobs.kinds import TAGS, PeriodicTask, kinds, periodic_tasks
from inspections.jobs.queue import due_jobs
from inspections.models.jobs import Job

logger = logging.getLogger(__name__)

INTERVAL_S = 2.0
SCORING_TURN_S = 10.0
LONGEST_TAG_WAIT = timedelta(seconds=30)


def notify_for_due_jobs() -> None:
    for queue in dict.fromkeys(kind.queue for kind in kinds().values()):
        due = due_jobs(queue)
        if not due.exists():
            continue
        notified = notify.notify_workers_now(queue)
        # Tags cannot wait for a broker or a worker to be mended.
        if queue == TAGS and (not notified or _is_late(due)):
            runner.drain(queue, for_s=SCORING_TURN_S)
        for name, kind in kinds().items():
            large = due.filter(kind=name)
            if kind.queue_if_large == queue and (not notified or _is_unserved(queue, large)):
                runner.drain(queue, for_s=0, kind=name)


def _is_late(due: QuerySet[Job]) -> bool:
    """If the clock has gone back, nobody knows how long it has waited."""
    due_at = due.values_list("due_at", flat=True).first()
    return due_at is not None and abs(timezone.now() - due_at) > LONGEST_TAG_WAIT


def _is_unserved(queue: str, due: QuerySet[Job]) -> bool:
    return _is_late(due) and not heartbeat.alive()[queue]


def sweep_until(stop: threading.Event, *, standing_by: bool = False) -> None:
    """Run the periodic tasks; if `standing_by`, only while no `quaketag sweeper` is alive."""
    last_run_s: dict[PeriodicTask, float] = {}
    routine = periodic_tasks() | ({notify_for_due_jobs: 0.0} if settings.REDIS_URL else {})
    while True:
        with logging_faults():
            if not (standing_by and heartbeat.alive()[heartbeat.SWEEPER]):
                _run_what_is_due(routine, last_run_s)
        if stop.wait(INTERVAL_S):
            return


def stand_by_in_background() -> None:
    threading.Thread(
        target=sweep_until, args=[threading.Event()], kwargs={"standing_by": True}, daemon=True
    ).start()


def _run_what_is_due(
    routine: dict[PeriodicTask, float], last_run_s: dict[PeriodicTask, float]
) -> None:
    for run, every_s in routine.items():
        if time.monotonic() - last_run_s.get(run, float("-inf")) >= every_s:
            last_run_s[run] = time.monotonic()
            with logging_faults():
                run()


@contextmanager
def logging_faults() -> Iterator[None]:
    """Log any error and carry on, for a loop that must outlive a restart of the database."""
    try:
        yield
    except Exception as error:
        if outages.is_outage(error):
            logger.warning("Background work waits for the database: %s", error)
        else:
            logger.exception("Background work failed, and will be tried again")
        connection.close()
        time.sleep(outages.RETRY_S)
