"""Tells Celery workers that a queue has work. A lost message costs only the sweeper's delay."""

import logging
import os
import threading
import time
from functools import cache
from queue import SimpleQueue
from typing import Any

from django.conf import settings

logger = logging.getLogger(__name__)

# Notifications within this time are sent as one, and the worker finds their jobs as one batch.
GATHER_S = 0.05
RETRY_S = 5
# More would only fill the broker. They do not expire, which would need the clocks to agree.
MOST_UNANSWERED = 16


def notify_workers(queue: str) -> None:
    """Notify a queue's workers from a thread, so that a dead broker holds up no request."""
    if settings.REDIS_URL:
        _background_sender(os.getpid()).put(queue)


def notify_workers_now(queue: str) -> bool:
    """Notify at once. Returns whether the broker now holds a notification for this queue."""
    return _broker_connection(os.getpid(), settings.REDIS_URL).notify(queue)


def broker_answers() -> bool:
    from redis import Redis, RedisError

    try:
        with Redis.from_url(
            settings.REDIS_URL, socket_timeout=2, socket_connect_timeout=2
        ) as redis:
            return bool(redis.ping())
    except (RedisError, ValueError):
        return False


class _BrokerConnection:
    """A connection to the broker that is kept between notifications."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._lock = threading.Lock()
        self._connection: Any = None
        self._reached = True

    def notify(self, queue: str) -> bool:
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
def _broker_connection(pid: int, url: str) -> _BrokerConnection:
    """A forked process must not share its parent's socket."""
    return _BrokerConnection(url)


@cache
def _background_sender(pid: int) -> SimpleQueue[str]:
    """Start the thread that sends, once a process; threads do not survive a fork."""
    waiting: SimpleQueue[str] = SimpleQueue()

    def send() -> None:
        while True:
            queues = {waiting.get()}
            while not waiting.empty():
                queues.add(waiting.get())
            reached = all(notify_workers_now(queue) for queue in queues)
            time.sleep(GATHER_S if reached else RETRY_S)

    threading.Thread(target=send, daemon=True, name=f"notify-workers-{pid}").start()
    return waiting
