from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db.models import Count, Q, Sum
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.core.filters import Selection
from inspections.counts.selectors.counts import counts_of
from inspections.forecast.plans import adjusting
from inspections.forecast.plans.confirming import confirm_plan, undo_plan
from inspections.forecast.plans.forms import ChangeForm, PlanForm
from inspections.forecast.plans.proposing import propose_plan
from inspections.forecast.plans.rounds import Round, length_km, path_of, team_order
from inspections.lib.errors import Invalid, NotFound, Stale
from inspections.models.buildings import Building
from inspections.models.dispatch import DayPlan
from inspections.models.forecasts import Forecast
from inspections.models.undos import Skipped
from inspections.web.undo import UndoForm
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    id_in_query,
    posted,
    refusals_shown_on,
)

MOST_RECENT = 10


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def plans(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    earlier = campaign.plans.defer("proposed", "rounds").order_by("-pk")
    form = PlanForm(campaign, posted(request), earlier.first())
    if form.is_valid():
        return redirect(propose_plan(campaign=campaign, actor=request.user, **form.cleaned_data))
    recent = earlier.exclude(made_at=None).annotate(
        buildings=Sum("assignments__size"),
        standing=Count("assignments", filter=Q(assignments__undo=None)),
    )
    context = {
        "form": form,
        "districts": list(form.district_names.items()),
        "counts": counts_of(Selection(campaign)),
        "has_shakemap": Forecast.objects.filter(campaign=campaign).exclude(grid_path="").exists(),
        "recent": recent[:MOST_RECENT],
    }
    return form_page(request, "forecast/plans.html", context)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def plan(request: CampaignRequest, id: UUID) -> HttpResponse:
    found, form = _plan_by_id(request, id), ChangeForm(posted(request))
    if form.is_valid():
        try:
            team = _change(request, found, **form.cleaned_data)
            return redirect(found.get_absolute_url() + (f"?team={team}" if team else ""))
        except (Invalid, Stale) as refusal:
            form.add_error(None, refusal.message)
            found.refresh_from_db()
    return _page(request, found, change=form)


@campaign_page(get=None, post=Action.MANAGE)
def undo(request: CampaignRequest, id: UUID) -> HttpResponse:
    found, form = _plan_by_id(request, id), UndoForm(request.POST)
    if form.is_valid():
        with refusals_shown_on(form):
            undo_plan(plan=found, actor=request.user, **form.cleaned_data)
            return redirect(found)
    return _page(request, found, form=form)


def _plan_by_id(request: CampaignRequest, id: UUID) -> DayPlan:
    found = request.campaign.plans.filter(uuid=id).first()
    if found is None:
        raise NotFound(_("This campaign has no such plan. One that is not confirmed lasts a day."))
    return found


def _change(
    request: CampaignRequest, shown: DayPlan, action: str, revision: int, team: int, to: int
) -> int | None:
    """Gives the team whose round to show next."""
    if action == "confirm":
        confirm_plan(plan=shown, revision=revision, actor=request.user)
        messages.success(
            request, _("The rounds are assigned. Each tablet gets its own as it syncs.")
        )
    elif action == "reset":
        adjusting.reset_plan(shown, revision)
    elif action == "drop":
        adjusting.drop_round(shown, revision, team=team)
    elif action == "swap":
        adjusting.swap_rounds(shown, revision, team=team, to=to)
        return to
    else:
        ids = request.POST.getlist("building")
        ticked = {int(id) for id in ids if id.isdecimal() and len(id) < 19}
        target = to if action == "move" else None
        adjusting.move_stops(shown, revision, team=team, buildings=ticked, to=target)
        return team
    return None


def _page(request: CampaignRequest, shown: DayPlan, **forms: Any) -> HttpResponse:
    teams = dict(request.campaign.teams.values_list("pk", "name"))
    made = {each.team_id: each for each in shown.assignments.defer("building_ids")}
    rounds: list[dict[str, Any]] = [
        {**_summary(each), "name": teams.get(each["team"]), "assignment": made.get(each["team"])}
        for each in shown.rounds or []
    ]
    rounds.sort(key=lambda each: team_order(each["name"] or ""))
    chosen = next((each for each in rounds if each["team"] == id_in_query(request, "team")), None)
    stops = chosen["stops"] if chosen else []
    buildings = Building.objects.in_bulk([stop["id"] for stop in stops])
    busy = {each["team"] for each in rounds}
    undos = shown.assignments.exclude(undo=None).values("undo")
    context = {
        "plan": shown,
        "rounds": rounds,
        "total": {
            name: sum(each[name] for each in rounds)
            for name in ("size", "reds", "essential", "taken")
        },
        "idle": [teams[team] for team, _kept in shown.teams if team in teams.keys() - busy],
        # Before any tag, the forecast ranks buildings but cannot say how many are red.
        "has_tags": counts_of(Selection(request.campaign)).tagged > 0,
        "chosen": chosen,
        "stops": [(stop, buildings[stop["id"]]) for stop in stops],
        "teams": sorted(teams.items(), key=lambda team: team_order(team[1])),
        "is_changed": shown.rounds != shown.proposed,
        "is_standing": shown.assignments.filter(undo=None).exists(),
        "left_by_undo": Skipped.objects.filter(undo__in=undos).count(),
        "drawn": [_drawn(each, each is chosen) for each in rounds],
        "form": UndoForm(),
    }
    return form_page(request, "forecast/plan.html", context | forms)


def _summary(each: Round) -> dict[str, Any]:
    stops = each["stops"]
    return {
        **each,
        "size": len(stops),
        "reds": sum(stop["chance"] for stop in stops),
        "essential": sum(stop["essential"] for stop in stops),
        "taken": sum(stop["held_by"] not in (0, each["team"]) for stop in stops),
        "length_km": length_km(stops),
    }


def _drawn(each: dict[str, Any], is_chosen: bool) -> dict[str, Any]:
    stops = [
        {"number": number, "at": at}
        for number, stop in enumerate(each["stops"], start=1)
        for at in path_of([stop])
    ]
    return {"team": each["team"], "name": each["name"] or "", "chosen": is_chosen, "stops": stops}
