import unicodedata
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.models.base import Tag
from inspections.models.buildings import Stage, Use

NO_PLACARD = "none"


class CoordinateField(forms.FloatField):
    """Degrees never have a thousands separator, so a comma is the decimal mark."""

    widget = forms.TextInput

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            value = unicodedata.normalize("NFKC", value).replace(",", ".")
        return super().to_python(value)


class DetailsForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=300, required=False)
    address = forms.CharField(label=_("Address"), max_length=500, required=False)
    latitude = CoordinateField(
        label=_("Latitude"), required=False, help_text=_("In degrees. South is negative.")
    )
    longitude = CoordinateField(
        label=_("Longitude"), required=False, help_text=_("In degrees. West is negative.")
    )
    use = forms.ChoiceField(
        label=_("Use"), choices=[("", _("Not known")), *Use.choices], required=False
    )
    dwellings = forms.IntegerField(label=_("Dwellings"), min_value=0, required=False)
    occupants = forms.IntegerField(label=_("Occupants"), min_value=0, required=False)


class PostingForm(forms.Form):
    tag = forms.ChoiceField(
        label=_("Placard now on the door"), choices=[*Tag.choices, (NO_PLACARD, _("No placard"))]
    )


class StageForm(forms.Form):
    stage = forms.ChoiceField(
        label=_("Stage"),
        choices=[("", _("No repair or demolition")), *Stage.choices],
        required=False,
    )
    note = forms.CharField(
        label=_("Note"),
        max_length=2000,
        required=False,
        help_text=_("For example, the number of the permit or the order."),
    )
