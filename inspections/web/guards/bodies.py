"""Refuses a body that is too large from its stated length, before a byte of it is read."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpRequest
from django.utils.translation import gettext as _

from inspections.core.access import membership_for
from inspections.lib.errors import NotSignedIn, TooLarge
from inspections.lib.json_input import MAX_BODY_BYTES

MAX_FORM_BYTES = 2**20

V = TypeVar("V", bound=Callable[..., Any])


def accepts_upload(max_file_bytes: int) -> Callable[[V], V]:
    """Let a page, or a view class of the API, take a file of this size."""

    def mark(view: V) -> V:
        view.max_file_bytes = max_file_bytes  # type: ignore[attr-defined]
        return view

    return mark


def check_size(request: HttpRequest, view: Callable[..., Any], slug: str | None) -> None:
    size = _stated_size(request)
    if size <= MAX_FORM_BYTES:
        return
    api_view = getattr(view, "cls", None)
    max_file_bytes = getattr(api_view or view, "max_file_bytes", None)
    if max_file_bytes is None:
        limit = MAX_BODY_BYTES if api_view else MAX_FORM_BYTES
        if size > limit:
            raise TooLarge(
                _("The body is over %(limit)s MiB. Send it in parts.") % {"limit": limit // 2**20}
            )
    elif size > max_file_bytes + MAX_FORM_BYTES:
        raise TooLarge(
            _("The file is over the limit of %(limit)s MB.") % {"limit": _megabytes(max_file_bytes)}
        )
    elif api_view is None or _uses_session(request):
        _check_uploader(request, api_view or view, slug)


def _stated_size(request: HttpRequest) -> int:
    """Django reads no further than this, and nothing at all if it is missing."""
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0


def _megabytes(size: int) -> int:
    """Limits are round in either unit."""
    return size // (10**6 if size % 2**20 else 2**20)


def _uses_session(request: HttpRequest) -> bool:
    has_token = request.META.get("HTTP_AUTHORIZATION", "").lower().startswith("bearer ")
    return not has_token and request.user.is_authenticated


def _check_uploader(request: HttpRequest, view: Callable[..., Any], slug: str | None) -> None:
    """The CSRF check spools an upload before the route's own guard has seen who sent it."""
    if not request.user.is_authenticated:
        raise NotSignedIn(_("Sign in, then send the file again."))
    if slug and (action := getattr(view, "needs", {}).get(request.method)):
        membership_for(request.user, slug, action)
