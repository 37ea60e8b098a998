"""The filters that pages, exports and the API share, so that a URL means the same to each."""

import django_filters as filters
from django.utils.translation import gettext_lazy as _

from inspections.models.base import Tag
from inspections.models.buildings import Building, BuildingQuerySet, Use, Visit
from inspections.text import fold

NO_TAG = "none"


class BuildingFilter(filters.FilterSet):  # type: ignore[misc]
    q = filters.CharFilter(label=_("Search"), method="search", max_length=200)
    tag = filters.MultipleChoiceFilter(
        label=_("Tag"), choices=[*Tag.choices, (NO_TAG, _("No tag"))], method="tagged"
    )
    use = filters.ChoiceFilter(label=_("Use"), choices=Use.choices)
    visit = filters.ChoiceFilter(label=_("Visit"), choices=Visit.choices)

    class Meta:
        model = Building
        fields: list[str] = []

    def search(self, buildings: BuildingQuerySet, name: str, words: str) -> BuildingQuerySet:
        for word in fold(words).split():
            buildings = buildings.filter(search_text__contains=word)
        return buildings

    def tagged(self, buildings: BuildingQuerySet, name: str, tags: list[str]) -> BuildingQuerySet:
        return buildings.filter(tag__in=["" if tag == NO_TAG else tag for tag in tags])
