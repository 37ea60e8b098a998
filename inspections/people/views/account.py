from zoneinfo import ZoneInfo

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.decorators import login_required
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from inspections.people.forms import ChangePasswordForm, NameForm, TokenForm
from inspections.people.selectors import devices_of, tokens_of
from inspections.people.services import accounts
from inspections.people.services.tokens import issue_token
from inspections.web.views.base import (
    SignedInRequest,
    form_page,
    posted,
    posted_id,
    refusals_shown_on,
)


@never_cache
@login_required
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: SignedInRequest) -> HttpResponse:
    user = request.user
    name = NameForm(posted(request, "name"), initial={"full_name": user.get_full_name()})
    password = ChangePasswordForm(user, posted(request, "password"))
    token, secret = TokenForm(posted(request, "token")), None
    if name.is_valid():
        accounts.rename(user=user, **name.cleaned_data)
        return _done(request, _("Your name was saved."))
    if password.is_valid():
        with refusals_shown_on(password):
            this_device = request.session.session_key
            accounts.change_password(user=user, keep_session=this_device, **password.choices)
            update_session_auth_hash(request, user)
            return _done(request, _("Your password was changed, and other devices signed out."))
    if posted(request, "end"):
        accounts.end_access(user=user, id=posted_id(request), actor=user)
        return _done(request, _("It has been cut off."))
    if token.is_valid():
        token, secret = TokenForm(), issue_token(user=user, **token.cleaned_data)[1]
    context = {
        "name_form": name,
        "password_form": password,
        "token_form": token,
        "secret": secret,
        "devices": devices_of(user),
        "tokens": tokens_of(user),
    }
    latest = user.memberships.values_list("campaign__time_zone", flat=True).last()
    with timezone.override(ZoneInfo(latest or "UTC")):
        return form_page(request, "people/account.html", context)


def _done(request: SignedInRequest, message: str) -> HttpResponse:
    messages.success(request, message)
    return redirect("account")
