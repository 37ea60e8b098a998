from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.core.access import Action, actions_of
from inspections.counts.selectors.statistics import name_of
from inspections.dispatch.services import MAX_LIMIT
from inspections.models.campaigns import Campaign, Team


class AssignmentForm(forms.Form):
    to = forms.ChoiceField(label=_("Team or person"), required=False)
    limit = forms.IntegerField(
        label=_("At most this many buildings"),
        required=False,
        min_value=1,
        max_value=MAX_LIMIT,
        help_text=_("Essential buildings, such as hospitals, come first. Leave it empty for all."),
    )
    requested = forms.BooleanField(
        label=_("Someone asked for these inspections"),
        required=False,
        help_text=_("The forecast then does not take them as typical of their neighbours."),
    )

    def __init__(self, campaign: Campaign, data: Any = None) -> None:
        super().__init__(data)
        members = campaign.memberships.select_related("user").order_by("user__username")
        self.teams: dict[str, Team] = {f"team-{team.pk}": team for team in campaign.teams.all()}
        self.people: dict[str, User] = {
            f"person-{member.user_id}": member.user
            for member in members
            if Action.INSPECT in actions_of(member)
        }
        self.groups = [
            (gettext("Teams"), [(key, team.name) for key, team in self.teams.items()]),
            (gettext("People"), [(key, name_of(user)) for key, user in self.people.items()]),
        ]
        self.fields["to"].choices = self.groups  # type: ignore[attr-defined]

    def clean_to(self) -> str:
        chosen: str = self.cleaned_data["to"]
        if not chosen and "take_back" not in self.data:
            raise forms.ValidationError(gettext("Choose a team or a person."))
        return chosen


class ConfirmationForm(forms.Form):
    # How many the preview said would be taken from others.
    most_taken = forms.IntegerField(min_value=0, widget=forms.HiddenInput)
