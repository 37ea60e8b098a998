"""Tells the field app of each sign-in and sign-out, by a cookie that it can read with no signal.

The cookie grants nothing. It keeps a shared tablet from recording work as its previous user.
"""

import secrets
from collections.abc import Callable
from typing import Any
from urllib.parse import quote

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in, user_logged_out
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse

COOKIE = "quaketag_sign_in"
KEPT_S = 365 * 24 * 3600
_USERNAME = "quaketag.signed_in"

Respond = Callable[[HttpRequest], HttpResponse]


@receiver(user_logged_in)
def _note_sign_in(request: HttpRequest, user: User, **_signal: Any) -> None:
    request.META[_USERNAME] = user.username


@receiver(user_logged_out)
def _note_sign_out(request: HttpRequest, **_signal: Any) -> None:
    request.META[_USERNAME] = ""


def tell_field_app(get_response: Respond) -> Respond:
    """Set the cookie to `ID:USER` or, at a sign-out, `ID:`. The id is new each time."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if _USERNAME in request.META:
            response.set_cookie(
                COOKIE,
                f"{secrets.token_hex(4)}:{quote(request.META[_USERNAME], safe='')}",
                max_age=KEPT_S,
                secure=settings.SESSION_COOKIE_SECURE,
                samesite="Lax",
            )
        return response

    return middleware
