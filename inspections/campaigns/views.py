"""Pages that list, start and configure campaigns."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from inspections.campaigns.display import labelled_differences, shown, title_of
from inspections.campaigns.forms.campaigns import CampaignForm, NewCampaignForm
from inspections.campaigns.forms.policy import PolicyForm
from inspections.campaigns.forms.private_attributes import PrivateForm
from inspections.campaigns.selectors import change_by_id, has_failures, upgrades, values_of
from inspections.campaigns.services.campaigns import (
    DETAILS,
    check_may_start,
    may_start_campaigns,
    start_campaign,
    update_campaign,
)
from inspections.campaigns.services.policies import confirm_policy, discard_policy, propose_policy
from inspections.campaigns.services.private_attributes import change_private
from inspections.core.access import Action, actions_of
from inspections.counts.selectors.summary import summary
from inspections.models.policy_changes import PolicyChange, PolicyMove
from inspections.web.views.base import (
    CampaignRequest,
    SignedInRequest,
    campaign_page,
    form_page,
    id_in_query,
    posted,
    refusals_shown_on,
)

# Older campaigns are listed without their counts, each of which takes queries.
COUNTED_CAMPAIGNS = 10
VERSIONS_SHOWN = 50
PAGE_SIZE = 50

Effect, Status = PolicyMove.Effect, PolicyChange.Status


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


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def campaign_settings(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    present = {name: getattr(campaign, name) for name in DETAILS}
    about_privacy = posted(request, "private")
    private_form = PrivateForm(about_privacy, campaign)
    if private_form.is_valid():
        with refusals_shown_on(private_form):
            change_private(campaign=campaign, actor=request.user, **private_form.change())
            messages.success(request, _("The settings were saved."))
            return redirect("settings", campaign.slug)
    form = CampaignForm(None if about_privacy else posted(request), initial=present)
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
        "private_form": private_form,
        "policy": policies[0],
        "values": [(title_of(key), shown(key, v)) for key, v in values_of(policies[0]).items()],
        "versions": [
            (
                policy,
                labelled_differences(earlier, policy) if earlier else [],
                upgrade_to.get(policy.version),
            )
            for policy, earlier in zip(policies, [*policies[1:], None], strict=True)
        ][:VERSIONS_SHOWN],
        "changes": open_changes.order_by("pk"),
    }
    return form_page(request, "campaigns/settings.html", context)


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
        "differences": labelled_differences(change.base, change.proposed()),
        "counts": [row | {"effect": Effect(row["effect"])} for row in change.counts],
        "effects": effects,
        "effect": effect,
        "moves": moves[:PAGE_SIZE],
        "next_after": moves[-2].pk if len(moves) > PAGE_SIZE else None,
        "failures": change.status in (Status.APPLYING, Status.APPLIED) and has_failures(change),
    }
    return render(request, "campaigns/policy_change.html", context)
