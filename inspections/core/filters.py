"""The filters that pages, exports and the API share, so that a URL means the same to each."""

from collections.abc import Mapping
from typing import Any

import django_filters as filters
from django import forms
from django.core.validators import RegexValidator
from django.db.models import Exists, OuterRef, Q, TextChoices
from django.utils.translation import gettext_lazy as _

from inspections.core.privacy import Hidden, private_in
from inspections.core.selectors.attributes import with_attribute
from inspections.core.selectors.buildings import buildings_of
from inspections.core.selectors.search import matching
from inspections.lib.areas import Corners, parse_corners, within
from inspections.lib.errors import Forbidden, Invalid
from inspections.models.base import Tag
from inspections.models.buildings import (
    ESSENTIAL_USES,
    Building,
    BuildingQuerySet,
    ReviewReason,
    Stage,
    Use,
    Visit,
)
from inspections.models.campaigns import Campaign
from inspections.models.forecasts import CHANCE_STEPS_PERCENT, BuildingForecast

NONE = "none"
ANY = "any"
ESSENTIAL = "essential"


class Work(TextChoices):
    NOT_VISITED = "not_visited", _("Not visited")
    NO_ACCESS = "no_access", _("No access")
    NOT_DETERMINED = "not_determined", _("Not determined")
    REPOST = "repost", _("Placard to re-post")
    REINSPECT = "reinspect", _("Re-inspection due")


WORK_LISTS: dict[str, Q] = {
    Work.NOT_VISITED: Q(visit=Visit.NOT_VISITED),
    Work.NO_ACCESS: Q(visit=Visit.NO_ACCESS),
    Work.NOT_DETERMINED: Q(visit=Visit.NOT_DETERMINED),
    Work.REPOST: Q(needs_posting=True),
    Work.REINSPECT: Q(reinspection_due_since__isnull=False),
}
ANY_WORK = Q(*WORK_LISTS.values(), _connector=Q.OR)

_ID = RegexValidator(rf"\A([1-9][0-9]{{0,17}}|{NONE})\Z", _("Give an id, or the word none."))
_G = RegexValidator(r"\A[0-9]{1,2}(\.[0-9]{1,6})?\Z", _("Give a number of g, such as 0.3."))


class AreaField(forms.CharField):
    def clean(self, value: Any) -> Corners | None:
        text = super().clean(value)
        return parse_corners(text) if text else None


class AreaFilter(filters.CharFilter):  # type: ignore[misc]
    field_class = AreaField


