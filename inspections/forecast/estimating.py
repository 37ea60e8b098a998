"""A campaign's forecast, computed from its buildings as they are now. Nothing here writes."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any
from zoneinfo import ZoneInfo

import numpy as np

from inspections.aftershocks.arrays import load_grid
from inspections.forecast.pace import days_left
from inspections.forecast.register import Array, Register, read_register
from inspections.forecast.sampling import dispatched
from inspections.models.base import STRICTNESS, Tag
from inspections.models.campaigns import Campaign

if TYPE_CHECKING:
    from scoring.forecast import Outlook, Range

_TAG_NAMES = np.array([None, Tag.GREEN.value, Tag.YELLOW.value, Tag.RED.value], object)


@dataclass(frozen=True)
class Estimate:
    register: Register
    shaking_g: Array | None
    dispatched: Array
    outlook: "Outlook"

    @property
    def p_red(self) -> Array:
        return self.outlook.p_red


def estimate(campaign: Campaign, grid_path: str) -> Estimate:
    # Scipy is loaded only by the processes that forecast.
    from scoring.forecast import forecast

    register, shaking_g = read_register(campaign), None
    if grid_path:
        grid = load_grid(grid_path)
        measure = grid.psa03_g if grid.has_psa03 else grid.pga_g
        shaking_g = measure(register.latitude, register.longitude)
    sent = dispatched(campaign, register)
    outlook = forecast(
        register.latitude,
        register.longitude,
        _TAG_NAMES[register.tags],
        shaking_g=shaking_g,
        features=register.features,
        requested=(register.tags > 0) & ~sent,
    )
    return Estimate(register, shaking_g, sent, outlook)


def figures_of(campaign: Campaign, found: Estimate) -> dict[str, Any]:
    """As the API gives them, for the campaign and for each district."""
    register, zone = found.register, ZoneInfo(campaign.time_zone)
    by_district = _by_group(found, register.districts, zone)
    whole = _by_group(found, np.zeros_like(register.districts), zone).get(0) or {
        "totals": {tag: {"low": 0, "expected": 0, "high": 0} for tag in Tag.values},
        "buildings": 0,
        "tagged": dict.fromkeys(Tag.values, 0),
    }
    unshaken = len(register.ids) if found.shaking_g is None else np.isnan(found.shaking_g).sum()
    return whole | {
        "districts": [{"id": id or None, **figures} for id, figures in by_district.items()],
        "dispatched": int((found.dispatched & (register.tags > 0)).sum()),
        "without_shaking": int(unshaken),
        "demolished": register.gone,
        "features": [name.removeprefix("attribute:") for name in register.features],
    }


def _by_group(found: Estimate, groups: Array, zone: ZoneInfo) -> dict[int, dict[str, Any]]:
    register, order = found.register, np.argsort(groups, kind="stable")
    if not len(groups):
        return {}
    ids, starts = np.unique(groups[order], return_index=True)
    totals = found.outlook.by_group(groups)
    amounts = {
        name: (given, found.outlook.by_group(groups, filled))
        for name, given in (("dwellings", register.dwellings), ("occupants", register.occupants))
        if (filled := register.filled(given)) is not None
    }
    figures = {}
    for id, members in zip(ids.tolist(), np.split(order, starts[1:]), strict=True):
        unvisited = int(register.unvisited[members].sum())
        tags = register.tags[members]
        figures[id] = {
            "totals": _adding_up(totals[id], len(members)),
            "buildings": len(members),
            "tagged": {tag: int((tags == STRICTNESS[tag]).sum()) for tag in Tag.values},
            "unvisited": unvisited,
            "days_left": days_left(register.first_visited_s[members], unvisited, zone),
            "dwellings": None,
            "occupants": None,
        } | {
            name: {
                "red": _whole(ranges[id]["red"]),
                "yellow": _whole(ranges[id]["yellow"]),
                "averaged": int(np.isnan(given[members]).sum()),
            }
            for name, (given, ranges) in amounts.items()
        }
    return figures


def _adding_up(totals: dict[str, "Range"], buildings: int) -> dict[str, dict[str, int]]:
    """Rounded so that the three expected totals still make the number of buildings."""
    red, yellow, green = (_whole(totals[tag]) for tag in ("red", "yellow", "green"))
    damaged = round(totals["red"].expected + totals["yellow"].expected)
    for total, expected in ((yellow, damaged - red["expected"]), (green, buildings - damaged)):
        total["expected"] = expected
        total["low"], total["high"] = min(total["low"], expected), max(total["high"], expected)
    return {"red": red, "yellow": yellow, "green": green}


def _whole(total: "Range") -> dict[str, int]:
    low, high = round(total.low, 6), round(total.high, 6)
    return {"low": math.floor(low), "expected": round(total.expected), "high": math.ceil(high)}
