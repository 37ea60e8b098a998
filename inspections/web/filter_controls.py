"""A selection of buildings, as the controls that change it and the words that state it."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.contrib.auth.models import User
from django.utils.html import format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inspections.core.filters import NONE, BuildingFilter, Selection
from inspections.counts.selectors.statistics import Names, name_of
from inspections.models.forecasts import Forecast

FURTHER = ("chance", "shaking", "attribute", "value")
OFFERED_SHAKING_G = ("0.05", "0.1", "0.2", "0.3", "0.4", "0.6", "0.8", "1")


@dataclass(frozen=True)
class Control:
    name: str
    label: str
    options: SafeString


@dataclass(frozen=True)
class Further:
    """The filters that are folded away until one is in use."""

    controls: list[Control]
    attributes: list[str]
    values: list[str]
    is_in_use: bool


@dataclass(frozen=True)
class Stated:
    """A filter in force. `without` is the query string that drops it."""

    name: str
    label: str
    values: list[str]
    text: str
    without: str


def controls(selection: Selection, names: Names, filters: Sequence[str]) -> list[Control]:
    """The options are joined here, since a template takes long over hundreds."""
    found = []
    for name in filters:
        chosen = selection.chosen.get(name, "")
        choices = {"": _("All")} | _choices(name, names)
        choices.setdefault(chosen, chosen)
        rows = ((id, " selected" * (id == chosen), text) for id, text in choices.items())
        options = format_html_join("", '<option value="{}"{}>{}</option>', rows)
        found.append(Control(name, _label(name), options))
    return found


def further_controls(selection: Selection) -> Further:
    """The forecast knows the register's columns, and whether there is a ShakeMap."""
    known = Forecast.objects.filter(campaign=selection.campaign)
    attributes, has_grid = known.values_list("attributes", "grid_path").first() or ({}, "")
    attributes = selection.hidden.out_of(attributes)
    names = ["chance", "shaking"] if has_grid or "shaking" in selection.chosen else ["chance"]
    return Further(
        controls(selection, {"shaking": {g: f"{g} g" for g in OFFERED_SHAKING_G}}, names),
        sorted(attributes),
        attributes.get(selection.chosen.get("attribute", ""), []),
        not selection.chosen.keys().isdisjoint(FURTHER),
    )


def stated(selection: Selection, names: Names, besides: Sequence[str] = ()) -> list[Stated]:
    return [
        Stated(
            name,
            _label(name),
            _values(selection, name),
            ", ".join(_text(selection, names, name, value) for value in _values(selection, name)),
            query_of(selection, without=name),
        )
        for name in selection.chosen
        if name not in besides
    ]


def query_of(selection: Selection, without: str = "") -> str:
    given = {name: _values(selection, name) for name in selection.chosen if name != without}
    return urlencode(given, doseq=True, safe=",")


def _values(selection: Selection, name: str) -> list[str]:
    value = selection.chosen[name]
    if name == "area":
        return [",".join(str(number) for corner in value for number in corner)]
    return value if isinstance(value, list) else [value]


def _text(selection: Selection, names: Names, name: str, value: str) -> str:
    if name == "area":
        return _("Drawn on the map")
    if name == "assignee":
        if value == NONE:
            return _("Nobody")
        person = User.objects.filter(memberships__campaign=selection.campaign, pk=value).first()
        return name_of(person) if person else value
    return _choices(name, names).get(value, value)


def _label(name: str) -> str:
    return str(BuildingFilter.base_filters[name].label)


def _choices(name: str, names: Names) -> dict[str, str]:
    fixed = BuildingFilter.base_filters[name].extra.get("choices")
    return {value: str(label) for value, label in fixed} if fixed else names.get(name, {})
