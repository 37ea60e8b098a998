"""Plan a day: a compact round for each team, where the damage probably is."""

from collections.abc import Sequence

import numpy as np

from scoring.forecast import columns
from scoring.forecast.columns import Column, Flags, Floats, Indices
from scoring.forecast.neighbourhoods import CHOICE, REACH_KM, Neighbourhoods
from scoring.forecast.outlook import Chances
from scoring.forecast.walking import walking_order

YELLOW_WORTH = 0.1
# A building without a position takes longer to find.
UNPLACED_WORTH = 0.5
# The share of teams that scout falls from the first to the second as the tags come in.
FIRST_SCOUTS, LAST_SCOUTS = 0.4, 0.12
SCOUTING_FADES_AT_TAGS, SCOUTING_FADES_AT_SHARE = 800, 0.1
# A scout is half as keen on a square once this many of its buildings are seen or planned.
SCOUTED_SQUARE_KM, SCOUTED_BUILDINGS = 0.7, 5


def plan_rounds(
    latitude: Column,
    longitude: Column,
    outlook: Chances,
    waiting: Column,
    *,
    teams: int,
    size: int,
    seed: int = 0,
    first: Column | None = None,
    weights: Column | None = None,
    territories: Sequence[Column | None] | None = None,
) -> list[Indices]:
    """At most `teams` rounds, each the indices of at most `size` buildings in walking order.

    waiting: true for the buildings that may be dispatched.
    first: true for those that must come before all others, however far apart they are.
    weights: such as the people inside. A missing one counts as the median.
    territories: for each team, true for the buildings that it may get, or None for any.
        With it, round i is team i's, and may be empty. Without it, no round is empty.

    The same input and seed give the same answer. Bad input raises ValueError.
    """
    places_km = columns.positions_km(latitude, longitude)
    count = len(places_km)
    teams, size = columns.whole_number("teams", teams), columns.whole_number("size", size)
    rng = np.random.default_rng(columns.whole_number("seed", seed))
    free = columns.flags("waiting", waiting, count)
    urgent = columns.flags("first", first, count)
    p_red = columns.numbers("outlook.p_red", outlook.p_red, count, 0, 1)
    p_yellow = columns.numbers("outlook.p_yellow", outlook.p_yellow, count, 0, 1)
    worth = np.nan_to_num(p_red + YELLOW_WORTH * p_yellow) * _weights(weights, count) + 1e-12
    pools = _pools(territories, teams, count)

    rounds: dict[int, Indices] = {}
    if size and free.any():
        seen = ((p_red == 0) | (p_red == 1)) & ~free
        scout_share = _scout_share(seen) if teams > 1 else 0
        planner = _Planner(places_km, worth, free, seen, min(size, count), rng)
        for pool, its_teams in pools:
            planned = planner.plan(pool, urgent, len(its_teams), scout_share)
            rounds.update(zip(its_teams, planned, strict=False))
    if territories is None:
        return [_in_order(places_km, stops, urgent) for stops in rounds.values()]
    nothing = np.zeros(0, dtype=np.intp)
    return [_in_order(places_km, rounds.get(team, nothing), urgent) for team in range(teams)]


def _scout_share(seen: Flags) -> float:
    tags = min(SCOUTING_FADES_AT_TAGS, SCOUTING_FADES_AT_SHARE * len(seen))
    return LAST_SCOUTS + (FIRST_SCOUTS - LAST_SCOUTS) * float(np.exp(-seen.sum() / tags))


def _weights(weights: Column | None, count: int) -> Floats:
    given = np.ones(count) if weights is None else columns.numbers("weights", weights, count)
    if not (given > 0).any():
        return np.ones(count)
    # An empty building can still fall on the street.
    least = 0.1 * np.median(given[given > 0])
    return np.where(np.isnan(given), np.nanmedian(given), given).clip(min=least)


def _pools(
    territories: Sequence[Column | None] | None, teams: int, count: int
) -> list[tuple[Flags, Sequence[int]]]:
    """Each distinct territory with its teams. The smallest chooses first, having least choice."""
    anywhere = np.ones(count, dtype=bool)
    if territories is None:
        return [(anywhere, range(min(teams, count)))]
    if len(territories) != teams:
        raise ValueError(f"territories has {len(territories)} entries, for {teams} teams.")
    pools: dict[bytes, tuple[Flags, list[int]]] = {}
    for team, given in enumerate(territories):
        pool = anywhere if given is None else columns.flags(f"territories[{team}]", given, count)
        pools.setdefault(np.packbits(pool).tobytes(), (pool, []))[1].append(team)
    return sorted(pools.values(), key=lambda entry: int(entry[0].sum()))


def _in_order(places_km: Floats, stops: Indices, urgent: Flags) -> Indices:
    lead = walking_order(places_km, stops[urgent[stops]])
    rest = walking_order(places_km, stops[~urgent[stops]], int(lead[-1]) if lead.size else None)
    return np.concatenate([lead, rest])


