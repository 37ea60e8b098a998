from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from inspections.forecast.plans.rounds import team_order
from inspections.forecast.sampling import MOST_IN_A_DAY
from inspections.models.campaigns import Campaign
from inspections.models.dispatch import DayPlan

USUAL_SIZE = 25
MOST_IN_A_PLAN = 25_000


class PlanForm(forms.Form):
    """It starts from the choices of `like`, an earlier plan."""

    teams = forms.TypedMultipleChoiceField(
        coerce=int, error_messages={"required": _("Tick at least one team.")}
    )
    size = forms.IntegerField(
        label=_("Buildings for each team"), min_value=1, max_value=MOST_IN_A_DAY
    )
    includes_held = forms.BooleanField(
        label=_("Include what these teams hold and have not visited"),
        required=False,
        help_text=_("Such as yesterday's leftovers. Let the tablets sync first."),
    )

    def __init__(self, campaign: Campaign, data: Any, like: DayPlan | None) -> None:
        teams = campaign.teams.values_list("pk", "name")
        self.team_names = dict(sorted(teams, key=lambda team: team_order(team[1])))
        self.district_names = dict(campaign.districts.values_list("pk", "name"))
        self.earlier: dict[int, list[int]] = dict(like.teams) if like else {}
        initial = {"size": like.size if like else USUAL_SIZE}
        super().__init__(data, initial=initial | {"includes_held": not like or like.includes_held})
        self.fields["teams"].choices = self.team_names  # type: ignore[attr-defined]

    def rows(self) -> list[dict[str, Any]]:
        """Each team, whether it is ticked, and the districts that it is kept to."""
        ticked = self.earlier or self.team_names
        return [
            {
                "id": team,
                "name": name,
                "ticked": str(team) in self["teams"].value() if self.is_bound else team in ticked,
                "districts": [(id, self.district_names[id]) for id in self._districts_of(team)],
            }
            for team, name in self.team_names.items()
        ]

    def clean(self) -> dict[str, Any]:
        teams = dict.fromkeys(self.cleaned_data.get("teams", []))
        if len(teams) * self.cleaned_data.get("size", 0) > MOST_IN_A_PLAN:
            message = gettext("A plan holds at most %(number)s buildings.")
            self.add_error("size", message % {"number": MOST_IN_A_PLAN})
        return self.cleaned_data | {"teams": {team: self._districts_of(team) for team in teams}}

    def _districts_of(self, team: int) -> list[int]:
        data: Any = self.data
        given = data.getlist(f"districts-{team}") if self.is_bound else self.earlier.get(team, [])
        chosen = set(map(str, given))
        return [id for id in self.district_names if str(id) in chosen] if chosen else []


class ChangeForm(forms.Form):
    action = forms.ChoiceField(
        choices=[(name, name) for name in ("confirm", "reset", "remove", "move", "swap", "drop")]
    )
    revision = forms.IntegerField()
    team = forms.IntegerField(required=False, min_value=1, max_value=2**62)
    to = forms.IntegerField(required=False, min_value=1, max_value=2**62)

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("action") in ("move", "swap") and not given.get("to"):
            raise forms.ValidationError(gettext("Choose the other team."))
        return given
