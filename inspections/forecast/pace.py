"""How many days the unvisited buildings will take."""

import math
from collections import Counter
from datetime import datetime
from zoneinfo import ZoneInfo

import numpy as np

from inspections.counts.definitions import PERIOD_S
from inspections.forecast.register import Array

DAYS_COMPARED = 3


def days_left(first_visited_s: Array, unvisited: int, zone: ZoneInfo) -> dict[str, int] | None:
    """At the latest pace, and at the best and worst of the last three days of work.

    The latest day may not be over, so it counts only if it has passed the day before.
    """
    periods = first_visited_s[np.isfinite(first_visited_s)] // PERIOD_S
    by_day: Counter[object] = Counter()
    for period, count in zip(*np.unique(periods, return_counts=True), strict=True):
        by_day[datetime.fromtimestamp(period * PERIOD_S, zone).date()] += int(count)
    paces = list(by_day.values())
    if len(paces) > 1 and paces[-1] < paces[-2]:
        paces.pop()
    if not (paces := paces[-DAYS_COMPARED:]):
        return None
    return {
        "low": math.ceil(unvisited / max(paces)),
        "expected": math.ceil(unvisited / paces[-1]),
        "high": math.ceil(unvisited / min(paces)),
        "visits_a_day": paces[-1],
    }
