"""Rings again for jobs whose ring was lost, and does the housekeeping."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import connection

from inspections.jobs import doorbell, runner
from inspections.jobs.kinds import TAGS, Chore, chores, kinds
from inspections.jobs.queue import due_jobs

logger = logging.getLogger(__name__)

INTERVAL_S = 2.0


def ring_for_due_jobs() -> None:
    for queue in {kind.queue for kind in kinds().values()}:
        # Tags cannot wait for a broker to be mended.
        if due_jobs(queue).exists() and not doorbell.ring_now(queue) and queue == TAGS:
            runner.drain(queue, for_s=10 * INTERVAL_S)


def sweep_until(stop: threading.Event) -> None:
    last_run_s: dict[Chore, float] = {}
    routine = chores() | ({ring_for_due_jobs: 0.0} if settings.REDIS_URL else {})
    while True:
        for run, every_s in routine.items():
            if time.monotonic() - last_run_s.get(run, float("-inf")) >= every_s:
                last_run_s[run] = time.monotonic()
                with surviving_faults():
                    run()
        if stop.wait(INTERVAL_S):
            return


def start_in_background() -> None:
    threading.Thread(target=sweep_until, args=[threading.Event()], daemon=True).start()


@contextmanager
def surviving_faults() -> Iterator[None]:
    """For a loop that must outlive, say, a restart of the database."""
    try:
        yield
    except Exception:
        logger.exception("Background work failed, and will be tried again")
        connection.close()
        time.sleep(1)
