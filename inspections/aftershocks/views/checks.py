"""Asking for one inspection's aftershock check. The building's page holds the same form."""

from uuid import UUID

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme

from inspections.aftershocks.forms import CheckForm
from inspections.aftershocks.services.checks import ask_for_check, retry_check
from inspections.core.access import Action
from inspections.core.selectors.inspections import inspection_by_id
from inspections.lib.errors import Invalid
from inspections.web.views.base import CampaignRequest, campaign_page, show_refusal
from scoring.structures import applies


@campaign_page(post=Action.INSPECT)
def check(request: CampaignRequest, id: UUID) -> HttpResponse:
    inspection = inspection_by_id(request.campaign, id)
    back, form = _way_back(request, id), None
    if request.method == "POST":
        form = CheckForm(request.campaign, request.POST, auto_id="check_%s")
        if form.is_valid():
            try:
                ask_for_check(inspection=inspection, actor=request.user, request=form.cleaned_data)
            except Invalid as refusal:
                show_refusal(form, refusal)
            else:
                return redirect(f"{back}#aftershock")
    is_covered = applies("aftershock", inspection.survey.structure)
    context = {"inspection": inspection, "form": form, "next": back, "is_covered": is_covered}
    return render(request, "aftershocks/check.html", context, status=400 if form else 200)


@campaign_page(get=None, post=Action.INSPECT)
def retry(request: CampaignRequest, id: UUID) -> HttpResponse:
    retry_check(inspection=inspection_by_id(request.campaign, id), actor=request.user)
    return redirect(f"{_way_back(request, id)}#aftershock")


def _way_back(request: CampaignRequest, id: UUID) -> str:
    given = request.POST.get("next", "")
    is_plain_path = given.startswith("/") and given.isprintable() and len(given) < 1000
    if is_plain_path and url_has_allowed_host_and_scheme(given, None):
        return given
    return reverse("check", args=[request.campaign.slug, id])
