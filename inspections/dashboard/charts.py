"""Where the marks of the dashboard's charts go, in the units of their SVG."""

import math
from datetime import date, timedelta
from typing import Any

from inspections.counts.definitions import SCORE_BIN
from inspections.counts.selectors.statistics import Day, ScoreBin
from inspections.counts.selectors.summary import size_of, tag_counts
from scoring import Policy

LEFT, RIGHT, TOP, BOTTOM = 58, 548, 12, 200
MOST_DAYS = 31
FEWEST_DAYS = 7
MOST_DATE_LABELS = 7
FAINTEST = 0.15


def progress_chart(days: list[Day], today: date) -> dict[str, Any] | None:
    """A bar a day, red at its foot, for the month up to the latest visit."""
    if not days:
        return None
    by_day = {day["day"]: day["tags"] for day in days}
    last = max(by_day)
    count = min(max((last - min(by_day)).days + 1, FEWEST_DAYS), MOST_DAYS)
    dates = [last - timedelta(days=back) for back in reversed(range(count))]
    shown = [by_day.get(day, tag_counts(0, 0, 0, 0)) for day in dates]
    step = round_step(max(map(size_of, shown)) / 4)
    steps = math.ceil(max(map(size_of, shown)) / step)
    height_each, slot = (BOTTOM - TOP) / (step * steps), (RIGHT - LEFT) / count
    bars = []
    for number, (day, tags) in enumerate(zip(dates, shown, strict=True)):
        top, parts = float(BOTTOM), []
        for tag in ("red", "yellow", "green", "none"):
            if tags[tag]:
                top -= tags[tag] * height_each
                parts.append({"tag": tag, "y": top, "height": tags[tag] * height_each})
        bars.append(
            {
                "day": day,
                "tags": tags,
                "total": size_of(tags),
                "parts": parts,
                "x": LEFT + slot * (number + 0.15),
                "middle": LEFT + slot * (number + 0.5),
                "labelled": (count - 1 - number) % math.ceil(count / MOST_DATE_LABELS) == 0,
            }
        )
    return {
        "bars": bars,
        "width": 0.7 * slot,
        "ticks": [(n * step, BOTTOM - n * step * height_each) for n in range(steps + 1)],
        "today": size_of(by_day[today]) if today in by_day else 0,
        "earlier": sum(size_of(tags) for day, tags in by_day.items() if day < dates[0]),
    }


def score_chart(bins: list[ScoreBin], policy: Policy) -> dict[str, Any] | None:
    """R upwards and P25 across, each from 0 to 100."""
    if not bins:
        return None
    sizes = [size_of(each["tags"]) for each in bins]
    most = max(sizes)
    return {
        "cells": [
            {
                "x": _across(each["p25_from"]),
                "y": _up(each["r_index_from"] + SCORE_BIN),
                "shade": FAINTEST + (1 - FAINTEST) * math.sqrt(size / most),
                "size": size,
            }
            for each, size in zip(bins, sizes, strict=True)
        ],
        "width": _across(SCORE_BIN) - LEFT,
        "height": BOTTOM - _up(SCORE_BIN),
        "ticks": [(score, _across(score), _up(score)) for score in range(0, 101, 20)],
        "high_risk_below": policy.p25_detailed_study_from,
        "high_risk_x": _across(policy.p25_detailed_study_from),
        "severe_below": policy.r_moderate_from,
        "severe_y": _up(policy.r_moderate_from),
        "total": sum(sizes),
        "most": most,
    }


def _across(p25: float) -> float:
    return LEFT + (RIGHT - LEFT) * p25 / 100


def _up(r_index: float) -> float:
    return BOTTOM - (BOTTOM - TOP) * r_index / 100


def round_step(least: float) -> int:
    power: int = 10 ** max(0, math.floor(math.log10(least)))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
