"""The coordinator's side of invitations."""

from uuid import UUID

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.people.display import link_to
from inspections.people.forms import InvitationForm
from inspections.people.services import invitations
from inspections.web.views.base import CampaignRequest, campaign_page
from inspections.web.views.forms import form_page, posted


@campaign_page(get=Action.MANAGE, post=Action.MANAGE)
def invite(request: CampaignRequest) -> HttpResponse:
    campaign = request.campaign
    form = InvitationForm(campaign, posted(request), initial={"team": request.GET.get("team")})
    if form.is_valid():
        secret = invitations.invite(campaign=campaign, actor=request.user, **form.cleaned_data)[1]
        return redirect("invitation", campaign.slug, secret)
    return form_page(request, "people/invite.html", {"form": form})


@campaign_page(get=Action.MANAGE)
def sheet(request: CampaignRequest, secret: str) -> HttpResponse:
    """The secret is in the address, so the page can be reloaded or put in another language."""
    invitation = invitations.open_invitation(secret)
    if invitation is None or invitation.campaign != request.campaign:
        raise invitations.invitation_closed()
    link = link_to(request, "join", secret)
    return render(request, "people/invitation.html", {"invitation": invitation, "link": link})


@campaign_page(get=None, post=Action.MANAGE)
def revoke(request: CampaignRequest, id: UUID) -> HttpResponse:
    invitation = get_object_or_404(request.campaign.invitations, uuid=id)
    invitations.revoke_invitation(invitation=invitation, actor=request.user)
    messages.success(request, _("The invitation no longer works."))
    return redirect("people", request.campaign.slug)
