from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.campaigns.display import described_differences
from inspections.campaigns.forms.policy import PolicyForm
from inspections.campaigns.selectors import change_by_id, has_failures
from inspections.campaigns.services.policies import confirm_policy, discard_policy, propose_policy
from inspections.core.access import Action
from inspections.models.policy_changes import PolicyChange, PolicyMove
from inspections.web.views.base import CampaignRequest, campaign_page
from inspections.web.views.forms import form_page, id_in_query, posted, refusals_shown_on

PAGE_SIZE = 50

Effect, Status = PolicyMove.Effect, PolicyChange.Status


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def policy(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    draft = campaign.policy_changes.filter(status__in=PolicyChange.UNCONFIRMED).last()
    form = PolicyForm(draft.proposed() if draft else campaign.policy, posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            change = propose_policy(campaign=campaign, actor=request.user, **form.proposal())
            return redirect("policy-change", campaign.slug, change.uuid)
    return form_page(request, "campaigns/policy.html", {"form": form, "draft": draft})


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def policy_change(request: CampaignRequest, id: UUID) -> HttpResponse:
    change = change_by_id(request.campaign, id)
    if posted(request, "confirm"):
        confirm_policy(change=change, actor=request.user)
        return redirect(request.path)
    if posted(request, "discard"):
        discard_policy(change=change)
        messages.success(request, _("The proposal was discarded. The policy is unchanged."))
        return redirect("settings", request.campaign.slug)
    effects = list(dict.fromkeys(Effect(row["effect"]) for row in change.counts))
    effect = next((e for e in effects if e == request.GET.get("effect")), next(iter(effects), ""))
    later = change.moves.filter(effect=effect, pk__gt=id_in_query(request, "after") or 0)
    moves = list(later.select_related("building").order_by("pk")[: PAGE_SIZE + 1])
    context = {
        "change": change,
        "version": change.base.version + 1,
        "differences": described_differences(change.base, change.proposed()),
        "counts": [row | {"effect": Effect(row["effect"])} for row in change.counts],
        "effects": effects,
        "effect": effect,
        "moves": moves[:PAGE_SIZE],
        "next_after": moves[-2].pk if len(moves) > PAGE_SIZE else None,
        "failures": change.status in (Status.APPLYING, Status.APPLIED) and has_failures(change),
    }
    return render(request, "campaigns/policy_change.html", context)
