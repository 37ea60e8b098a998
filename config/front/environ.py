"""An ASGI request's head, as a WSGI environment (PEP 3333)."""

import sys
from io import BytesIO
from urllib.parse import unquote_to_bytes
from wsgiref.types import WSGIEnvironment

from config.front import Message

_UNPREFIXED = ("CONTENT_LENGTH", "CONTENT_TYPE")


def environ_of(scope: Message) -> WSGIEnvironment:
    environ = {
        "REQUEST_METHOD": scope["method"],
        "SCRIPT_NAME": "",
        "PATH_INFO": unquote_to_bytes(scope["raw_path"]).decode("latin-1"),
        "QUERY_STRING": scope["query_string"].decode("latin-1"),
        "SERVER_PROTOCOL": f"HTTP/{scope['http_version']}",
        "SERVER_NAME": scope["server"][0],
        "SERVER_PORT": str(scope["server"][1]),
        "REMOTE_ADDR": scope["client"][0],
        "wsgi.version": (1, 0),
        "wsgi.url_scheme": scope["scheme"],
        "wsgi.input": BytesIO(),
        "wsgi.errors": sys.stderr,
        "wsgi.multithread": True,
        "wsgi.multiprocess": True,
        "wsgi.run_once": False,
    }
    for name, value in scope["headers"]:
        # X_Forwarded_For would pass for X-Forwarded-For.
        if b"_" in name:
            continue
        key, text = name.decode("latin-1").upper().replace("-", "_"), value.decode("latin-1")
        if key in _UNPREFIXED:
            environ[key] = text
        elif (key := f"HTTP_{key}") in environ:
            # HTTP/2 sends each cookie as a header of its own.
            environ[key] += ("; " if name == b"cookie" else ",") + text
        else:
            environ[key] = text
    return environ


def stated_bytes(environ: WSGIEnvironment) -> int | None:
    """The body's length, or None if only reading it will tell."""
    if "HTTP_TRANSFER_ENCODING" in environ:
        return None
    if (text := environ.get("CONTENT_LENGTH", "")).isdecimal():
        return int(text)
    is_unframed = environ["SERVER_PROTOCOL"].startswith("HTTP/1")
    return 0 if is_unframed or environ["REQUEST_METHOD"] in ("GET", "HEAD") else None
