"""Independent analyses on all cores.

The kernel releases the interpreter's lock, so threads are enough. They live for one call, which
is safe in a forked worker, unlike a standing pool or numba's own threading layers.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

Progress = Callable[[int, int], object]
"""Called in the caller's thread with the parts done and their total. Raise from it to cancel."""


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def map_on_cores(
    work: Callable[[Item], Result], items: Sequence[Item], progress: Progress | None = None
) -> list[Result]:
    """`work` of each item, in order."""
    report = progress or (lambda done, total: None)
    results = []
    report(0, len(items))
    pool = ThreadPoolExecutor(usable_cores())
    try:
        for result in pool.map(work, items):
            results.append(result)
            report(len(results), len(items))
    finally:
        pool.shutdown(cancel_futures=True)
    return results
