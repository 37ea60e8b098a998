"""Put a round's buildings in a short order, as the crow flies."""

import numpy as np

from scoring.forecast.columns import Floats, Indices

MOST_PASSES = 8


def walking_order(places_km: Floats, stops: Indices, after: int | None = None) -> Indices:
    """From one end of the round, or from building `after`. Those without a position come last."""
    unplaced = np.isnan(places_km[stops, 0])
    placed = stops[~unplaced]
    if len(placed) < 2:
        return np.concatenate([placed, stops[unplaced]])
    points = places_km[placed, 0] + 1j * places_km[placed, 1]
    here = points[np.argmax(np.abs(points - points.mean()))]
    if after is not None and not np.isnan(places_km[after, 0]):
        here = complex(*places_km[after])

    order = np.empty(len(points), dtype=np.intp)
    left = np.ones(len(points), dtype=bool)
    for step in range(len(points)):
        order[step] = np.argmin(np.where(left, np.abs(points - here), np.inf))
        left[order[step]], here = False, points[order[step]]

    # 2-opt: reverse a stretch wherever that shortens the walk.
    for _ in range(MOST_PASSES):
        before = order.copy()
        for start in range(1, len(points) - 1):
            previous, rest = points[order[start - 1]], points[order[start:]]
            saved_km = abs(rest[0] - previous) - np.abs(rest - previous)
            saved_km[:-1] += np.abs(np.diff(rest)) - np.abs(rest[1:] - rest[0])
            if saved_km.max() > 1e-9:
                end = start + int(np.argmax(saved_km)) + 1
                order[start:end] = order[start:end][::-1]
        if np.array_equal(order, before):
            break
    return np.concatenate([placed[order], stops[unplaced]])
