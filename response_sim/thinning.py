"""Choose the few points of a long curve that keep its look. Both give indices, in order."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]
Indices = NDArray[np.intp]


def thin_series(values: Values, most_points: int) -> Indices:
    """A signal in time: its ends, and the lowest and highest of each short stretch."""
    if len(values) <= most_points:
        return np.arange(len(values))
    kept = [0, len(values) - 1]
    for start, end in pairwise(np.linspace(0, len(values), most_points // 2, dtype=int)):
        kept += [start + values[start:end].argmin(), start + values[start:end].argmax()]
    return np.unique(kept)


def thin_path(x: Values, y: Values, most_points: int, *, split_at: int = 0) -> Indices:
    """A curve that loops: drop, round after round, the points that bend it least.

    The parts before and from `split_at` each keep their ends and their extremes.
    """
    points, kept = x + 1j * y, np.arange(len(x))
    needed = np.zeros(len(x), bool)
    for part in filter(len, np.split(kept, [split_at])):
        extremes = [x[part].argmin(), x[part].argmax(), y[part].argmin(), y[part].argmax()]
        needed[part[np.array([0, -1, *extremes])]] = True
    # Every second point is a candidate, so that no two neighbours go in one round.
    first = 1
    while (excess := len(kept) - max(most_points, int(needed.sum()))) > 0:
        candidates = np.arange(first, len(kept) - 1, 2)
        candidates = candidates[~needed[kept[candidates]]]
        before, middle, after = (points[kept[candidates + shift]] for shift in (-1, 0, 1))
        least = np.argsort(_distance_to_segment(middle - before, after - before))
        kept = np.delete(kept, candidates[least[: min(excess, len(least) // 3 + 1)]])
        first = 3 - first
    return kept


def _distance_to_segment(point: NDArray[np.complex128], end: NDArray[np.complex128]) -> Values:
    """From each point to the segment from the origin to `end`."""
    along = (point * end.conj()).real / np.maximum(np.abs(end) ** 2, np.finfo(float).tiny)
    distance: Values = np.abs(point - np.clip(along, 0, 1) * end)
    return distance
