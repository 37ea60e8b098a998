"""One member, as their coordinator sees them: their role, and their ways of signing in."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from inspections.core.access import Action
from inspections.lib.errors import Invalid
from inspections.models.campaigns import Membership, Role
from inspections.people.display.links import link_to
from inspections.people.forms.people import MemberForm
from inspections.people.selectors import devices_of, locked_names, member_by_id, tokens_of
from inspections.people.services import accounts, password_resets
from inspections.people.services.members import change_member, remove_member
from inspections.web.views.base import CampaignRequest, campaign_page
from inspections.web.views.forms import form_page, posted, posted_id, refusals_shown_on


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
        "locked": bool(locked_names([user.username])),
        "no_reset_because": password_resets.why_not(user=user, actor=request.user),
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
            messages.success(request, _("They are no longer a member of this campaign."))
            return redirect("campaigns") if user == actor else redirect("people", campaign.slug)
        case _unknown:
            raise Invalid.field("action", _("Expected one of the page's buttons."))
    return redirect(request.path)
