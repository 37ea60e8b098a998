from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from inspections.lib.errors import Forbidden
from inspections.people.forms import SignInForm
from inspections.web.views.failures import refused

TEMPLATE = "people/login.html"


def locked_out(request: HttpRequest, *context: Any) -> HttpResponse:
    """The sign-in page again, so that a colleague can go on to use the same device."""
    wait_s = int(settings.AXES_COOLOFF_TIME.total_seconds())
    page = {
        "form": SignInForm(request),
        "locked_minutes": wait_s // 60,
        "next": request.POST.get("next", ""),
    }
    response = render(request, TEMPLATE, page, status=429)
    response["Retry-After"] = str(wait_s)
    return response


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    refusal = Forbidden(
        _("This page was out of date, so nothing was changed."),
        [("", _("Go back, reload the page and try again. Your browser must accept cookies."))],
    )
    return refused(request, refusal)
