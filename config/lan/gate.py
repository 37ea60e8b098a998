"""On a local network, no password or cookie may cross the air in the clear."""

from collections.abc import Callable, Iterable
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from config.lan import CONNECT_PATH

OPEN_PATHS = (CONNECT_PATH, "/static/", "/healthz")


def gate(application: WSGIApplication) -> WSGIApplication:
    """Wrap the app so that, over plain HTTP, other devices get only the way to HTTPS."""

    def guarded(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if environ["wsgi.url_scheme"] == "https":
            return application(environ, _with_secure_cookies(start_response))
        if _is_the_laptop(environ) or environ["PATH_INFO"].startswith(OPEN_PATHS):
            return application(environ, start_response)
        if environ["PATH_INFO"].startswith("/api/"):
            # A client that followed a redirect could take the page's 200 for a receipt.
            start_response("403 Forbidden", [("Content-Type", "application/json")])
            return [b'{"error": {"code": "forbidden", "message": "Use HTTPS.", "problems": []}}']
        start_response("303 See Other", [("Location", CONNECT_PATH), ("Content-Length", "0")])
        return []

    return guarded


def _is_the_laptop(environ: WSGIEnvironment) -> bool:
    return str(environ.get("REMOTE_ADDR", "")).startswith("127.")


def _with_secure_cookies(start_response: StartResponse) -> StartResponse:
    def start(
        status: str, headers: list[tuple[str, str]], *error: Any
    ) -> Callable[[bytes], object]:
        marked = [(k, f"{v}; Secure" if k.lower() == "set-cookie" else v) for k, v in headers]
        return start_response(status, marked, *error)

    return start
