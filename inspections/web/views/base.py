"""What every page of a campaign shares: its guard, and the context of its frame."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, cast
from uuid import UUID
from zoneinfo import ZoneInfo

from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from inspections.core.access import Action, actions_of, membership_for
from inspections.core.privacy import Hidden, hidden_from
from inspections.lib.errors import Invalid, Refusal
from inspections.models.campaigns import Campaign, Membership
from inspections.web.views.failures import refused

Page = Callable[..., HttpResponseBase]


class SignedInRequest(HttpRequest):
    user: User


class CampaignRequest(SignedInRequest):
    campaign: Campaign
    membership: Membership
    may: frozenset[Action]
    hidden: Hidden


def campaign_page(
    *, get: Action | None = Action.VIEW, post: Action | None = None
) -> Callable[[Page], Page]:
    """Guard a page by what each method takes; others are refused. The view gets no `slug`.

    A `Refusal` that the view lets through becomes an error page.
    """
    needs = {"GET": get, "HEAD": get, "POST": post}
    allowed = {method: action for method, action in needs.items() if action}

    def guard(view: Page) -> Page:
        @wraps(view)
        def guarded(plain: HttpRequest, slug: str, **arguments: Any) -> HttpResponseBase:
            request = cast(CampaignRequest, plain)
            try:
                membership = membership_for(request.user, slug, allowed[str(request.method)])
                request.membership, request.campaign = membership, membership.campaign
                request.may, request.hidden = actions_of(membership), hidden_from(membership)
                with timezone.override(ZoneInfo(request.campaign.time_zone)):
                    return view(request, **arguments)
            except Refusal as refusal:
                return refused(request, refusal)

        guarded.needs = allowed  # type: ignore[attr-defined]
        return never_cache(login_required(require_http_methods(list(allowed))(guarded)))

    return guard


def show_refusal(form: BaseForm, refusal: Refusal) -> None:
    """Put a service's refusal beside the fields that it names."""
    for path, message in refusal.problems or [("", refusal.message)]:
        form.add_error(path if path in form.fields else None, message)


def posted(request: HttpRequest, action: str | None = None) -> QueryDict | None:
    """The data for a form. On a page of several, the button that was pressed names its `action`."""
    is_for_it = request.method == "POST" and action in (None, request.POST.get("action"))
    return request.POST if is_for_it else None


def posted_id(request: HttpRequest) -> UUID:
    try:
        return UUID(request.POST.get("id", ""))
    except ValueError:
        raise Invalid.field("id", _("Expected the id of a row on the page.")) from None


@contextmanager
def refusals_shown_on(form: BaseForm) -> Iterator[None]:
    try:
        yield
    except Invalid as refusal:
        show_refusal(form, refusal)


def form_page(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    refused = any(isinstance(form, BaseForm) and form.errors for form in context.values())
    return render(request, template, context, status=400 if refused else 200)


def id_in_query(request: HttpRequest, name: str) -> int | None:
    """Where a long list goes on from. Anything else starts it again."""
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) <= 18 else None
