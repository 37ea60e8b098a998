"""Which inspections supersede which. Each question is answered in one pass over them."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Mapping
from datetime import datetime
from functools import cached_property
from typing import Protocol
from uuid import UUID


class Record(Protocol):
    @property
    def uuid(self) -> UUID: ...
    @property
    def supersedes(self) -> UUID | None: ...
    @property
    def inspected_at(self) -> datetime: ...


class Corrections:
    """Inspections that supersede one another in a loop supersede nothing."""

    def __init__(self, records: Iterable[Record]) -> None:
        self._records = {each.uuid: each for each in records}
        # What each supersedes, which may not have arrived.
        self.earlier = {id: r.supersedes for id, r in self._records.items() if r.supersedes}
        self.has_loop = False
        seen: set[UUID] = set()
        for start in list(self.earlier):
            if path := list(_walk(start, self.earlier, seen)):
                end = self.earlier.get(path[-1])
                for looped in path[path.index(end) :] if end and end in path else ():
                    del self.earlier[looped]
                    self.has_loop = True

    @cached_property
    def in_order(self) -> list[UUID]:
        """Each comes after what it supersedes, and just before all that supersede it."""
        later: dict[UUID | None, list[UUID]] = defaultdict(list)
        for id in reversed(self._records):
            earlier = self.earlier.get(id)
            later[earlier if earlier in self._records else None].append(id)
        order, waiting = [], later[None]
        while waiting:
            order.append(waiting.pop())
            waiting += later[order[-1]]
        return order

    def replaced_by(self, records: Iterable[Record]) -> set[UUID]:
        """What these supersede, directly or through others."""
        return _reached(records, self.earlier)

    def corrected_by(self, records: Iterable[Record]) -> set[UUID]:
        """What these supersede that has their own date, and so is of the same visit."""
        same_date: dict[UUID, UUID] = {}
        path: list[UUID] = []
        dated: dict[datetime, list[UUID]] = defaultdict(list)
        for id in self.in_order if self.earlier else ():
            while path and path[-1] != self.earlier.get(id):
                dated[self._records[path.pop()].inspected_at].pop()
            above = dated[self._records[id].inspected_at]
            if above:
                same_date[id] = above[-1]
            above.append(id)
            path.append(id)
        return _reached(records, same_date)

    def passing_over(self, left_out: Container[UUID]) -> dict[UUID, UUID | None]:
        """For each that supersedes one which is `left_out`, what it supersedes without those."""
        links: dict[UUID, UUID | None] = {}
        for id in self.in_order if self.earlier else ():
            if (earlier := self.earlier.get(id)) and earlier in left_out:
                links[id] = links.get(earlier, self.earlier.get(earlier))
        return links

    def visit_of(self, id: UUID) -> list[UUID]:
        return next(visit for visit in self.visits if id in visit)

    @property
    def visits(self) -> list[list[UUID]]:
        """Each visit's records, the first one first: a correction keeps the visit's date."""
        first: dict[UUID, UUID] = {}
        visits = defaultdict(list)
        for each in self.in_order:
            earlier = self.earlier.get(each)
            before = self._records.get(earlier) if earlier else None
            if before and before.inspected_at == self._records[each].inspected_at:
                first[each] = first[before.uuid]
            else:
                first[each] = each
            visits[first[each]].append(each)
        return list(visits.values())


def _reached(records: Iterable[Record], links: Mapping[UUID, UUID]) -> set[UUID]:
    seen: set[UUID] = set()
    return {id for each in records for id in _walk(links.get(each.uuid), links, seen)}


def _walk(step: UUID | None, links: Mapping[UUID, UUID], seen: set[UUID]) -> Iterator[UUID]:
    while step and step not in seen:
        seen.add(step)
        yield step
        step = links.get(step)
