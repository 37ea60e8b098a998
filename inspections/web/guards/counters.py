"""Counts by the minute. A request touches only memory; a thread shares the counts through Redis."""

import logging
import os
import threading
import time
from dataclasses import dataclass
from hashlib import sha256

logger = logging.getLogger(__name__)

WINDOW_S = 60
SHARE_EVERY_S = 0.2
RETRY_AFTER_S = 5
MAX_KEYS = 100_000


def current_window() -> int:
    return int(time.time() // WINDOW_S)


def seconds_left() -> int:
    return WINDOW_S - int(time.time() % WINDOW_S)


@dataclass
class _Count:
    shared: int = 0
    unshared: int = 0


class Counters:
    def __init__(self, redis_url: str = "") -> None:
        self._redis_url = redis_url
        self._lock = threading.Lock()
        self._window = current_window()
        self._counts: dict[str, _Count] = {}
        self._touched: set[str] = set()
        self._sharing_in_pid = 0

    def add(self, key: str, amount: int = 1) -> int:
        """This minute's count, as far as this process knows it."""
        with self._lock:
            window = current_window()
            if window != self._window or len(self._counts) > MAX_KEYS:
                self._window, self._counts, self._touched = window, {}, set()
            count = self._counts.setdefault(key, _Count())
            count.unshared += amount
            if self._redis_url:
                self._touched.add(key)
                if self._sharing_in_pid != os.getpid():
                    self._sharing_in_pid = os.getpid()
                    threading.Thread(target=self._keep_sharing, daemon=True).start()
            return count.shared + count.unshared

    def _keep_sharing(self) -> None:
        """Ends once there is nothing to share; the next count starts it again."""
        from redis import Redis, RedisError

        with Redis.from_url(self._redis_url, socket_timeout=2, socket_connect_timeout=2) as redis:
            while sent := self._take_touched():
                pipeline = redis.pipeline(transaction=False)
                for name, _count, amount in sent:
                    pipeline.incrby(name, amount).expire(name, 2 * WINDOW_S)
                try:
                    totals = pipeline.execute()[::2]
                except RedisError as error:
                    logger.warning("Without Redis, each process keeps its own limits: %s", error)
                    time.sleep(RETRY_AFTER_S)
                    continue
                with self._lock:
                    for (_name, count, amount), total in zip(sent, totals, strict=True):
                        count.shared = max(total, count.shared + amount)
                        count.unshared -= amount
                time.sleep(SHARE_EVERY_S)

    def _take_touched(self) -> list[tuple[str, _Count, int]]:
        with self._lock:
            counts = {key: self._counts[key] for key in self._touched}
            self._touched = set()
            if not counts:
                self._sharing_in_pid = 0
            return [(self._name(key), count, count.unshared) for key, count in counts.items()]

    def _name(self, key: str) -> str:
        return f"quaketag:rate:{self._window}:{sha256(key.encode(errors='replace')).hexdigest()}"
