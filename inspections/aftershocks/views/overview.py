"""The Aftershocks section: its front page, and the check of every building."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.aftershocks.forms import BUILTIN_LABELS, ShakingForm
from inspections.aftershocks.services.checks import retry_failed_checks, set_campaign_check
from inspections.core.access import Action
from inspections.core.selectors.inspections import check_counts, failed_checks
from inspections.lib.errors import Invalid
from inspections.web.views.base import CampaignRequest, campaign_page, show_refusal

SCENARIOS_A_PAGE = 15
FAILURES_SHOWN = 10


@campaign_page()
def aftershocks(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    scenarios = Paginator(campaign.scenarios.order_by("-pk"), SCENARIOS_A_PAGE)
    page = scenarios.get_page(request.GET.get("page"))
    failed = failed_checks(campaign.pk).select_related("inspection__building")
    context = {
        "scenarios": page,
        "any_running": any(scenario.is_running for scenario in page),
        "records": campaign.records.defer("plot").order_by("name"),
        "builtin": BUILTIN_LABELS,
        "counts": check_counts(campaign),
        "failed": failed[:FAILURES_SHOWN],
    }
    return render(request, "aftershocks/index.html", context)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def campaign_check(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    data = request.POST if request.method == "POST" else None
    form = ShakingForm(campaign, data, initial=campaign.default_aftershock)
    if "stop" in request.POST:
        set_campaign_check(campaign=campaign, actor=request.user, request=None)
        messages.success(request, _("New inspections will be checked only when someone asks."))
        return redirect("aftershocks", campaign.slug)
    if form.is_valid():
        try:
            set_campaign_check(campaign=campaign, actor=request.user, request=form.cleaned_data)
        except Invalid as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("Every reinforced concrete building will be checked."))
            return redirect("aftershocks", campaign.slug)
    status = 400 if form.errors else 200
    return render(request, "aftershocks/campaign_check.html", {"form": form}, status=status)


@campaign_page(get=None, post=Action.MANAGE)
def retry_all(request: CampaignRequest) -> HttpResponse:
    retry_failed_checks(campaign=request.campaign, actor=request.user)
    messages.success(request, _("The failed checks will be run again."))
    return redirect("aftershocks", request.campaign.slug)
