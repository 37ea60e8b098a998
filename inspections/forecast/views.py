from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inspections.aftershocks.forms import content_of
from inspections.aftershocks.services.scenarios import read_grid
from inspections.core.access import Action
from inspections.counts.selectors.statistics import group_names
from inspections.forecast.display import check_chart, history_chart, shown
from inspections.forecast.refreshing import KIND
from inspections.forecast.selectors import named_districts, stored_forecast
from inspections.forecast.shakemaps import remove_shakemap, set_shakemap
from inspections.models.jobs import Job
from inspections.web.guards.bodies import accepts_upload
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    posted,
    refusals_shown_on,
)
from response_sim.shakemap import MAX_SHAKEMAP_BYTES


class ShakeMapForm(forms.Form):
    grid = forms.FileField(
        label=gettext_lazy("The main shock's ShakeMap"),
        help_text=gettext_lazy("The event's grid.xml file, with PGA or PSA03."),
    )


@accepts_upload(MAX_SHAKEMAP_BYTES)
@campaign_page(post=Action.MANAGE)
def overview(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    if posted(request, "remove") is not None:
        remove_shakemap(campaign=campaign, actor=request.user)
        messages.success(request, _("The ShakeMap was removed."))
        return redirect(request.path)
    form = ShakeMapForm(posted(request), request.FILES or None)
    if form.is_valid():
        with refusals_shown_on(form):
            grid = read_grid(content_of(form.cleaned_data["grid"], "grid", MAX_SHAKEMAP_BYTES))
            set_shakemap(campaign=campaign, actor=request.user, grid=grid)
            messages.success(request, _("The forecast now uses this ShakeMap."))
            return redirect(request.path)
    statuses = set(campaign.jobs.filter(kind=KIND).values_list("status", flat=True))
    forecast = stored_forecast(campaign)
    figures = forecast.figures if forecast.figures and forecast.figures["buildings"] else None
    has_failed = Job.Status.FAILED in statuses
    # Polling reloads the page, which would drop a file that has been chosen.
    is_outdated = not figures or figures["shakemap"] != forecast.shakemap
    context = {
        "form": form,
        "forecast": forecast,
        "figures": figures and shown(figures),
        "districts": [shown(each) for each in named_districts(forecast, group_names(campaign))],
        "history": history_chart(forecast.history),
        "checks": check_chart(forecast.checks),
        "has_failed": has_failed,
        "is_awaited": is_outdated and not has_failed and campaign.buildings.live().exists(),
    }
    return form_page(request, "forecast/overview.html", context)
