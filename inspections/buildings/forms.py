import unicodedata
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.lib.errors import Invalid
from inspections.models.base import Tag
from inspections.models.buildings import Stage, Use
from inspections.web.undo import UndoForm

NO_PLACARD = "none"
_POSITION = ("latitude", "longitude")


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
    clear_position = forms.BooleanField(label=_("Remove its position"), required=False)

    def __init__(self, data: Any = None, *, initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        if initial["latitude"] is None:
            del self.fields["clear_position"]

    def clean(self) -> None:
        """Empty fields may only mean that the form was opened before the position arrived."""
        given = self.cleaned_data
        is_emptied = all(n in self.data and given.get(n, 0) is None for n in _POSITION)
        if is_emptied and given.get("clear_position") is False:
            message = _("Its position is %(latitude)s, %(longitude)s. Enter one, or remove it.")
            self.add_error("latitude", message % self.initial)

    @property
    def details(self) -> dict[str, Any]:
        sent = {name: value for name, value in self.cleaned_data.items() if name in self.data}
        return sent | dict.fromkeys(_POSITION) if sent.pop("clear_position", False) else sent


class RetirementForm(UndoForm):
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)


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


def valid_data(form: forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        raise Invalid.fields([(name, texts[0]) for name, texts in form.errors.items()])
    return form.cleaned_data
