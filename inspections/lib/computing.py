"""Keeps slow computing out of transactions, which on SQLite stop every other writer.

What to compute often depends on rows that must be read under a lock. So a transaction that finds
it needs something is rolled back, and is run again once that has been computed.
"""

from collections.abc import Callable, Hashable, Mapping
from contextvars import ContextVar
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from django.db import transaction

P = ParamSpec("P")
T = TypeVar("T")

_known: ContextVar[dict[Hashable, Any] | None] = ContextVar("computed", default=None)


class _Needed(BaseException):
    """No `Exception`, so that it passes the handlers on its way out of the transaction."""

    def __init__(self, work: Mapping[Any, Callable[[], object]]) -> None:
        self.work = work


def computed(work: Mapping[Any, Callable[[], T]]) -> list[T]:
    """The value of each function, in order. Its key must hold all that its value depends on."""
    known = _known.get()
    if known is None:
        return [compute() for compute in work.values()]
    if needed := {key: compute for key, compute in work.items() if key not in known}:
        raise _Needed(needed)
    values = [known[key] for key in work]
    for value in values:
        if isinstance(value, Exception):
            raise value
    return values


def atomic_computing_outside(function: Callable[P, T]) -> Callable[P, T]:
    """As `transaction.atomic`, for a function that reaches `computed`. It may be run again."""

    @wraps(function)
    def run(*arguments: P.args, **options: P.kwargs) -> T:
        in_transaction = transaction.atomic(function)
        if _known.get() is not None:
            return in_transaction(*arguments, **options)
        known: dict[Hashable, Any] = {}
        while True:
            token = _known.set(known)
            try:
                return in_transaction(*arguments, **options)
            except _Needed as needed:
                work = needed.work
            finally:
                _known.reset(token)
            for key, compute in work.items():
                try:
                    known[key] = compute()
                except Exception as error:
                    # Raised where it was asked for, and so to whoever can deal with it.
                    known[key] = error

    return run
