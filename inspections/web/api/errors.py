"""Every failure of the API has one shape: {"error": {"code", "message", "problems"}}."""

import logging
from collections.abc import Iterator
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import InterfaceError, OperationalError
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response

from inspections.lib import errors

logger = logging.getLogger(__name__)

_CODES = {
    400: errors.Malformed.code,
    401: errors.NotSignedIn.code,
    403: errors.Forbidden.code,
    404: errors.NotFound.code,
    405: "method_not_allowed",
    406: "not_acceptable",
    415: "unsupported_media_type",
    429: "too_many_requests",
}


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    refusal = _as_refusal(error)
    if refusal is None:
        return None
    response = Response({"error": refusal.as_json()}, status=refusal.status)
    if refusal.status == 401:
        response["WWW-Authenticate"] = "Bearer"
    if wait_s := getattr(error, "wait", None):
        response["Retry-After"] = str(int(wait_s))
    return response


def _as_refusal(error: Exception) -> errors.Refusal | None:
    match error:
        case errors.Refusal():
            return error
        case exceptions.ValidationError():
            return errors.Invalid.fields(list(_problems(error.detail)))
        case Http404():
            return errors.NotFound(_("There is nothing at this address."))
        case PermissionDenied():
            return errors.Forbidden(_("Your role in this campaign does not allow that."))
        case exceptions.APIException():
            refusal = errors.Refusal(error.detail)
            refusal.status = error.status_code
            refusal.code = _CODES.get(error.status_code, refusal.code)
            return refusal
        case OperationalError() | InterfaceError() | OSError():
            logger.error("A request could not be served", exc_info=error)
            return errors.Unavailable(_("The server cannot do this just now. Send it again."))
    return None


def _problems(detail: object, path: str = "") -> Iterator[tuple[str, object]]:
    if isinstance(detail, dict):
        for key, inner in detail.items():
            step = f"[{key}]" if isinstance(key, int) else f".{key}"
            named = path if key == "non_field_errors" else (path + step).lstrip(".")
            yield from _problems(inner, named)
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _problems(inner, path if isinstance(inner, str) else f"{path}[{index}]")
    else:
        yield path, detail
