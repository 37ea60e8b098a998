from typing import Any

from django import forms
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from inspections.campaigns.forms.policy import option_fields, options_in
from inspections.campaigns.services.campaigns import DETAILS, time_zones


def _zones() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in sorted(time_zones())]


class CampaignForm(forms.Form):
    name = forms.CharField(
        label=_("Name"), help_text=_("It is printed on every placard."), max_length=200
    )
    time_zone = forms.ChoiceField(label=_("Time zone"), choices=_zones, initial="UTC")
    language = forms.ChoiceField(label=_("Language of placards"), choices=settings.LANGUAGES)
    second_language = forms.ChoiceField(
        label=_("Second language of placards"),
        choices=[("", _("No second language")), *settings.LANGUAGES],
        required=False,
    )
    contact = forms.CharField(
        label=_("Contact for residents"),
        help_text=_("A telephone number or an office. It appears on placards and the public page."),
        max_length=200,
        required=False,
    )

    def details(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in DETAILS}


class NewCampaignForm(CampaignForm):
    slug = forms.CharField(
        label=_("Short name"),
        help_text=_("For web addresses, such as hill-town. It cannot be changed later."),
        max_length=50,
        widget=forms.TextInput({"autocapitalize": "none"}),
    )
    also_reviews = forms.BooleanField(
        label=_("I am an engineer, and will also review tags"),
        help_text=_("Only a reviewer can relax or remove a tag."),
        required=False,
    )

    def __init__(self, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        self.tables = option_fields({})
        self.fields |= self.tables

    def table_rows(self) -> list[forms.BoundField]:
        return [self[name] for name in self.tables]

    def details(self) -> dict[str, Any]:
        own = {name: self.cleaned_data[name] for name in ("slug", "also_reviews")}
        return super().details() | own | {"options": options_in(self)}
