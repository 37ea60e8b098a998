"""Bodies that are a file, not JSON."""

from typing import IO

from django.utils.translation import gettext as _
from rest_framework.request import Request

from inspections.lib.errors import Malformed

CHUNK_BYTES = 2**20


def stated_length(request: Request) -> int:
    text = str(request.META.get("CONTENT_LENGTH") or "")
    if not (text.isascii() and text.isdecimal() and len(text) < 20 and int(text)):
        raise Malformed(_("The request has no body. Send the file, with its Content-Length."))
    return int(text)


def copy_body(request: Request, target: IO[bytes]) -> None:
    """A body that the link cut short is not a bad file: the client should send it again."""
    remaining = stated_length(request)
    while remaining and (chunk := request.stream.read(min(remaining, CHUNK_BYTES))):
        remaining -= target.write(chunk)
    if remaining:
        raise Malformed(_("Only part of the file arrived. Send it again."))
    target.seek(0)
