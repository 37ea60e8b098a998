"""A pushover's curves, its hinges, and Ap against AT."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from inspections.buildings.display.answers import place_name
from inspections.buildings.display.charts import Bar, BarChart, Curves, Frame, Mark, along, curves
from inspections.buildings.display.members import member_name
from inspections.lib.numbers import figure, score
from scoring import Survey
from scoring.detailed.results import HingeCorners, HingeResult, Pushover, PushoverDirection
from scoring.rounding import under
from scoring.survey import AXES


@dataclass(frozen=True)
class HingeView:
    hinge: HingeResult
    name: str
    before: str
    after: str


@dataclass(frozen=True)
class DirectionView:
    name: str
    result: PushoverDirection
    capacity: Curves
    spectrum: Curves
    hinges: list[HingeView]


def demand_chart(pushover: Pushover) -> BarChart:
    at_g = pushover["at_g"]
    full = 1.1 * max(at_g, *(pushover[axis]["before"]["ap_g"] for axis in AXES))
    demand = Mark(along(at_g, full), f"AT = {figure(at_g, 3)} g")
    bars = []
    for axis in AXES:
        for label, state, style in (
            (_("Before, along %(direction)s"), pushover[axis]["before"], ""),
            (_("After, along %(direction)s"), pushover[axis]["after"], "governs"),
        ):
            ap_g = state["ap_g"]
            note = _("Falls short") if under(ap_g, at_g) else _("Enough")
            name, value = label % {"direction": axis}, f"{score(ap_g, 3)} g"
            bars.append(Bar(name, along(ap_g, full), value, note, style, [demand]))
    return BarChart(bars, [demand])


def directions(survey: Survey, pushover: Pushover) -> list[DirectionView]:
    return [_direction(survey, place_name(None, axis), pushover[axis]) for axis in AXES]


def _direction(survey: Survey, name: str, result: PushoverDirection) -> DirectionView:
    before, after = result["before"], result["after"]
    return DirectionView(
        name=name,
        result=result,
        capacity=curves(
            before["curve"],
            after["curve"],
            (before["roof_mm"], before["strength_kn"]),
            (after["roof_mm"], after["strength_kn"]),
        ),
        spectrum=curves(
            before["spectrum"],
            after["spectrum"],
            (before["sd_mm"], before["sa_g"]),
            (after["sd_mm"], after["sa_g"]),
        ),
        hinges=[_hinge(survey, hinge) for hinge in result["hinges"]],
    )


def _hinge(survey: Survey, hinge: HingeResult) -> HingeView:
    before, after = _corners(hinge["before"]), _corners(hinge["after"])
    x_max, y_max = (max(values) or 1 for values in zip(*before, *after, strict=True))
    frame = Frame(2, 3, 118, 41, x_max, y_max)
    name = member_name(survey, hinge["storey"], hinge["member"])
    return HingeView(hinge, name, frame.line(before), frame.line(after))


def _corners(hinge: HingeCorners) -> list[tuple[float, float]]:
    strength_kn = hinge["strength_kn"]
    plateau = [(hinge["yield_mm"], strength_kn), (hinge["plateau_end_mm"], strength_kn)]
    return [(0, 0), *plateau, (hinge["collapse_mm"], 0)]