class BuildingFilter(filters.FilterSet):  # type: ignore[misc]
    q = filters.CharFilter(
        label=_("Search"),
        method="search",
        max_length=200,
        help_text="Words in the name, address or register number, whatever their case or accents.",
    )
    tag = filters.MultipleChoiceFilter(
        label=_("Tag"), choices=[*Tag.choices, (NONE, _("No tag"))], method="tagged"
    )
    district = filters.CharFilter(
        label=_("District"), method="belonging", validators=[_ID], help_text="An id, or `none`."
    )
    team = filters.CharFilter(
        label=_("Team"), method="belonging", validators=[_ID], help_text="An id, or `none`."
    )
    assignee = filters.CharFilter(
        label=_("Person"), method="belonging", validators=[_ID], help_text="An id, or `none`."
    )
    assigned = filters.ChoiceFilter(
        label=_("Assignment"),
        choices=[("no", _("Not yet assigned")), ("yes", _("Already assigned"))],
        method="given_out",
    )
    use = filters.ChoiceFilter(
        label=_("Use"),
        choices=[
            (ESSENTIAL, _("Essential buildings")),
            *Use.choices,
            (NONE, _("Use not recorded")),
        ],
        method="used_as",
    )
    work = filters.ChoiceFilter(
        label=_("Work list"), choices=[(ANY, _("Any work left")), *Work.choices], method="listed"
    )
    visit = filters.ChoiceFilter(label=_("Visit"), choices=Visit.choices)
    review_reason = filters.ChoiceFilter(
        label=_("Review"),
        choices=[(ANY, _("Awaiting review")), *ReviewReason.choices],
        method="marked",
    )
    stage = filters.ChoiceFilter(
        label=_("Repair or demolition"),
        choices=[(ANY, _("Any stage")), *Stage.choices],
        method="marked",
    )
    area = AreaFilter(
        label=_("Area"),
        method="inside",
        help_text="`lon,lat,lon,lat,…`: two corners of a box, or 3 to 100 of a polygon.",
    )
    chance = filters.ChoiceFilter(
        label=_("Forecast chance of red"),
        choices=[(str(percent), f"≥ {percent} %") for percent in CHANCE_STEPS_PERCENT],
        method="likely_red",
        help_text="Untagged buildings with at least this chance of red, in per cent.",
    )
    shaking = filters.CharFilter(
        label=_("Shaking of at least"),
        method="shaken",
        validators=[_G],
        help_text="In g: the main shock's PSA03, or PGA where its ShakeMap has no PSA03.",
    )
    attribute = filters.CharFilter(
        label=_("Column of the register"),
        method="having",
        max_length=200,
        help_text="The name of an attribute. Without `value`, any value will do.",
    )
    value = filters.CharFilter(
        label=_("Its value"),
        method="valued",
        max_length=200,
        help_text="Of `attribute`: a text, a number, or a range as `1950..1980` or `..1980`.",
    )

    class Meta:
        model = Building
        fields: list[str] = []

    def __init__(self, *given: Any, hidden: Hidden | None = None, **options: Any) -> None:
        super().__init__(*given, **options)
        # The API's filter backend gives only the request.
        self.hidden = self.request.parser_context["view"].hidden if hidden is None else hidden

    def search(self, buildings: BuildingQuerySet, name: str, words: str) -> BuildingQuerySet:
        return matching(buildings, words)

    def tagged(self, buildings: BuildingQuerySet, name: str, tags: list[str]) -> BuildingQuerySet:
        return buildings.filter(tag__in=["" if tag == NONE else tag for tag in tags])

    def belonging(self, buildings: BuildingQuerySet, name: str, id: str) -> BuildingQuerySet:
        return buildings.filter(**{name: None if id == NONE else int(id)})

    def given_out(self, buildings: BuildingQuerySet, name: str, answer: str) -> BuildingQuerySet:
        to_nobody = Q(team=None, assignee=None)
        return buildings.filter(to_nobody if answer == "no" else ~to_nobody)

    def used_as(self, buildings: BuildingQuerySet, name: str, use: str) -> BuildingQuerySet:
        return buildings.filter(use__in=uses_meant(use))

    def listed(self, buildings: BuildingQuerySet, name: str, work: str) -> BuildingQuerySet:
        return buildings.filter(ANY_WORK if work == ANY else WORK_LISTS[work])

    def marked(self, buildings: BuildingQuerySet, name: str, mark: str) -> BuildingQuerySet:
        return buildings.filter(~Q(**{name: ""}) if mark == ANY else Q(**{name: mark}))

    def inside(self, buildings: BuildingQuerySet, name: str, corners: Corners) -> BuildingQuerySet:
        return buildings.filter(within(corners))

    def likely_red(self, buildings: BuildingQuerySet, name: str, percent: str) -> BuildingQuerySet:
        return buildings.filter(_forecast_with(chance_percent__gte=int(percent)), tag="")

    def shaken(self, buildings: BuildingQuerySet, name: str, g: str) -> BuildingQuerySet:
        return buildings.filter(_forecast_with(shaking_mg__gte=max(round(1000 * float(g)), 1)))

    def having(self, buildings: BuildingQuerySet, name: str, attribute: str) -> BuildingQuerySet:
        if attribute in self.hidden:
            raise Forbidden(
                _("That column is private. Only coordinators and reviewers can use it.")
            )
        return with_attribute(buildings, attribute, self.form.cleaned_data["value"])

    def valued(self, buildings: BuildingQuerySet, name: str, value: str) -> BuildingQuerySet:
        if not self.form.cleaned_data["attribute"]:
            raise Invalid.field("attribute", _("Say which column must have this value."))
        return buildings


def _forecast_with(**conditions: int) -> Exists:
    return Exists(BuildingForecast.objects.filter(id=OuterRef("pk"), **conditions))


def uses_meant(use: str) -> list[str]:
    return list(ESSENTIAL_USES) if use == ESSENTIAL else ["" if use == NONE else use]


class Selection:
    """The buildings of a campaign that a query string names. Other parameters are ignored.

    `hidden` is what its reader may not see: every private column, unless it is given.
    """

    def __init__(
        self,
        campaign: Campaign,
        parameters: Mapping[str, Any] | None = None,
        hidden: Hidden | None = None,
    ) -> None:
        self.campaign = campaign
        self.hidden = private_in(campaign) if hidden is None else hidden
        self._filter = BuildingFilter(parameters or {}, buildings_of(campaign), hidden=self.hidden)
        if not self._filter.is_valid():
            errors = self._filter.errors.items()
            raise Invalid.fields([(name, text) for name, texts in errors for text in texts])
        self.chosen = {name: v for name, v in self._filter.form.cleaned_data.items() if v}

    @property
    def buildings(self) -> BuildingQuerySet:
        buildings: BuildingQuerySet = self._filter.qs
        return buildings


def filtered_buildings(
    campaign: Campaign, parameters: Mapping[str, Any], hidden: Hidden | None = None
) -> BuildingQuerySet:
    """The buildings that the filters choose, unordered. A bad value is refused, not ignored."""
    return Selection(campaign, parameters, hidden).buildings
