"""What a kind of job is. `inspections/job_kinds.py` lists them, and start-up registers the list."""

from collections.abc import Callable
from dataclasses import dataclass

from inspections.models.jobs import Job

TAGS = "tags"
AFTERSHOCK = "aftershock"
BULK = "bulk"
# The priority of a job that was moved to another queue for its size.
FIRST = -100

Handler = Callable[[list[Job]], None]
PeriodicTask = Callable[[], None]


@dataclass(frozen=True)
class Kind:
    """A handler of up to `batch_size` jobs. It may be run twice on the same job.

    `on_failure` is called once the job has been given up. A job whose survey is large goes
    to the head of `queue_if_large`, so that it holds up none in `queue`. One that
    `gives_way` leaves the processor to tags that wait, for up to a minute.
    """

    run: Handler
    queue: str
    priority: int = 0
    batch_size: int = 1
    on_failure: Callable[[Job], None] | None = None
    queue_if_large: str | None = None
    gives_way: bool = False


Listing = Callable[[], tuple[dict[str, Kind], dict[PeriodicTask, float]]]

_listing: Listing


def register(listing: Listing) -> None:
    global _listing
    _listing = listing


def kinds() -> dict[str, Kind]:
    return _listing()[0]


def periodic_tasks() -> dict[PeriodicTask, float]:
    return _listing()[1]
