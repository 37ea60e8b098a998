"""Which of the register's columns the forecast learns from, and their categories."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from inspections.lib.text import fold

MOST_ATTRIBUTES = 6
MOST_CATEGORIES = 40
MOST_NUMBERS_AS_CATEGORIES = 8
NUMBER_BANDS = 5
MOST_OFFERED = 100
BLANK = 0

Encoder = Callable[[Any], int]


def tallies(sample: Iterable[Mapping[str, Any]]) -> dict[str, Counter[str]]:
    """How often each attribute takes each value."""
    found: dict[str, Counter[str]] = defaultdict(Counter)
    for attributes in sample:
        for name, value in attributes.items():
            if value not in (None, ""):
                found[name][str(value)] += 1
    return found


def offered_values(tallied: Mapping[str, Counter[str]]) -> dict[str, list[str]]:
    """The commonest attributes, with the values of those that have few."""
    names = sorted(tallied, key=lambda name: -tallied[name].total())[:MOST_OFFERED]
    return {n: sorted(tallied[n]) if len(tallied[n]) <= MOST_CATEGORIES else [] for n in names}


def encoders(tallied: Mapping[str, Counter[str]]) -> dict[str, Encoder]:
    """The best filled of the attributes that sort buildings into kinds, words before numbers."""
    found = [
        (-round(math.log2(values.total())), _are_numbers(values), len(values), name, encoder)
        for name, values in tallied.items()
        if (encoder := _encoder(values))
    ]
    return {name: encoder for *_rank, name, encoder in sorted(found)[:MOST_ATTRIBUTES]}


def _encoder(values: Counter[str]) -> Encoder | None:
    # Names and register numbers hardly repeat, and say nothing of any other building.
    repeats = 2 * len(values) <= values.total()
    if _are_numbers(values) and len(values) > MOST_NUMBERS_AS_CATEGORIES:
        numbers = np.array([_number(value) for value in values.elements()])
        numbers = numbers[np.isfinite(numbers)]
        if not repeats and (numbers == numbers.round()).all() and not _are_years(numbers):
            return None
        edges = np.quantile(numbers, np.arange(1, NUMBER_BANDS) / NUMBER_BANDS).tolist()
        return lambda v: 1 + bisect_right(edges, n) if math.isfinite(n := _number(v)) else BLANK
    if not repeats or not 1 < len(values) <= MOST_CATEGORIES:
        return None
    kinds = sorted({fold(value) for value in values})
    codes = {value: 1 + kinds.index(fold(value)) for value in values}
    return lambda value: codes.get(str(value), BLANK)


def _are_numbers(values: Counter[str]) -> bool:
    """A few may be words, such as "unknown"."""
    numbers = sum(count for value, count in values.items() if math.isfinite(_number(value)))
    return numbers >= 0.8 * values.total()


def _are_years(numbers: Any) -> bool:
    return bool(1700 <= np.median(numbers) <= 2100)


def _number(value: Any) -> float:
    try:
        return float(str(value).replace(",", "."))
    except ValueError:
        return math.nan
