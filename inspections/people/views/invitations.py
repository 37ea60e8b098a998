"""Pages that make invitations, and those that an invitation or reset link opens.

Opening a link changes nothing, because chat apps open them.
"""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from inspections.core.access import Action
from inspections.models.campaigns import Membership, Role
from inspections.people.display import link_to
from inspections.people.forms import ROLE_HELP, InvitationForm, NewAccountForm, ReplacePasswordForm
from inspections.people.services import invitations, password_resets
from inspections.web.guards import rates
from inspections.web.views.base import (
    CampaignRequest,
    campaign_page,
    form_page,
    posted,
    refusals_shown_on,
)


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


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def join(request: HttpRequest, secret: str) -> HttpResponse:
    invitation = invitations.open_invitation(secret)
    if invitation is None:
        rates.spend("bad_links", rates.address_of(request))
        raise invitations.invitation_closed()
    user = request.user
    if user.is_authenticated and posted(request, "join"):
        here = request.session.session_key
        return _to_work(invitations.join(invitation=invitation, user=user, keep_session=here))
    form = NewAccountForm(posted(request, "create"))
    if form.is_valid():
        rates.spend("joining", rates.address_of(request))
        with refusals_shown_on(form):
            given = {key: form.cleaned_data[key] for key in ("username", "password", "full_name")}
            membership = invitations.join_as_new(invitation=invitation, **given)
            _sign_in(request, membership.user)
            return _to_work(membership)
    context = {
        "form": form,
        "invitation": invitation,
        "role_help": ROLE_HELP[Role(invitation.role)],
        "membership": invitation.campaign.memberships.filter(user=user.pk).first(),
        "refused_because": user.is_authenticated
        and invitations.reason_to_refuse_joining(invitation=invitation, user=user),
    }
    return form_page(request, "people/join.html", context)


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def reset_password(request: HttpRequest, secret: str) -> HttpResponse:
    reset = password_resets.open_reset(secret)
    if reset is None:
        rates.spend("bad_links", rates.address_of(request))
        raise password_resets.reset_closed()
    form = ReplacePasswordForm(reset.user, posted(request))
    if form.is_valid():
        with refusals_shown_on(form):
            password_resets.finish_reset(reset=reset, **form.choices)
            _sign_in(request, reset.user)
            messages.success(request, _("Your password was changed."))
            return _to_work(reset.campaign.memberships.get(user=reset.user))
    return form_page(request, "people/reset.html", {"form": form, "owner": reset.user})


def _sign_in(request: HttpRequest, user: User) -> None:
    request.session.flush()
    login(request, user, "django.contrib.auth.backends.ModelBackend")


def _to_work(membership: Membership) -> HttpResponse:
    slug = membership.campaign.slug
    if membership.role == Role.INSPECTOR:
        return redirect(f"{reverse('field')}?campaign={slug}")
    return redirect("review" if membership.role == Role.REVIEWER else "dashboard", slug)
