"""Whose jobs run next. Campaigns share a worker's time, and senders share their campaign's.

Each worker keeps its own accounts, in memory: if each is fair, so are all together.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.db.models import Exists, F, OuterRef, QuerySet, Sum, Window

from inspections.jobs.kinds import kinds
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job

# No batch of more than one job is expected to take longer, so nobody waits long for a turn.
BATCH_MS = 500
# A sender's jobs keep their order, unless their costs differ by about this.
LIKE_COST_MS = 10
# Enough to see the next job of every sender; and, of a plain line, past what other workers take.
LOOK_AHEAD_OF_SENDERS, LOOK_AHEAD = 2000, 500


class Waiting(NamedTuple):
    pk: int
    kind: str
    attempts: int
    priority: int
    sender_id: int | None
    cost_ms: int


class Shares:
    """The time that each has had while it had work waiting."""

    def __init__(self) -> None:
        self._used_ms: dict[int | None, float] = {}

    def among(self, waiting: Iterable[int | None]) -> dict[int | None, float]:
        """A newcomer starts just ahead of whoever has had least: idleness earns no credit."""
        known = {each: self._used_ms.get(each) for each in waiting}
        start_ms = min((used for used in known.values() if used is not None), default=0) - 1e-3
        self._used_ms = {each: start_ms if used is None else used for each, used in known.items()}
        return dict(self._used_ms)

    def charge(self, who: int | None, used_ms: float) -> None:
        if who in self._used_ms:
            self._used_ms[who] += used_ms


class Turns:
    """The accounts of one queue."""

    def __init__(self) -> None:
        self._campaigns = Shares()
        self._senders: dict[int, Shares] = defaultdict(Shares)

    def batches(self, due: QuerySet[Job]) -> Iterator[tuple[list[Waiting], bool]]:
        """The batch to run next, then others in case it is taken; each with whether more waits."""
        with_work = Campaign.objects.filter(Exists(due.filter(campaign=OuterRef("pk"))))
        campaign_ids = list(with_work.order_by("pk").values_list("pk", flat=True))
        for id in sorted(campaign_ids, key=self._campaigns.among(campaign_ids).__getitem__):
            line = self._line(due.filter(campaign=id), self._senders[id])
            while line:
                batch = _first_batch(line)
                line = line[len(batch) :]
                yield batch, bool(line) or len(campaign_ids) > 1

    def charge(self, jobs: Sequence[Job], took_s: float) -> None:
        campaign_id = jobs[0].campaign_id
        self._campaigns.charge(campaign_id, 1000 * took_s)
        for job in jobs:
            self._senders[campaign_id].charge(job.sender_id, job.cost_ms)

    def _line(self, due: QuerySet[Job], senders: Shares) -> list[Waiting]:
        """One campaign's jobs, in the order in which each would end if all senders ran at once."""
        line = list(map(Waiting._make, due.values_list(*Waiting._fields)[:LOOK_AHEAD]))
        if not any(job.sender_id for job in line):
            return line
        own_order: list[Any] = [F("cost_ms") / LIKE_COST_MS, F("pk")]
        first = due.filter(priority=line[0].priority).annotate(
            ends_ms=Window(Sum("cost_ms"), partition_by="sender_id", order_by=own_order)
        )
        rows = first.order_by("ends_ms", "pk").values_list("ends_ms", *Waiting._fields)
        ends_ms = {Waiting._make(row[1:]): row[0] for row in rows[:LOOK_AHEAD_OF_SENDERS]}
        used_ms = senders.among(job.sender_id for job in ends_ms)
        return sorted(ends_ms, key=lambda job: (used_ms[job.sender_id] + ends_ms[job], job.pk))


def _first_batch(line: list[Waiting]) -> list[Waiting]:
    """A job that has failed before runs alone, so that it cannot drag others down."""
    first = line[0]
    batch, cost_ms = [first], first.cost_ms
    for job in line[1 : kinds()[first.kind].batch_size]:
        cost_ms += job.cost_ms
        if first.attempts or job.attempts or job.kind != first.kind or cost_ms > BATCH_MS:
            break
        batch.append(job)
    return batch
