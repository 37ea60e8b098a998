import re
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponse

Handler = Callable[[HttpRequest], HttpResponse]


def content_security_policy(get_response: Handler) -> Handler:
    policy = "; ".join(
        [
            "default-src 'self'",
            f"img-src 'self' data: blob: {_tile_origin()}".strip(),
            "object-src 'none'",
            "base-uri 'none'",
            "form-action 'self'",
            "frame-ancestors 'none'",
        ]
    )

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return middleware


def forwarded_address(get_response: Handler) -> Handler:
    """Take the client's address from what our own proxies added: a client can write the rest."""
    if not settings.BEHIND_PROXY:
        raise MiddlewareNotUsed

    def middleware(request: HttpRequest) -> HttpResponse:
        chain = request.META.get("HTTP_X_FORWARDED_FOR", "").split(",")
        with suppress(ValueError, IndexError):
            request.META["REMOTE_ADDR"] = str(ip_address(chain[-settings.PROXY_COUNT].strip()))
        return get_response(request)

    return middleware


def redirects_keep_the_method(get_response: Handler) -> Handler:
    """Make redirects keep a POST: after a 301, a client would GET and take 200 for a receipt."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code == 301 and request.method not in ("GET", "HEAD"):
            response.status_code = 308
        return response

    return middleware


def _tile_origin() -> str:
    url = urlsplit(settings.MAP_TILE_URL)
    return f"{url.scheme}://{re.sub(r'{s}', '*', url.netloc)}" if url.netloc else ""
