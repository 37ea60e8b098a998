from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inspections.models.campaigns import Campaign, Role
from inspections.people.services.invitations import DEFAULT_DAYS, MAX_DAYS, MAX_PLACES

ROLE_HELP = {
    Role.INSPECTOR: _("Inspects buildings and posts placards."),
    Role.REVIEWER: _("An engineer who inspects, and who can relax or remove a tag."),
    Role.COORDINATOR: _("Runs the campaign: people, register, dispatch and policy."),
    Role.VIEWER: _("Sees the campaign and changes nothing."),
}


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=_("Role"), choices=Role.choices, initial=Role.INSPECTOR)
    team = forms.TypedChoiceField(label=_("Team"), required=False, empty_value=None)

    def __init__(self, campaign: Campaign, data: Any = None, **options: Any) -> None:
        super().__init__(data, **options)
        teams = {str(team.pk): team for team in campaign.teams.all()}
        field: Any = self.fields["team"]
        field.choices, field.coerce = [("", _("No team")), *teams.items()], teams.get

    def roles(self) -> list[tuple[Role, Any]]:
        return list(ROLE_HELP.items())


class MemberForm(RoleForm):
    also_reviews = forms.BooleanField(
        label=_("This coordinator is an engineer who also reviews tags"), required=False
    )


class InvitationForm(RoleForm):
    places = forms.IntegerField(
        label=_("Number of people"),
        help_text=_("The link stops working once this many have joined."),
        min_value=1,
        max_value=MAX_PLACES,
        initial=1,
    )
    days = forms.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=MAX_DAYS, initial=DEFAULT_DAYS
    )
    note = forms.CharField(
        label=_("Who it is for"),
        help_text=_("Optional. Only coordinators see this."),
        max_length=100,
        required=False,
    )


class TeamForm(forms.Form):
    name = forms.CharField(label=_("Name of the team"), max_length=100)
