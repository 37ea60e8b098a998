"""The pages of a campaign's people and of one member."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.lib.errors import Invalid
from inspections.models.campaigns import Membership, Role
from inspections.people import selectors
from inspections.people.display import link_to
from inspections.people.forms import MemberForm, TeamForm
from inspections.people.selectors import devices_of, locked_names, member_by_id, tokens_of
from inspections.people.services import accounts, password_resets
from inspections.people.services.invitations import revoke_invitation
from inspections.people.services.members import change_member, remove_member
from inspections.people.services.teams import create_team, remove_team, rename_team
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    posted,
    posted_id,
    refusals_shown_on,
)

PAGE_SIZE = 50
INVITATIONS_SHOWN = 200


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def people(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    form = TeamForm(posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            create_team(campaign=campaign, name=form.cleaned_data["name"], actor=request.user)
            messages.success(request, _("The team was added."))
            return redirect("people", campaign.slug)
    query = request.GET.get("q", "")[:200]
    members = Paginator(selectors.matching_members(campaign, query), PAGE_SIZE)
    page = members.get_page(request.GET.get("page"))
    seen = selectors.last_seen([member.user_id for member in page])
    locked = selectors.locked_names([member.user.username for member in page])
    invitations = campaign.invitations.open().select_related("team").order_by("-pk")
    context = {
        "form": form,
        "query": query,
        "page": page,
        "rows": [(each, seen.get(each.user_id), each.user.username in locked) for each in page],
        "teams": selectors.teams_of(campaign),
        "invitations": invitations[:INVITATIONS_SHOWN],
    }
    return form_page(request, "people/index.html", context)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def team(request: CampaignRequest, id: int) -> HttpResponse:
    team = selectors.team_by_id(request.campaign, id)
    name = team.name
    if posted(request, "remove"):
        remove_team(team=team, actor=request.user)
        messages.success(request, _("The team was removed."))
        return redirect("people", request.campaign.slug)
    form = TeamForm(posted(request), initial={"name": name})
    if form.is_valid():
        with refusals_shown_on(form):
            rename_team(team=team, name=form.cleaned_data["name"], actor=request.user)
            messages.success(request, _("The team was renamed."))
            return redirect("people", request.campaign.slug)
    members = team.memberships.select_related("user").order_by("user__username")
    context = {"form": form, "name": name, "id": id, "members": members}
    return form_page(request, "people/team.html", context)


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def member(request: CampaignRequest, id: int) -> HttpResponse:
    member = member_by_id(request.campaign, id)
    user = member.user
    present = {"role": member.role, "team": member.team_id, "also_reviews": member.also_reviews}
    form = MemberForm(request.campaign, posted(request, "save"), initial=present)
    if form.is_valid():
        with refusals_shown_on(form):
            changed = change_member(membership=member, actor=request.user, **form.cleaned_data)
            messages.success(request, _("The role and team were saved."))
            stepped_down = user == request.user and changed.role != Role.COORDINATOR
            return redirect("dashboard" if stepped_down else "people", request.campaign.slug)
    elif request.method == "POST" and not form.is_bound:
        return _act(request, member)
    context = {
        "form": form,
        "member": member,
        "devices": devices_of(user),
        "tokens": tokens_of(user),
        "open_invitations": request.campaign.invitations.open().count(),
        "locked": bool(locked_names([user.username])),
        "no_reset_because": password_resets.reason_to_refuse_reset(user=user, actor=request.user),
    }
    return form_page(request, "people/member.html", context)


def _act(request: CampaignRequest, member: Membership) -> HttpResponse:
    user, actor, campaign = member.user, request.user, request.campaign
    match request.POST.get("action"):
        case "end":
            accounts.end_access(user=user, id=posted_id(request), actor=actor, campaign=campaign)
            messages.success(request, _("It has been cut off."))
        case "end_all":
            accounts.end_all_access(user=user, actor=actor, campaign=campaign)
            messages.success(request, _("Every device is signed out, and every token revoked."))
        case "unlock":
            accounts.unlock(user=user, actor=actor, campaign=campaign)
            messages.success(request, _("They can sign in again."))
        case "reset":
            reset, secret = password_resets.start_reset(membership=member, actor=actor)
            link = link_to(request, "reset-password", secret)
            context = {"member": member, "reset": reset, "link": link}
            return render(request, "people/reset_link.html", context)
        case "remove":
            remove_member(membership=member, actor=actor)
            if request.POST.get("revoke_invitations"):
                for invitation in campaign.invitations.open():
                    revoke_invitation(invitation=invitation, actor=actor)
            messages.success(request, _("They are no longer a member of this campaign."))
            return redirect("campaigns") if user == actor else redirect("people", campaign.slug)
        case _unknown:
            raise Invalid.field("action", _("Expected one of the page's buttons."))
    return redirect(request.path)
