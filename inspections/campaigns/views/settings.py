from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from inspections.campaigns.display import described_differences, shown, title_of
from inspections.campaigns.forms.campaigns import CampaignForm
from inspections.campaigns.selectors import upgrades, values_of
from inspections.campaigns.services.campaigns import DETAILS, update_campaign
from inspections.core.access import Action
from inspections.models.policy_changes import PolicyChange
from inspections.web.views.base import CampaignRequest, campaign_page
from inspections.web.views.forms import form_page, posted, refusals_shown_on

VERSIONS_SHOWN = 50


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def campaign_settings(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    present = {name: getattr(campaign, name) for name in DETAILS}
    form = CampaignForm(posted(request), initial=present)
    if form.is_valid():
        with refusals_shown_on(form):
            update_campaign(campaign=campaign, actor=request.user, **form.details())
            messages.success(request, _("The settings were saved."))
            return redirect("settings", campaign.slug)
    newest_first = campaign.policies.select_related("created_by").order_by("-version")
    policies = list(newest_first[: VERSIONS_SHOWN + 1])
    open_changes = campaign.policy_changes.exclude(
        status__in=[PolicyChange.Status.APPLIED, PolicyChange.Status.DISCARDED]
    )
    upgrade_to = {each.base.version + 1: each for each in upgrades(campaign).select_related("base")}
    context = {
        "form": form,
        "policy": policies[0],
        "values": [(title_of(key), shown(key, v)) for key, v in values_of(policies[0]).items()],
        "versions": [
            (
                policy,
                described_differences(earlier, policy) if earlier else [],
                upgrade_to.get(policy.version),
            )
            for policy, earlier in zip(policies, [*policies[1:], None], strict=True)
        ][:VERSIONS_SHOWN],
        "changes": open_changes.order_by("pk"),
    }
    return form_page(request, "campaigns/settings.html", context)
