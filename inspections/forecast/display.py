"""The forecast as pages show it: rounded to what its ranges can bear, and plotted."""

import math
from datetime import date
from typing import Any

from inspections.dashboard.charts import BOTTOM, LEFT, RIGHT, TOP, round_step

MOST_DATE_LABELS = 7
LABEL_ROOM = 20


def shown(figures: dict[str, Any]) -> dict[str, Any]:
    """The campaign's figures, or a district's."""
    tagged, red = figures["tagged"], figures["totals"]["red"]
    amounts = {
        name: figures[name] and {tag: rounded(figures[name][tag]) for tag in ("red", "yellow")}
        for name in ("dwellings", "occupants")
    }
    return {
        **figures,
        **amounts,
        "red": rounded(red, tagged["red"]),
        "yellow": rounded(figures["totals"]["yellow"], tagged["yellow"]),
        "is_vague": red["high"] > 4 * red["low"] + 20,
        "is_averaged": any(figures[name] and figures[name]["averaged"] for name in amounts),
        "untagged": figures["buildings"] - sum(tagged.values()),
        "tagged_count": sum(tagged.values()),
    }


def rounded(total: dict[str, int], counted: int = 0) -> dict[str, int]:
    """To a power of ten that is small beside the range, and never below what is counted."""
    step = 10 ** max(0, math.floor(math.log10(max(total["high"] - total["low"], 1) / 10)))
    return {
        name: max(step * round(total[name] / step) or total[name], counted)
        for name in ("low", "expected", "high")
    }


def history_chart(history: list[dict[str, Any]]) -> dict[str, Any] | None:
    """The expected reds, in the band of their range, against the buildings that were tagged."""
    if len(history) < 2:
        return None
    ticks, height_each = _axis(max(point["high"] for point in history))
    most: int = history[-1]["tagged"]

    def across(tagged: int) -> float:
        return round(LEFT + (RIGHT - LABEL_ROOM - LEFT) * tagged / most, 1)

    def line(name: str) -> list[str]:
        return [f"{across(p['tagged'])},{BOTTOM - p[name] * height_each:.1f}" for p in history]

    day_ends = {point["day"]: point for point in history}
    return {
        "ticks": ticks,
        "across": [(n, across(n)) for n in range(0, most + 1, round_step(most / 5))],
        "band": " ".join(line("high") + line("low")[::-1]),
        "line": " ".join(line("expected")),
        "days": [
            point
            | {
                "day": date.fromisoformat(day),
                "x": across(point["tagged"]),
                "y": BOTTOM - point["expected"] * height_each,
            }
            for day, point in day_ends.items()
        ],
    }


def check_chart(checks: list[dict[str, Any]]) -> dict[str, Any] | None:
    """For each day, a bar of the reds that were expected beside one of those found."""
    if not checks:
        return None
    ticks, height_each = _axis(max(max(each["expected"], each["found"]) for each in checks))
    slot = (RIGHT - LEFT) / max(len(checks), 4)
    days = []
    for number, each in enumerate(checks):
        middle = LEFT + slot * (number + 0.5)
        bars = [
            {"name": name, "x": x, "height": each[name] * height_each, "value": each[name]}
            for name, x in (("expected", middle - 0.36 * slot), ("found", middle + 0.02 * slot))
        ]
        days.append(
            each
            | {
                "day": date.fromisoformat(each["day"]),
                "middle": middle,
                "bars": [bar | {"y": BOTTOM - bar["height"]} for bar in bars],
                "labelled": (len(checks) - 1 - number) % math.ceil(len(checks) / MOST_DATE_LABELS)
                == 0,
            }
        )
    return {"ticks": ticks, "days": days, "width": 0.34 * slot, "latest": days[-1]}


def _axis(most: int) -> tuple[list[tuple[int, float]], float]:
    """Each tick's value and height, and the height of one building."""
    step = round_step(max(most, 1) / 4)
    steps = math.ceil(max(most, 1) / step)
    height_each = (BOTTOM - TOP) / (step * steps)
    return [(n * step, BOTTOM - n * step * height_each) for n in range(steps + 1)], height_each
