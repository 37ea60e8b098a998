from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.campaigns.selectors import register_columns
from inspections.campaigns.services.private_attributes import MAX_NAME_LENGTH
from inspections.core.privacy import private_in
from inspections.models.campaigns import Campaign


class NamesField(forms.MultipleChoiceField):
    """The choices may have changed since the page was made."""

    def valid_value(self, value: str) -> bool:
        return len(value) <= MAX_NAME_LENGTH


class PrivateForm(forms.Form):
    private_attributes = NamesField(
        label=_("Private columns"), required=False, widget=forms.CheckboxSelectMultiple
    )
    another = forms.CharField(
        label=_("Another column"),
        help_text=_("Its heading, if it is not listed or not yet imported."),
        required=False,
        max_length=MAX_NAME_LENGTH,
    )
    # So that an old page makes public only what was unticked on it.
    were_private = NamesField(required=False, widget=forms.MultipleHiddenInput)

    def __init__(self, data: Any, campaign: Campaign) -> None:
        chosen, private = campaign.private_attributes, private_in(campaign)
        super().__init__(data, initial={"private_attributes": chosen, "were_private": chosen})
        self.names = [*chosen, *(n for n in register_columns(campaign) if n not in private)]
        self.fields["private_attributes"].widget.choices = [(name, name) for name in self.names]

    def change(self) -> dict[str, list[str]]:
        ticked, were = self.cleaned_data["private_attributes"], self.cleaned_data["were_private"]
        return {
            "add": [*(name for name in ticked if name not in were), self.cleaned_data["another"]],
            "remove": [name for name in were if name not in ticked],
        }