class _Planner:
    def __init__(
        self,
        places_km: Floats,
        worth: Floats,
        free: Flags,
        seen: Flags,
        size: int,
        rng: np.random.Generator,
    ) -> None:
        self.places_km, self.worth, self.free = places_km, worth, free
        self.size, self.rng = size, rng
        self.placed = ~np.isnan(places_km[:, 0])
        keys = columns.square_keys(np.nan_to_num(places_km) // SCOUTED_SQUARE_KM)
        self.square = np.unique(keys, return_inverse=True)[1]
        self.seen, self.waiting = seen, free.copy()

    def plan(self, pool: Flags, urgent: Flags, teams: int, scout_share: float) -> list[Indices]:
        if np.sum(pool & urgent & self.free) >= teams * self.size:
            pool, scout_share, urgent = pool & urgent, 0, np.zeros_like(urgent)
        rounds = self._urgent_rounds(pool & urgent, teams)
        area = Neighbourhoods(self.places_km, self.worth, pool, self.free)
        for index, stops in enumerate(rounds):
            lead = walking_order(self.places_km, stops[self.placed[stops]])
            if lead.size:
                more = area.best_around(int(lead[-1]), self.size - len(stops))[0]
                rounds[index] = np.concatenate([stops, area.take(more)])

        unplaced = self._best_first(pool & ~self.placed)
        # Rounded by lot, so that even a few teams scout on some days.
        scouts = int((teams - len(rounds)) * scout_share + self.rng.random())
        offers = area.best_rounds(teams, self.size)
        while len(rounds) < teams:
            unplaced = unplaced[self.free[unplaced]]
            if len(rounds) >= teams - scouts and area.left().size:
                stops = self._scout(area)
            else:
                stops, worth = next(offers, (unplaced[:0], 0.0))
                if UNPLACED_WORTH * self.worth[unplaced[: self.size]].sum() > worth:
                    stops = unplaced[: self.size]
            if not stops.size:
                break
            rounds.append(area.take(stops))
        return self._top_up(rounds, area, unplaced)

    def _best_first(self, among: Flags) -> Indices:
        found = np.flatnonzero(among & self.free)
        return found[np.argsort(-self.worth[found], kind="stable")]

    def _urgent_rounds(self, urgent: Flags, teams: int) -> list[Indices]:
        """Share out buildings that all fit, over as many teams as it takes to keep them close."""
        placed = self._best_first(urgent & self.placed)
        unplaced = self._best_first(urgent & ~self.placed)
        self.free[urgent] = False
        points = self.places_km[placed, 0] + 1j * self.places_km[placed, 1]
        middles: list[complex] = []
        gap_km = np.full(len(points), np.inf)
        while len(middles) < teams and (gap_km > REACH_KM).any():
            middles.append(points[np.argmax(gap_km)])
            gap_km = np.minimum(gap_km, np.abs(points - middles[-1]))

        rounds: list[list[int]] = [[] for _ in range(teams)]
        room = np.full(teams, self.size)
        for index in np.argsort(gap_km, kind="stable"):
            distance_km = np.abs(np.array(middles) - points[index])
            distance_km[room[: len(middles)] == 0] = np.inf
            team = int(np.argmin(distance_km))
            if distance_km[team] > REACH_KM and len(middles) < teams:
                team = len(middles)
                middles.append(points[index])
            rounds[team].append(placed[index])
            room[team] -= 1
        for building in unplaced:
            team = int(np.argmax(room > 0))
            rounds[team].append(building)
            room[team] -= 1
        return [np.array(stops, dtype=np.intp) for stops in rounds if stops]

    def _scout(self, area: Neighbourhoods) -> Indices:
        """A sample of a place drawn by lot: likelier where damage may be, and nobody has been."""
        left = area.left()
        covered = self.placed & (self.seen | (self.waiting & ~self.free))
        visits = np.bincount(self.square[covered], minlength=len(self.square))[self.square[left]]
        odds = np.sqrt(self.worth[left]) / (1 + visits / SCOUTED_BUILDINGS)
        middle = int(self.rng.choice(left, p=odds / odds.sum()))
        near, distance_km = area.nearest(middle, CHOICE * self.size)
        close = near[: max(self.size, np.sum(distance_km < 0.7 * REACH_KM))]
        return self.rng.permutation(close)[: self.size]

    def _top_up(
        self, rounds: list[Indices], area: Neighbourhoods, unplaced: Indices
    ) -> list[Indices]:
        """No team goes home early while a building of its pool waits."""
        for index, stops in enumerate(rounds):
            more = unplaced[self.free[unplaced]][: self.size - len(stops)]
            stops = np.concatenate([stops, area.take(more)])
            if len(stops) < self.size and (left := area.left()).size:
                middle = int(left[np.argmax(self.worth[left])])
                more = area.best_around(middle, self.size - len(stops))[0]
                stops = np.concatenate([stops, area.take(more)])
            rounds[index] = stops
        return rounds
