from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from inspections.campaigns.forms.campaigns import NewCampaignForm
from inspections.campaigns.services.campaigns import (
    check_may_start,
    may_start_campaigns,
    start_campaign,
)
from inspections.core.access import actions_of
from inspections.counts.selectors.summary import summary
from inspections.web.views.base import SignedInRequest
from inspections.web.views.forms import form_page, posted, refusals_shown_on

# Older campaigns are listed without their counts, each of which takes queries.
COUNTED_CAMPAIGNS = 10


@login_required
def home(request: SignedInRequest) -> HttpResponse:
    """The dashboard, for someone with one campaign."""
    slugs = list(request.user.memberships.values_list("campaign__slug", flat=True)[:2])
    return redirect("dashboard", slugs[0]) if len(slugs) == 1 else campaigns(request)


@never_cache
@login_required
def campaigns(request: SignedInRequest) -> HttpResponse:
    memberships = request.user.memberships.select_related("campaign", "team")
    rows = [
        (each, actions_of(each), summary(each.campaign) if index < COUNTED_CAMPAIGNS else None)
        for index, each in enumerate(memberships.order_by("-campaign_id"))
    ]
    context = {"rows": rows, "may_start": may_start_campaigns(request.user)}
    return render(request, "campaigns/list.html", context)


@never_cache
@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def new_campaign(request: SignedInRequest) -> HttpResponse:
    check_may_start(request.user)
    form = NewCampaignForm(posted(request), initial={"language": get_language()})
    if form.is_valid():
        with refusals_shown_on(form):
            campaign = start_campaign(actor=request.user, **form.details())
            messages.success(request, _("The campaign has started, and you are its coordinator."))
            return redirect("dashboard", campaign.slug)
    return form_page(request, "campaigns/new.html", {"form": form})
