"""Tells Celery workers that a queue has work. A lost ring costs only the sweeper's delay."""

import logging
import os
import threading
import time
from functools import cache
from queue import SimpleQueue

from django.conf import settings

logger = logging.getLogger(__name__)

# Rings within this time are sent as one, and the worker finds their jobs as one batch.
GATHER_S = 0.05
RING_EXPIRES_S = 60


def ring(queue: str) -> None:
    """Return at once, so that a dead broker never holds up a request."""
    if settings.REDIS_URL:
        _ringer(os.getpid()).put(queue)


def ring_now(queue: str) -> bool:
    """Whether the broker took the message."""
    from config.celery import app

    try:
        with app.connection_for_write() as connection:
            connection.ensure_connection(max_retries=0)
            app.send_task(
                "quaketag.work",
                args=[queue],
                queue=queue,
                expires=RING_EXPIRES_S,
                connection=connection,
            )
    except Exception as error:
        logger.warning("The broker is unreachable, so jobs wait for the sweeper: %s", error)
        return False
    return True


@cache
def _ringer(pid: int) -> SimpleQueue[str]:
    """One thread a process; threads do not survive a fork."""
    rings: SimpleQueue[str] = SimpleQueue()

    def send() -> None:
        while True:
            queues = {rings.get()}
            while not rings.empty():
                queues.add(rings.get())
            reached = all(ring_now(queue) for queue in queues)
            time.sleep(GATHER_S if reached else 5)

    threading.Thread(target=send, daemon=True, name=f"doorbell-{pid}").start()
    return rings
