"""The working as tables. Groups with the same steps stand side by side, one to a column."""

from dataclasses import dataclass

from django.utils.translation import gettext as _

from inspections.buildings.display.answers import place_name
from inspections.buildings.display.members import member_name
from inspections.lib.numbers import figure
from scoring import Result, Survey
from scoring.working import METHOD_LABELS, Group, Step

MAX_COLUMNS = 4


@dataclass(frozen=True)
class WorkingTable:
    # Each column's place, and its member if it has one.
    heads: list[tuple[str, str]]
    rows: list[tuple[Step, str, list[str]]]


@dataclass(frozen=True)
class MethodWorking:
    title: str
    tables: list[WorkingTable]


def working_of(survey: Survey, result: Result) -> list[MethodWorking]:
    alike: dict[str, dict[tuple[object, ...], list[Group]]] = {}
    for group in result["working"]:
        shape = tuple((s["symbol"], s["label"], s["source"], s["ours"]) for s in group["steps"])
        alike.setdefault(group["method"], {}).setdefault(shape, []).append(group)
    return [
        MethodWorking(
            _(label),
            [
                _table(survey, groups[start : start + MAX_COLUMNS])
                for groups in alike[method].values()
                for start in range(0, len(groups), MAX_COLUMNS)
            ],
        )
        for method, label in METHOD_LABELS.items()
        if method in alike
    ]


def _table(survey: Survey, groups: list[Group]) -> WorkingTable:
    rows = [
        (steps[0], _(steps[0]["label"]), [_value(step["value"]) for step in steps])
        for steps in zip(*(group["steps"] for group in groups), strict=True)
    ]
    return WorkingTable([_head(survey, group) for group in groups], rows)


def _head(survey: Survey, group: Group) -> tuple[str, str]:
    storey, member = group["storey"], group["member"]
    name = "" if storey is None or member is None else member_name(survey, storey, member)
    return place_name(storey, group["direction"]) or _("Value"), name


def _value(value: float | str) -> str:
    if isinstance(value, str):
        return _(value) if value else ""
    return figure(value)
