"""Forms for accounts, members, teams and invitations."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm, UsernameField
from django.contrib.auth.models import User
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.models.campaigns import Campaign, Role
from inspections.people.selectors import tokens_of
from inspections.people.services.invitations import DEFAULT_DAYS, MAX_DAYS, MAX_PLACES
from inspections.web.guards import rates

ROLE_HELP = {
    Role.INSPECTOR: _("Inspects buildings and posts placards."),
    Role.REVIEWER: _("An engineer who inspects, and who can relax or remove a tag."),
    Role.COORDINATOR: _("Runs the campaign: people, register, dispatch and policy."),
    Role.VIEWER: _("Sees the campaign and changes nothing."),
}


def _password_field(label: Any, autocomplete: str, help_text: Any = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(
        label=label, help_text=help_text, strip=False, max_length=1000, widget=widget
    )


class SignInForm(AuthenticationForm):
    """Only failures count towards the limits, so a whole team can sign in from one address."""

    username = UsernameField(label=_("User name"), widget=forms.TextInput({"autofocus": True}))
    password = _password_field(_("Password"), "current-password")

    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("The user name or the password is wrong. Capital letters matter."),
    }

    def clean(self) -> dict[str, Any]:
        request: Any = self.request
        limits = {
            "sign_in_address": rates.address_of(request),
            "sign_in_account": self.cleaned_data.get("username"),
        }
        for limit, who in limits.items():
            rates.check(limit, who)
        try:
            return super().clean()
        except forms.ValidationError:
            # Tries while locked out test no password, and must not use up the team's allowance.
            if not getattr(request, "axes_locked_out", False):
                for limit, who in limits.items():
                    rates.note(limit, who)
            raise


class NameForm(forms.Form):
    full_name = forms.CharField(
        label=_("Your name"),
        help_text=_("It appears beside your inspections and decisions."),
        max_length=150,
        widget=forms.TextInput({"autocomplete": "name"}),
    )


class NewPasswordForm(forms.Form):
    password = _password_field(
        _("New password"), "new-password", _("At least 8 characters, and not a common password.")
    )
    again = _password_field(_("The same password again"), "new-password")

    def clean_again(self) -> str:
        again: str = self.cleaned_data["again"]
        if self.cleaned_data.get("password", again) != again:
            raise forms.ValidationError(gettext("The two passwords differ."))
        return again


class ReplacePasswordForm(NewPasswordForm):
    keep_tokens = forms.BooleanField(
        label=_("Keep my API tokens working"),
        help_text=_("Otherwise they are revoked. Keep them only if nobody else had your password."),
        required=False,
    )

    def __init__(self, user: User, data: Any = None) -> None:
        super().__init__(data)
        self.user = user
        if not tokens_of(user).exists():
            del self.fields["keep_tokens"]

    @property
    def choices(self) -> dict[str, Any]:
        given = self.cleaned_data
        return {"password": given["password"], "keep_tokens": given.get("keep_tokens", False)}


class ChangePasswordForm(ReplacePasswordForm):
    current = _password_field(_("Current password"), "current-password")
    field_order = ["current"]

    def clean_current(self) -> str:
        current: str = self.cleaned_data["current"]
        rates.check("sign_in_account", self.user.username)
        if not self.user.check_password(current):
            rates.note("sign_in_account", self.user.username)
            raise forms.ValidationError(gettext("That is not your current password."))
        return current


class NewAccountForm(NameForm, NewPasswordForm):
    username = UsernameField(
        label=_("User name"),
        help_text=_("You will sign in with it. Letters and digits, with no spaces."),
        max_length=150,
    )
    field_order = ["full_name", "username"]


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What is the token for?"), max_length=100)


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
