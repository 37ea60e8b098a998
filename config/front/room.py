"""Bounds what unfinished uploads or downloads hold, by dropping those that have stalled."""

import asyncio
import time
from collections.abc import Awaitable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import TypeVar

T = TypeVar("T")


class Dropped(Exception):
    """The transfer's room was needed for others."""


@dataclass(eq=False)
class Transfer:
    size_bytes: int = 0
    moved_at_s: float = field(default_factory=time.monotonic)
    dropped: bool = False
    waiting: asyncio.Timeout | None = None

    async def wait(self, client: Awaitable[T], timeout_s: float) -> T:
        """Wait for the client. Raises TimeoutError or Dropped."""
        try:
            async with asyncio.timeout(timeout_s) as self.waiting:
                result = await client
        except TimeoutError:
            if not self.dropped:
                raise
        finally:
            self.waiting = None
        if self.dropped:
            raise Dropped
        self.moved_at_s = time.monotonic()
        return result


class Room:
    def __init__(self, *, max_bytes: int, max_count: int) -> None:
        self.max_bytes = max_bytes
        self.max_count = max_count
        self.held_bytes = 0
        self._transfers: set[Transfer] = set()

    @contextmanager
    def transfer(self) -> Iterator[Transfer]:
        if len(self._transfers) >= self.max_count:
            waiting = (each for each in self._transfers if each.waiting)
            stalest = min(waiting, key=lambda each: each.moved_at_s, default=None)
            if stalest is None:
                raise Dropped
            self._drop(stalest)
        self._transfers.add(transfer := Transfer())
        try:
            yield transfer
        finally:
            self._release(transfer)

    def take(self, transfer: Transfer, size_bytes: int, *, at_most: float = float("inf")) -> None:
        """Make room by dropping what is large and has been still for long, which may be this."""
        transfer.size_bytes += size_bytes
        self.held_bytes += size_bytes
        while self.held_bytes > min(self.max_bytes, at_most):
            now_s = time.monotonic()
            worst = max(
                (transfer, *(each for each in self._transfers if each.waiting)),
                key=lambda each: each.size_bytes * (1 + now_s - each.moved_at_s),
            )
            self._drop(worst)
            if worst is transfer:
                raise Dropped

    def _drop(self, transfer: Transfer) -> None:
        transfer.dropped = True
        self._release(transfer)
        if transfer.waiting and not transfer.waiting.expired():
            transfer.waiting.reschedule(0)

    def _release(self, transfer: Transfer) -> None:
        self._transfers.discard(transfer)
        self.held_bytes -= transfer.size_bytes
        transfer.size_bytes = 0
