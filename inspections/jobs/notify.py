"""Tells Celery workers that a queue has work. A lost ring costs only the sweeper's delay."""

import logging
import os
import threading
import time
from functools import cache
from queue import SimpleQueue
from typing import Any

from django.conf import settings

logger = logging.getLogger(__name__)

# Rings within this time are sent as one, and the worker finds their jobs as one batch.
GATHER_S = 0.05
RETRY_S = 5
# More would only fill the broker. Rings do not expire, since that would need the clocks to agree.
MOST_UNANSWERED = 16


def ring(queue: str) -> None:
    """Return at once, so that a dead broker never holds up a request."""
    if settings.REDIS_URL:
        _ringer(os.getpid()).put(queue)


def ring_now(queue: str) -> bool:
    """Whether the broker now holds a ring for this queue."""
    return _line(os.getpid(), settings.REDIS_URL).ring(queue)


def broker_answers() -> bool:
    from redis import Redis, RedisError

    try:
        with Redis.from_url(
            settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2
        ) as redis:
            return bool(redis.ping())
    except (RedisError, ValueError):
        return False


class _Line:
    """A connection to the broker that is kept between rings."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._lock = threading.Lock()
        self._connection: Any = None
        self._reached = True

    def ring(self, queue: str) -> bool:
        with self._lock:
            try:
                self._send(queue)
            except Exception as error:
                if self._reached:
                    logger.warning("The broker is unreachable, so jobs may wait: %s", error)
                if self._connection:
                    self._connection.collect()
                self._connection, self._reached = None, False
            else:
                self._reached = True
            return self._reached

    def _send(self, queue: str) -> None:
        from config.broker import app

        if self._connection is None:
            self._connection = app.connection_for_write(self._url)
            self._connection.ensure_connection(max_retries=0)
        if self._connection.default_channel.client.llen(queue) < MOST_UNANSWERED:
            app.send_task(
                "quaketag.work",
                args=[queue],
                queue=queue,
                ignore_result=True,
                connection=self._connection,
            )


@cache
def _line(pid: int, url: str) -> _Line:
    """A forked process must not share its parent's socket."""
    return _Line(url)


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
            time.sleep(GATHER_S if reached else RETRY_S)

    threading.Thread(target=send, daemon=True, name=f"doorbell-{pid}").start()
    return rings
