"""Reads a request's body, as JSON or as a file."""

from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.parsers import BaseParser
from rest_framework.request import Request

from inspections.lib import json_input
from inspections.lib.errors import Malformed, TooLarge
from inspections.lib.text import check_text

_READ = "quaketag.chunked_body"
CHUNK_BYTES = 2**20


class BoundedJSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        request = (parser_context or {})["request"]
        _check_size(int(request.META.get("CONTENT_LENGTH") or 0))
        return json_input.parse(json_input.decode(stream.read()))


def json_body(request: Request) -> Any:
    """The JSON body, refused if absent: DRF would read it as {}, which is a valid survey.

    Its text is left for `validated` to check, so that one item of a list can be refused alone.
    """
    if request.stream is None and not _is_chunked_json(request):
        raise Malformed(_("The request has no body. Send JSON, with its Content-Length."))
    return _read(request)


def body_of(request: Request) -> Any:
    """The body, for a serializer."""
    check_text(body := _read(request))
    return body


def _read(request: Request) -> Any:
    """The body, even of unstated length: some clients stream JSON, and Django would skip it."""
    if not _is_chunked_json(request):
        return request.data
    if _READ not in request.META:
        request.META[_READ] = _chunks(request)
    return json_input.parse(json_input.decode(request.META[_READ]))


def _is_chunked_json(request: Request) -> bool:
    return (
        request.stream is None
        and request.headers.get("Transfer-Encoding", "").lower() == "chunked"
        and request.content_type.partition(";")[0].strip() == BoundedJSONParser.media_type
    )


def _chunks(request: Request) -> bytes:
    body = bytearray()
    while chunk := request.META["wsgi.input"].read(CHUNK_BYTES):
        body += chunk
        _check_size(len(body))
    return bytes(body)


def _check_size(size_bytes: int) -> None:
    if size_bytes > json_input.MAX_BODY_BYTES:
        raise TooLarge(
            _("The body is over %(limit)s MiB. Send it in parts.")
            % {"limit": json_input.MAX_BODY_BYTES // 2**20}
        )


def stated_length(request: Request) -> int:
    text = str(request.META.get("CONTENT_LENGTH") or "")
    if not (text.isascii() and text.isdecimal() and len(text) < 20 and int(text)):
        raise Malformed(_("The request has no body. Send the file, with its Content-Length."))
    return int(text)


def copy_body(request: Request, target: IO[bytes]) -> None:
    """Copy the body to a file. One cut short is not a bad file: the client should resend it."""
    remaining = stated_length(request)
    while remaining and (chunk := request.stream.read(min(remaining, CHUNK_BYTES))):
        remaining -= target.write(chunk)
    if remaining:
        raise Malformed(_("Only part of the file arrived. Send it again."))
    target.seek(0)
