"""Choose compact sets of buildings from those that are still free."""

import heapq
from collections.abc import Iterator

import numpy as np
from scipy.spatial import KDTree

from scoring.forecast.columns import Flags, Floats, Indices, square_keys

# A building this far from the middle of a round is worth half as much to it.
REACH_KM = 0.5
# A round chooses among this many times its size of the nearest buildings.
CHOICE = 12
MIDDLES_APART_KM = 0.2
MIDDLES_A_TEAM = 12


class Neighbourhoods:
    """The placed buildings of a pool. `free` is shared with other pools, and `take` clears it."""

    def __init__(self, places_km: Floats, worth: Floats, pool: Flags, free: Flags) -> None:
        self.places_km, self.worth, self.free = places_km, worth, free
        self.members = np.flatnonzero(pool & free & ~np.isnan(places_km[:, 0]))
        self.tree = KDTree(places_km[self.members], balanced_tree=False)

    def left(self) -> Indices:
        return self.members[self.free[self.members]]

    def take(self, chosen: Indices) -> Indices:
        self.free[chosen] = False
        return chosen

    def nearest(self, middle: int, count: int) -> tuple[Indices, Floats]:
        """The free buildings nearest to a building, and their distances in km."""
        asked = count + count // 3
        while True:
            asked = min(asked, len(self.members))
            if not asked:
                return self.members[:0], np.zeros(0)
            distance_km, found = self.tree.query(self.places_km[middle], k=asked)
            near = self.members[np.atleast_1d(found)]
            keep = np.flatnonzero(self.free[near])[:count]
            if len(keep) == count or asked == len(self.members):
                return near[keep], np.atleast_1d(distance_km)[keep]
            asked *= 3

    def best_around(self, middle: int, size: int) -> tuple[Indices, float]:
        """The best round about a building, and what it is worth."""
        near, distance_km = self.nearest(middle, CHOICE * size)
        worth = self.worth[near] / (1 + (distance_km / REACH_KM) ** 6)
        best = np.argsort(-worth, kind="stable")[:size]
        return near[best], float(worth[best].sum())

    def best_rounds(self, teams: int, size: int) -> Iterator[tuple[Indices, float]]:
        """The best round that is left, again and again. It is offered until someone takes it."""
        while (left := self.left()).size:
            left = left[np.argsort(-self.worth[left], kind="stable")]
            squares = square_keys(self.places_km[left] // MIDDLES_APART_KM)
            _, best, counts = np.unique(squares, return_index=True, return_counts=True)
            promise = self.worth[left[best]] * np.minimum(counts, size / 4)
            middles = left[best[np.argsort(-promise, kind="stable")]]
            queue = [(-np.inf, int(at)) for at in middles[: MIDDLES_A_TEAM * (teams + 15)]]
            heapq.heapify(queue)
            # A round only loses worth as others are taken, so only the best needs a second look.
            while queue:
                _, middle = heapq.heappop(queue)
                chosen, worth = self.best_around(middle, size)
                if not chosen.size:
                    return
                is_best = not queue or worth >= -queue[0][0]
                heapq.heappush(queue, (-worth, middle))
                if is_best:
                    yield chosen, worth
