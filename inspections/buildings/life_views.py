"""The pages that retire and restore a building, and take back a stage."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.buildings import retirement
from inspections.buildings.forms import RetirementForm, valid_data
from inspections.buildings.selectors import PAGE_SIZE, as_addressed, may_retire
from inspections.buildings.services import undo_stage
from inspections.core.access import Action
from inspections.core.history import RESTRICTING
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.search import matching
from inspections.lib.errors import Invalid, Stale
from inspections.web.undo import UndoForm
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    id_in_query,
    posted,
    show_refusal,
)


@campaign_page(get=Action.INSPECT, post=Action.INSPECT)
def retire(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = as_addressed(request.campaign, uuid)
    if building.retired_at:
        return redirect(building)
    form = RetirementForm(posted(request), initial={"revision": building.revision})
    may = may_retire(building, request.membership)
    status = 400 if form.errors else 200
    if form.is_valid():
        try:
            retirement.retire(building=building, actor=request.user, **form.cleaned_data)
        except (Invalid, Stale) as refusal:
            show_refusal(form, refusal)
            form.data = {"reason": form.data["reason"], "revision": building.revision}
            status = refusal.status
        else:
            return redirect(building)
    is_restricted = building.tag in RESTRICTING or building.posted_tag in RESTRICTING
    context = {
        "building": building,
        "form": form,
        "may_retire": may,
        "goes_to_review": is_restricted and Action.REVIEW not in request.may,
    }
    return render(request, "buildings/retire.html", context, status=status)


@campaign_page(get=None, post=Action.INSPECT)
def restore(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    retirement.restore(building=building_by_id(request.campaign, uuid), actor=request.user)
    building = building_by_id(request.campaign, uuid)
    messages.success(request, _("The building is part of the campaign."))
    if building.retired_number:
        message = _("Another building now has its register number, %(number)s. It may be the same.")
        messages.warning(request, message % {"number": building.retired_number})
    return redirect(building)


@campaign_page()
def retired(request: CampaignRequest) -> HttpResponse:
    words = request.GET.get("q", "").replace("\0", "")[:200]
    found = request.campaign.buildings.filter(retired_at__isnull=False, merged_into=None)
    found = matching(found, words).filter(pk__gt=id_in_query(request, "after") or 0)
    rows = list(found.order_by("pk")[: PAGE_SIZE + 1])
    after = rows[PAGE_SIZE - 1].pk if len(rows) > PAGE_SIZE else None
    context = {"buildings": rows[:PAGE_SIZE], "after": after, "words": words}
    return render(request, "buildings/retired.html", context)


@campaign_page(get=None, post=Action.INSPECT)
def take_back_stage(request: CampaignRequest, uuid: UUID, stage_id: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    reason = valid_data(UndoForm(request.POST))["reason"]
    undo_stage(building=building, stage_id=stage_id, actor=request.user, reason=reason)
    messages.success(request, _("The stage is taken back."))
    return redirect(building)
