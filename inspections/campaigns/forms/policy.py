"""The policy's form, derived from the models that scoring reads."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from pydantic.fields import FieldInfo

from inspections.campaigns.display import FIELDS, THRESHOLDS, extra, shown, threshold_text, title_of
from inspections.campaigns.selectors import values_of
from inspections.models.campaigns import PolicyVersion
from scoring import STANDARD_POLICY
from scoring.survey import Options

_NUMBER = r"-?(?:[0-9]+\.?[0-9]*|\.[0-9]+)"


class ThresholdField(forms.CharField):
    """Takes 1.5, 1,5 or 1/60. No threshold reaches 1,000, so a comma is always a decimal one."""

    def __init__(self, name: str, info: FieldInfo, present: float) -> None:
        standard = _("Standard: %(value)s.") % {"value": shown(name, info.default)}
        unit = extra(info).get("x-unit")
        super().__init__(
            label=f"{title_of(name)} ({unit})" if unit else title_of(name),
            help_text=f"{_(info.description or '')} {standard}",
            max_length=30,
            initial=threshold_text(name, present),
            widget=forms.TextInput({"inputmode": "text" if unit == "rad" else "decimal"}),
        )
        self.present = present

    def clean(self, value: Any) -> float:
        text = "".join(unicodedata.normalize("NFKC", super().clean(value)).split())
        # The form shows a rounded value, which must not count as a change.
        if text == self.initial:
            return self.present
        parts = re.fullmatch(f"({_NUMBER})(?:/({_NUMBER}))?", text.replace(",", "."))
        if not parts or not float(parts[2] or 1):
            raise forms.ValidationError(_("Expected a number, such as 1.5, 1,5 or 1/60."))
        number = float(parts[1]) / float(parts[2] or 1)
        return int(number) if number.is_integer() else number


def option_fields(present: Mapping[str, Any]) -> dict[str, forms.Field]:
    return {
        name: forms.ChoiceField(
            label=title_of(name),
            help_text=_(info.description or ""),
            choices=[(value, _(label)) for value, label in extra(info)["x-labels"].items()],
            initial=present.get(name, info.default),
        )
        for name, info in Options.model_fields.items()
    }


def options_in(form: forms.Form) -> dict[str, Any]:
    return {name: form.cleaned_data[name] for name in Options.model_fields}


class PolicyForm(forms.Form):
    def __init__(self, start_from: PolicyVersion, data: Any = None) -> None:
        super().__init__(data)
        present = values_of(start_from)
        self.fields["name"] = forms.CharField(
            label=_("Name of the changed policy"),
            help_text=_("It is recorded with every result, beside the version."),
            max_length=100,
            initial="" if start_from.name == STANDARD_POLICY.name else start_from.name,
        )
        self.fields |= option_fields(present)
        self.fields |= {key: ThresholdField(key, FIELDS[key], present[key]) for key in THRESHOLDS}

    def option_rows(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in Options.model_fields)

    def threshold_rows(self) -> Iterator[forms.BoundField]:
        return (self[name] for name in THRESHOLDS)

    def proposal(self) -> dict[str, Any]:
        thresholds = {name: self.cleaned_data[name] for name in THRESHOLDS}
        name = self.cleaned_data["name"]
        return {"name": name, "thresholds": thresholds, "options": options_in(self)}
