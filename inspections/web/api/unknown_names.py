"""Names that a request sent and the route does not know, such as a misspelt filter.

Released clients may send such names, so they are only reported unless the client asks for more.
"""

import re
from collections.abc import Collection
from typing import Any
from urllib.parse import quote

from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import OpenApiParameter
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request

from inspections.lib.errors import Invalid

HEADER = "X-Quaketag-Ignored"
MOST_NAMED = 10
MAX_NAME_BYTES = 100

# RFC 7240: the first mention of a preference counts.
_HANDLING = re.compile(r'(?:^|,)\s*handling\s*=\s*"?(\w*)', re.IGNORECASE)


def prefers_strict(request: Request) -> bool:
    found = _HANDLING.search(request.headers.get("Prefer", ""))
    return bool(found and found[1].lower() == "strict")


def documented_parameters(view: Any) -> set[str]:
    """The query parameters that the API's documentation gives for a view's GET."""
    filters = DjangoFilterBackend().get_filterset_class(view, view.queryset)
    names = set(filters.base_filters if filters else ())
    if isinstance(view, ListModelMixin) and (pages := view.paginator):  # type: ignore[attr-defined]
        names |= {each["name"] for each in pages.get_schema_operation_parameters(view)}
    # Where `extend_schema` leaves what it was told.
    if described := getattr(view.get, "kwargs", {}).get("schema"):
        schema = described()
        schema.view, schema.method = view, "GET"
        for each in schema.get_override_parameters():
            if not isinstance(each, OpenApiParameter):
                names.update((each() if isinstance(each, type) else each).fields)
            elif each.location == OpenApiParameter.QUERY:
                names.add(each.name)
    return names


def refusal(names: Collection[str]) -> Invalid:
    message = _("This name is not known.")
    return Invalid.fields([(name.decode(errors="ignore"), message) for name in _first(names)])


def listed(names: Collection[str]) -> str:
    """Percent-encoded, so that any name is safe in a header and in the log."""
    return ", ".join(quote(name, safe="") for name in _first(names))


def _first(names: Collection[str]) -> list[bytes]:
    return [name.encode(errors="replace")[:MAX_NAME_BYTES] for name in sorted(names)[:MOST_NAMED]]
