from typing import Any

from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request

from inspections.lib.errors import Invalid


class Pages(CursorPagination):
    """By id, so that a page costs the same however deep it is, and new rows shift nothing."""

    ordering: Any = "id"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 500

    def decode_cursor(self, request: Request) -> Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if cursor and cursor.position is not None and not 0 <= int(cursor.position) < 2**63:
                raise ValueError
        except (NotFound, ValueError):
            raise Invalid.field("cursor", _("Use the cursor of an earlier page.")) from None
        return cursor
