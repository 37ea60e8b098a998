"""Recording what has become of a building. None of it changes the standing tag."""

from typing import Any
from uuid import UUID

from django.contrib import messages
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.buildings.forms import NO_PLACARD, DetailsForm, PostingForm, StageForm
from inspections.buildings.services.corrections import CORRECTABLE, correct_details
from inspections.buildings.services.stages import set_stage
from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.core.services.decisions import record_posting
from inspections.lib.errors import Invalid
from inspections.web.views.base import CampaignRequest, campaign_page, show_refusal


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def details(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    present = {name: getattr(building, name) for name in CORRECTABLE}
    form = DetailsForm(request.POST if request.method == "POST" else None, initial=present)
    if form.is_valid():
        sent = {name: value for name, value in form.cleaned_data.items() if name in request.POST}
        try:
            correct_details(building=building, user=request.user, details=sent)
        except Invalid as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The building's details are saved."))
            return redirect(building)
    context = {"building": building, "form": form}
    return render(request, "buildings/details.html", context, status=400 if form.errors else 200)


@campaign_page(get=None, post=Action.INSPECT)
def posting(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    tag = _valid(PostingForm(request.POST))["tag"]
    record_posting(building=building, user=request.user, tag="" if tag == NO_PLACARD else tag)
    messages.success(request, _("The placard on the door is recorded."))
    return redirect(building)


@campaign_page(get=None, post=Action.INSPECT)
def stage(request: CampaignRequest, uuid: UUID) -> HttpResponse:
    building = building_by_id(request.campaign, uuid)
    set_stage(building=building, user=request.user, **_valid(StageForm(request.POST)))
    messages.success(request, _("The stage is recorded. Only a reviewer can change the tag."))
    return redirect(building)


def _valid(form: Form) -> dict[str, Any]:
    if not form.is_valid():
        raise Invalid.fields([(name, texts[0]) for name, texts in form.errors.items()])
    return form.cleaned_data
