from typing import Any
from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.buildings.selectors.case import as_addressed
from inspections.core.access import Action
from inspections.core.filters import filtered_buildings
from inspections.core.selectors.buildings import building_by_id
from inspections.core.standing import strictest
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building
from inspections.review.forms import MergeForm
from inspections.review.selectors.duplicates import (
    MAX_SUGGESTIONS,
    NEAR_M,
    candidate,
    likely_duplicates,
)
from inspections.review.services import merge
from inspections.web.views.base import CampaignRequest, campaign_page, show_refusal


@campaign_page(get=Action.REVIEW, post=Action.REVIEW)
def merge_page(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    """First a duplicate is chosen; then the two are shown together, and the merge confirmed."""
    building = building_by_id(request.campaign, uuid)
    if request.method != "POST" and "duplicate" not in request.GET:
        return render(request, "review/duplicates.html", _candidates(request, building))

    chosen = _duplicate_id(request.POST if request.method == "POST" else request.GET)
    form = MergeForm(request.POST or None, initial={"duplicate": chosen})
    status = 400 if form.errors else 200
    if form.is_valid():
        try:
            merge(
                survivor=as_addressed(request.campaign, uuid),
                duplicate=as_addressed(request.campaign, chosen),
                reviewer=request.user,
                reason=form.cleaned_data["reason"],
            )
        except (Invalid, Stale) as refusal:
            show_refusal(form, refusal)
            status = refusal.status
        else:
            messages.success(request, _("The two records are now one. Both histories are kept."))
            return redirect(building)
    duplicate = building_by_id(request.campaign, chosen)
    if duplicate == building:
        messages.info(request, _("Those two records are already one."))
        return redirect(building)
    context = {
        "building": building,
        "other": candidate(building, duplicate),
        "tag": strictest([building.tag, duplicate.tag]),
        "form": form,
    }
    return render(request, "review/merge.html", context, status=status)


def _duplicate_id(given: Any) -> UUID:
    try:
        return UUID(given.get("duplicate", ""))
    except ValueError:
        raise Invalid.field("duplicate", _("Choose another building of this campaign.")) from None


def _candidates(request: CampaignRequest, building: Building) -> dict[str, Any]:
    words = request.GET.get("q", "").strip()
    if words:
        matches = filtered_buildings(request.campaign, request.GET).exclude(pk=building.pk)
        found = [candidate(building, other) for other in matches.order_by("pk")[:MAX_SUGGESTIONS]]
    else:
        found = likely_duplicates(building)
    return {"building": building, "candidates": found, "words": words, "near_m": int(NEAR_M)}
