"""The API's addresses, as other people's programs spell them."""

import re
from uuid import UUID

from django.http import HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.urls import is_valid_path

_ID = re.compile(
    r"(/(?:inspections|buildings|photos|postings)/)((?:-?[0-9a-fA-F]{4}){8})(?=/|$)",
)


def tidy(request: HttpRequest) -> HttpResponse | None:
    """Read an id in capitals or without dashes, as it may have been sent. May give a redirect."""
    if not request.path_info.startswith("/api/v1/"):
        return None
    path = request.path_info = _ID.sub(lambda id: f"{id[1]}{UUID(id[2])}", request.path_info)
    if path.endswith("/") or is_valid_path(path) or not is_valid_path(f"{path}/"):
        return None
    # After Django's own 301, a client repeats its POST as a GET, and takes that 200 for a receipt.
    address = request.get_full_path(force_append_slash=True)
    return HttpResponsePermanentRedirect(address, preserve_request=True)
