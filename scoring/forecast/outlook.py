"""A forecast's answer: each building's chances, and totals with their ranges."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from scoring.forecast import columns
from scoring.forecast.columns import GREEN, RED, UNKNOWN, YELLOW, Column, Flags, Floats, Indices

OUTCOMES = {"red": [RED], "yellow": [YELLOW], "green": [GREEN], "red_or_yellow": [RED, YELLOW]}


@dataclass(frozen=True)
class Range:
    """An expected total, and the bounds that should hold the truth 9 times in 10."""

    low: float
    expected: float
    high: float


@dataclass(frozen=True, eq=False)
class Chances:
    """All that `plan_rounds` needs of a forecast. Both are 0 or 1 where the tag is known."""

    p_red: Floats
    p_yellow: Floats


@dataclass(frozen=True, eq=False)
class Outlook(Chances):
    """What `forecast` returns. Every total includes the tags already known."""

    _tags: Indices = field(repr=False)
    _requested: Flags = field(repr=False)
    # One bit a draw, by (red, or at least yellow; byte; uninspected building).
    _drawn: NDArray[np.uint8] = field(repr=False)

    @cached_property
    def totals(self) -> dict[str, Range]:
        """The numbers of "red", "yellow" and "green" buildings."""
        return {name: total for name, total in self.weighted().items() if name in columns.TAGS}

    def weighted(self, weights: Column | None = None) -> dict[str, Range]:
        """Like `totals`, with "red_or_yellow" too, in dwellings, people or any other weight.

        A missing weight counts as 0.
        """
        return self._ranges(np.zeros(len(self._tags), dtype=np.int32), 1, weights)[0]

    def by_group(
        self, groups: Column, weights: Column | None = None
    ) -> dict[Hashable, dict[str, Range]]:
        """`weighted` for each label in `groups`, such as each building's district."""
        labels, codes = columns.categories("groups", groups, len(self._tags))
        return dict(zip(labels, self._ranges(codes, len(labels), weights), strict=True))

    def _perhaps_absent(self) -> list[int]:
        """The tags that no uninspected building need have, for all that the tags so far show."""
        known = self._tags != UNKNOWN
        sample = self._tags[known & ~self._requested]
        if sample.size:
            return [tag for tag in (GREEN, YELLOW, RED) if tag not in sample]
        # Requests set no floor: they may already hold all the damage.
        return [YELLOW, RED] if known.any() else []

    def _ranges(
        self, groups: Indices, group_count: int, weights: Column | None
    ) -> list[dict[str, Range]]:
        count = len(self._tags)
        amounts = np.ones(count)
        if weights is not None:
            amounts = np.nan_to_num(columns.numbers("weights", weights, count))
        members = sparse.csc_array(
            (amounts, groups, np.arange(count + 1)), shape=(group_count, count)
        )
        unseen = members[:, np.flatnonzero(self._tags == UNKNOWN)]
        red, damaged = (
            np.hstack([unseen @ np.unpackbits(byte).reshape(-1, 8) for byte in bytes_])
            for bytes_ in self._drawn
        )
        everything = np.asarray(unseen @ np.ones((unseen.shape[1], 1)))
        draws = {RED: red, YELLOW: damaged - red, GREEN: everything - damaged}
        chances = {RED: self.p_red, YELLOW: self.p_yellow, GREEN: 1 - self.p_red - self.p_yellow}

        never_seen = self._perhaps_absent()

        ranges: list[dict[str, Range]] = [{} for _ in range(group_count)]
        for name, tags in OUTCOMES.items():
            certain = members @ np.isin(self._tags, tags)
            expected = members @ np.sum([chances[tag] for tag in tags], axis=0)
            ordered = np.sort(np.sum([draws[tag] for tag in tags], axis=0), axis=1)
            tail = ordered.shape[1] // 20
            low, high = certain + ordered[:, tail - 1], certain + ordered[:, -tail]
            # Log-odds cannot say "none at all", but tags that show none leave it open.
            if all(tag in never_seen for tag in tags):
                low = certain
            if all(tag in never_seen for tag in draws if tag not in tags):
                high = certain + everything[:, 0]
            bounds = np.column_stack(
                [np.minimum(low, expected), expected, np.maximum(high, expected)]
            )
            for of_group, row in zip(ranges, bounds.tolist(), strict=True):
                of_group[name] = Range(*row)
        return ranges
