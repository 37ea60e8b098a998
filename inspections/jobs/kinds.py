"""The registry of background work. Each module of tasks adds its own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from inspections.models.jobs import Job

TAGS = "tags"
AFTERSHOCK = "aftershock"
BULK = "bulk"

Handler = Callable[[list[Job]], None]
Chore = Callable[[], None]


@dataclass(frozen=True)
class Kind:
    run: Handler
    queue: str
    priority: int
    batch_size: int
    on_failure: Callable[[Job], None] | None


_kinds: dict[str, Kind] = {}
_chores: dict[Chore, float] = {}


def job_kind(
    name: str,
    *,
    queue: str,
    priority: int = 0,
    batch_size: int = 1,
    on_failure: Callable[[Job], None] | None = None,
) -> Callable[[Handler], Handler]:
    """Register a handler of up to `batch_size` jobs. It may be run twice on the same job.

    `on_failure` is called once the job has been given up. Names are stored, so they never change.
    """

    def register(run: Handler) -> Handler:
        _kinds[name] = Kind(run, queue, priority, batch_size, on_failure)
        return run

    return register


def chore(*, every_s: float) -> Callable[[Chore], Chore]:
    """Register housekeeping for the sweeper. Several sweepers may run it at once."""

    def register(run: Chore) -> Chore:
        _chores[run] = every_s
        return run

    return register


def kinds() -> dict[str, Kind]:
    _load()
    return _kinds


def chores() -> dict[Chore, float]:
    _load()
    return _chores


@cache
def _load() -> None:
    for name in [
        "inspections.people.tasks",
        "inspections.aftershocks.tasks",
        "inspections.dispatch.tasks",
        "inspections.jobs.tasks",
        "inspections.imports.tasks",
        "inspections.photos.tasks",
        "inspections.campaigns.tasks",
        "inspections.counts.tasks",
        "inspections.core.tasks",
    ]:
        import_module(name)
