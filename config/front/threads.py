"""A web process's threads, shared so that no other kind of request can crowd out inspections."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from enum import Enum, auto
from typing import Any, TypeVar

T = TypeVar("T")


class Lane(Enum):
    POSTS = auto()
    BATCHES = auto()
    READS = auto()
    PHOTOS = auto()
    LARGE_BODIES = auto()
    EXPORTS = auto()


# No kind but POSTS can take all of the threads, so a single inspection does not queue behind it.
SHARES = {
    Lane.POSTS: 1,
    Lane.BATCHES: 1 / 3,
    Lane.READS: 3 / 8,
    Lane.PHOTOS: 1 / 8,
    Lane.LARGE_BODIES: 1 / 8,
    Lane.EXPORTS: 1 / 8,
}


class Threads:
    def __init__(self, count: int) -> None:
        self.finished_at_s = time.monotonic()
        self._executor = ThreadPoolExecutor(count, thread_name_prefix="request")
        self._turns = {
            lane: asyncio.Semaphore(max(1, int(share * count))) for lane, share in SHARES.items()
        }

    async def run(self, lane: Lane, work: Callable[..., T], *arguments: Any) -> T:
        async with self._turns[lane]:
            try:
                loop = asyncio.get_running_loop()
                return await loop.run_in_executor(self._executor, work, *arguments)
            finally:
                self.finished_at_s = time.monotonic()
