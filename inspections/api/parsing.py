from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from rest_framework.parsers import BaseParser
from rest_framework.request import Request

from inspections import json_input
from inspections.errors import Malformed, TooLarge


class BoundedJSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        request = (parser_context or {})["request"]
        if int(request.META.get("CONTENT_LENGTH") or 0) > json_input.MAX_BODY_BYTES:
            raise TooLarge(
                _("The body is over %(limit)s MiB. Send it in parts.")
                % {"limit": json_input.MAX_BODY_BYTES // 2**20}
            )
        return json_input.parse(json_input.decode(stream.read()))


def json_body(request: Request) -> Any:
    """DRF reads no body as an empty object, which would be a valid survey."""
    if request.stream is None:
        raise Malformed(_("The request has no body. Send JSON, with its Content-Length."))
    return request.data
