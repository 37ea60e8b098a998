"""What the scenario's map draws: the top of the list, and the shaking under it."""

from typing import Any
from uuid import UUID

from django.core.paginator import Paginator
from django.http import HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.aftershocks.arrays import load_grid
from inspections.aftershocks.descriptions import event_time
from inspections.aftershocks.forms import AssignForm, HappenedForm, ScenarioForm, content_of
from inspections.aftershocks.selectors import ranking, scenario_by_id
from inspections.aftershocks.services.reinspection import propose_top
from inspections.aftershocks.services.scenarios import cancel_scenario, read_grid, start_scenario
from inspections.aftershocks.shading import BANDS, shading_png
from inspections.core.access import Action
from inspections.core.services.late_arrivals import markings
from inspections.dispatch.views import preview_or_make, recent_with_undo
from inspections.lib.errors import Invalid, NotFound
from inspections.lib.numbers import margin
from inspections.models.scenarios import Scenario, Unranked
from inspections.web.guards.bodies import accepts_upload
from inspections.web.undo import UndoForm
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    refusals_shown_on,
    show_refusal,
)
from response_sim.shakemap import MAX_SHAKEMAP_BYTES

ROWS_A_PAGE = 25
MOST_MAPPED = 1_500


@accepts_upload(MAX_SHAKEMAP_BYTES)
@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def new(request: CampaignRequest) -> HttpResponse:
    form = ScenarioForm(request.campaign, request.POST or None, request.FILES or None)
    if form.is_valid():
        given = dict(form.cleaned_data)
        try:
            if given["grid"]:
                given["grid"] = read_grid(content_of(given["grid"], "grid", MAX_SHAKEMAP_BYTES))
            return redirect(start_scenario(campaign=request.campaign, actor=request.user, **given))
        except Invalid as refusal:
            show_refusal(form, refusal)
    status = 400 if form.errors else 200
    return render(request, "aftershocks/new_scenario.html", {"form": form}, status=status)


@campaign_page()
def show(request: CampaignRequest, id: UUID) -> HttpResponse:
    return scenario_page(request, scenario_by_id(request.campaign, id))


@campaign_page(get=None, post=Action.MANAGE)
def cancel(request: CampaignRequest, id: UUID) -> HttpResponse:
    scenario = scenario_by_id(request.campaign, id)
    cancel_scenario(scenario=scenario, actor=request.user)
    return redirect(scenario)


@campaign_page(get=None, post=Action.MANAGE)
def assign(request: CampaignRequest, id: UUID) -> HttpResponse:
    scenario = scenario_by_id(request.campaign, id)
    form = AssignForm(request.campaign, request.POST)
    if form.is_valid():
        asked = {"scenario": scenario, "actor": request.user, **form.cleaned_data}
        with refusals_shown_on(form):
            return redirect(preview_or_make(request, propose_top(**asked)) or scenario)
    return scenario_page(request, scenario, assign_form=form)


def scenario_page(request: CampaignRequest, scenario: Scenario, **refused: Any) -> HttpResponse:
    struck_at = event_time(scenario.grid["event"]["time"]) if scenario.grid else None
    context: dict[str, Any] = {"scenario": scenario, "struck_at": struck_at}
    context["markings"] = [
        (marking, UndoForm(auto_id=f"{marking.id}-%s"))
        for marking in markings([scenario.campaign_id])
        if marking.scenario == scenario.uuid
    ]
    if scenario.status == Scenario.Status.DONE and (counts := scenario.counts):
        reason = request.GET.get("list", "")
        reason = reason if reason in Unranked.values else ""
        rows = ranking(scenario).filter(unranked=reason)
        pages = Paginator(
            rows.prefetch_related("building__team", "building__assignee"), ROWS_A_PAGE
        )
        pages.count = counts["unranked"][reason] if reason else counts["ranked"]
        suggested = min(counts["in_use_under_1"] or counts["in_use"] or 1, ROWS_A_PAGE)
        page = pages.get_page(request.GET.get("page"))
        demolished = counts["unranked"].get(Unranked.DEMOLISHED, 0)
        sent_back = scenario.revisits.filter(building__in=[row.building_id for row in page])
        context |= {
            "rows": page,
            "sent_back": set(sent_back.values_list("building", flat=True)),
            "recent": recent_with_undo(request.campaign.assignments.filter(scenario=scenario)),
            "reason": reason,
            "lists": [(r, r.label, n) for r in Unranked if (n := counts["unranked"].get(r))],
            "unranked_count": counts["buildings"] - counts["ranked"] - demolished,
            "bands": BANDS,
            "most_mapped": MOST_MAPPED,
            "assign_form": AssignForm(request.campaign, initial={"count": suggested}),
            "happened_form": HappenedForm(
                initial={
                    "happened_at": scenario.happened_at or struck_at,
                    "from_pga_g": 0.2 if scenario.grid else 0,
                }
            ),
        }
    status = 400 if refused else 200
    return render(request, "aftershocks/scenario.html", context | refused, status=status)


@campaign_page()
def places(request: CampaignRequest, id: UUID) -> HttpResponse:
    rows = ranking(scenario_by_id(request.campaign, id)).prefetch_related("building")
    shown = [
        {
            "id": row.building.uuid,
            "name": str(row.building),
            "position": [row.building.latitude, row.building.longitude],
            "tag": row.tag or None,
            "place": None if row.unranked else place,
            "urgent": row.margin is not None and row.margin < 1 and not row.out_of_use,
            "text": Unranked(row.unranked).label
            if row.margin is None
            else _("Margin: %(margin)s") % {"margin": margin(row.margin)},
            "strength_assumed": row.strength_assumed,
        }
        for place, row in enumerate(rows[:MOST_MAPPED], start=1)
        if row.building.latitude is not None and row.building.retired_at is None
    ]
    return JsonResponse({"buildings": shown})


@campaign_page()
def shaking(request: CampaignRequest, id: UUID) -> HttpResponse:
    scenario = scenario_by_id(request.campaign, id)
    if not scenario.grid_path:
        raise NotFound(_("This scenario has no ShakeMap."))
    try:
        west, south, east, north = map(float, request.GET.get("box", "").split(","))
        if not (-720 <= west < east <= 720 and -90 <= south < north <= 90):
            raise ValueError
    except ValueError:
        raise Invalid.field("box", _("Give west, south, east and north, in degrees.")) from None
    picture = shading_png(load_grid(scenario.grid_path), west, south, east, north)
    return HttpResponse(picture, content_type="image/png")
