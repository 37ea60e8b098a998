"""Lets threads share work, such as a transaction, that costs much the same for one or many."""

import logging
import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

logger = logging.getLogger(__name__)

T = TypeVar("T")

PATIENCE_S = 2.0


@dataclass(eq=False)
class _Offer(Generic[T]):
    item: T
    done: bool | None = None


class SharedWork(Generic[T]):
    """One thread at a time does `work` on all that was offered meanwhile. Nobody waits for company.

    `work` says, for each item, whether it was done.
    """

    def __init__(self, work: Callable[[list[T]], Sequence[bool]]) -> None:
        self._work = work
        self._turn_ended = threading.Condition()
        self._waiting: list[_Offer[T]] = []
        self._busy = False

    def offer(self, item: T) -> bool:
        """False leaves the item to the caller: passed over, or the work failed or stalled."""
        mine = _Offer(item)
        with self._turn_ended:
            self._waiting.append(mine)
            self._turn_ended.wait_for(lambda: mine.done is not None or not self._busy, PATIENCE_S)
            if mine not in self._waiting:
                self._turn_ended.wait_for(lambda: mine.done is not None)
                return bool(mine.done)
            if self._busy:
                self._waiting.remove(mine)
                return False
            offers, self._waiting, self._busy = self._waiting, [], True
        self._take_turn(offers)
        return bool(mine.done)

    def _take_turn(self, offers: list[_Offer[T]]) -> None:
        done: Sequence[bool] = [False] * len(offers)
        try:
            done = self._work([each.item for each in offers])
        except Exception as error:
            # Whoever is at fault meets the error again, alone.
            logger.info("Shared work failed: %s", type(error).__name__)
        finally:
            with self._turn_ended:
                self._busy = False
                self._turn_ended.notify_all()
                for each, was_done in zip(offers, done, strict=True):
                    each.done = was_done
