from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.people import selectors
from inspections.people.forms.people import TeamForm
from inspections.people.services.teams import create_team, remove_team, rename_team
from inspections.web.views.base import CampaignRequest, campaign_page
from inspections.web.views.forms import form_page, posted, refusals_shown_on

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
