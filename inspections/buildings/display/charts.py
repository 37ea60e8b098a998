"""The geometry of bar and line charts. They are SVG, so they print and need no script.

Coordinates are text: a template would write a float with the language's decimal comma.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from inspections.lib.numbers import figure

Points = Sequence[Sequence[float]]


@dataclass(frozen=True)
class Mark:
    at: str
    label: str


@dataclass(frozen=True)
class Bar:
    label: str
    width: str
    value: str
    note: str = ""
    style: str = ""
    limits: Sequence[Mark] = ()


@dataclass(frozen=True)
class BarChart:
    bars: list[Bar]
    scale: list[Mark]


def along(value: float, full: float = 100) -> str:
    return f"{100 * min(max(value / full, 0), 1):.2f}%"


def marks(*values: float) -> list[Mark]:
    return [Mark(along(value), figure(value)) for value in values]


@dataclass(frozen=True)
class Frame:
    """A plot's area within its viewBox, and the values at its far edges."""

    left: float
    top: float
    right: float
    bottom: float
    x_max: float
    y_max: float

    def x(self, value: float) -> str:
        return f"{self.left + (self.right - self.left) * value / self.x_max:.1f}"

    def y(self, value: float) -> str:
        return f"{self.bottom - (self.bottom - self.top) * value / self.y_max:.1f}"

    def line(self, points: Points) -> str:
        return " ".join(f"{self.x(x)},{self.y(y)}" for x, y in points)


@dataclass(frozen=True)
class Curves:
    """One quantity before and after the damage, with a point marked on each."""

    before: str
    after: str
    before_point: tuple[str, str]
    after_point: tuple[str, str]
    x_ticks: list[Mark]
    y_ticks: list[Mark]


def curves(
    before: Points,
    after: Points,
    before_point: tuple[float, float],
    after_point: tuple[float, float],
) -> Curves:
    """Lay out the curves for the viewBox of buildings/curves.html."""
    everything = [*before, *after, before_point, after_point]
    x_ticks = _ticks(max(point[0] for point in everything))
    y_ticks = _ticks(max(point[1] for point in everything))
    frame = Frame(62, 12, 384, 204, x_ticks[-1], y_ticks[-1])
    return Curves(
        before=frame.line(before),
        after=frame.line(after),
        before_point=(frame.x(before_point[0]), frame.y(before_point[1])),
        after_point=(frame.x(after_point[0]), frame.y(after_point[1])),
        x_ticks=[Mark(frame.x(tick), figure(tick)) for tick in x_ticks],
        y_ticks=[Mark(frame.y(tick), figure(tick)) for tick in y_ticks],
    )


def _ticks(highest: float) -> list[float]:
    """Round values from zero to just past `highest`, in at most five steps."""
    highest = highest if highest > 1e-6 else 1
    unit = 10.0 ** math.floor(math.log10(highest / 5))
    step = next(unit * size for size in (1, 2, 5, 10, 20) if 5 * unit * size >= highest)
    return [step * index for index in range(math.ceil(highest / step) + 1)]
