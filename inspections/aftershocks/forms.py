"""Forms for records, checks and scenarios. The services judge the values."""

import re
import unicodedata
from typing import Any, cast

from django import forms
from django.contrib.auth.models import User
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.aftershocks.selectors import record_names
from inspections.aftershocks.services.reinspection import MOST_ASSIGNED
from inspections.core.access import ALLOWED, Action
from inspections.lib.errors import Invalid
from inspections.models.campaigns import Campaign
from inspections.models.records import MAX_NAME_LENGTH
from response_sim.readers import M_S2_PER_UNIT
from response_sim.readers.text import MEGABYTE

BUILTIN_LABELS = {
    "wave_s": _("wave_s: a simulated design earthquake, short"),
    "wave_l": _("wave_l: a simulated design earthquake, long"),
}


def content_of(upload: UploadedFile, field: str, limit_bytes: int) -> bytes:
    if (upload.size or 0) > limit_bytes:
        message = gettext("The file is over the limit of %(limit)s MB.")
        raise Invalid.field(field, message % {"limit": limit_bytes // MEGABYTE})
    return bytes(upload.read())


class NumberField(forms.FloatField):
    """Typed as text, since a browser's own number box may read 1,5 as 15."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "size": 10, "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else unicodedata.normalize("NFKC", str(value)).strip()
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
            raise forms.ValidationError(
                gettext("This could be read in two ways. Write it with a point, or with no comma.")
            )
        return super().to_python(text.replace(",", "."))


class RecordForm(forms.Form):
    file = forms.FileField(
        label=_("Accelerogram"),
        required=False,
        help_text=_(
            "PEER, ESM, AFAD, K-NET, KiK-net, JMA, CWA, CSMIP, GeoNet, COSMOS, SMC, SLIST "
            "or plain columns."
        ),
    )
    name = forms.CharField(
        label=_("Name"),
        required=False,
        max_length=MAX_NAME_LENGTH,
        help_text=_("Inspections refer to the record by this. If empty, the file's name is used."),
    )
    units = forms.ChoiceField(
        label=_("Units"),
        required=False,
        choices=[("", ""), *((unit, unit.replace("s2", "s²")) for unit in M_S2_PER_UNIT)],
    )
    dt_s = NumberField(label=_("Time step (s)"), required=False)
    # A file that is already on the server, waiting for its units or time step.
    ticket = forms.UUIDField(required=False, widget=forms.HiddenInput)
    file_name = forms.CharField(required=False, max_length=255, widget=forms.HiddenInput)


class ShakingForm(forms.Form):
    record = forms.ChoiceField(label=_("Ground motion"))
    pga_g = NumberField(
        label=_("Peak ground acceleration (g)"),
        required=False,
        help_text=_("The record is scaled to this peak, such as 0.3."),
    )
    scale = NumberField(
        label=_("Or a factor on the record"),
        required=False,
        help_text=_("1 is the record as it is."),
    )

    def __init__(self, campaign: Campaign, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        names = record_names(campaign)
        cast(forms.ChoiceField, self.fields["record"]).choices = [
            (name, BUILTIN_LABELS.get(name, name)) for name in names
        ]

    def clean(self) -> None:
        strengths = ("pga_g", "scale", "grid")
        given = [name for name in strengths if self.cleaned_data.get(name) is not None]
        if len(given) != 1 and not self.errors:
            self.add_error(None, self.one_strength)

    one_strength = _("Give either a peak ground acceleration or a factor, and not both.")


class CheckForm(ShakingForm):
    period_s = NumberField(label=_("Period (s)"), required=False)
    yield_coefficient = NumberField(
        label=_("Yield coefficient"),
        required=False,
        help_text=_("Lateral strength divided by weight."),
    )
    ultimate_ductility = NumberField(label=_("Ultimate ductility"), required=False)


class ScenarioForm(ShakingForm):
    grid = forms.FileField(
        label=_("ShakeMap grid"),
        required=False,
        help_text=_("The event's grid.xml from the USGS, version 3.5 or 4."),
    )
    name = forms.CharField(label=_("Name (optional)"), required=False, max_length=200)

    one_strength = _("Give just one of these: a ShakeMap grid, a peak, or a factor.")


class AssignForm(forms.Form):
    count = forms.IntegerField(
        label=_("Buildings from the top of the list"),
        help_text=_("Those already sent back from this list are passed over."),
        min_value=1,
        max_value=MOST_ASSIGNED,
    )

    def __init__(self, campaign: Campaign, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        roles = [role for role, actions in ALLOWED.items() if Action.INSPECT in actions]
        people = User.objects.filter(memberships__campaign=campaign, memberships__role__in=roles)
        self.fields["team"] = forms.ModelChoiceField(
            campaign.teams.all(), label=gettext("Team"), required=False, empty_label=""
        )
        self.fields["assignee"] = forms.ModelChoiceField(
            people.order_by("username"),
            label=gettext("Or one person"),
            required=False,
            empty_label="",
        )


class HappenedForm(forms.Form):
    happened_at = forms.DateTimeField(
        label=_("When it struck"),
        help_text=_("In the campaign's time zone."),
        widget=forms.DateTimeInput({"type": "datetime-local", "step": 1}, "%Y-%m-%dT%H:%M:%S"),
    )
    from_pga_g = NumberField(
        label=_("Where the peak was at least (g)"), min_value=0, max_value=10, initial=0.2
    )


class ConfirmedHappenedForm(HappenedForm):
    confirmed = forms.BooleanField(label=_("This aftershock really happened."))
