from collections.abc import Callable, Iterable
from itertools import accumulate, takewhile
from typing import Any

import orjson
from django.db.models import BigIntegerField, Expression, F, Func, JSONField, QuerySet, Value
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _
from rest_framework.exceptions import NotFound
from rest_framework.pagination import Cursor, CursorPagination
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.lib.errors import Invalid
from inspections.models.base import PackedJSONField

MAX_PAGE_BYTES = 8 * 2**20
# About how much smaller a PackedJSONField is than its JSON.
PACKING = 8


class JSONBytes(Func):
    template = "LENGTH(CAST(%(expressions)s AS BLOB))"
    output_field = BigIntegerField()

    def as_postgresql(self, compiler: Any, connection: Any) -> Any:
        return self.as_sql(compiler, connection, template="OCTET_LENGTH((%(expressions)s)::text)")


def packed_bytes(name: str) -> Expression:
    return Func(F(name), function="LENGTH", output_field=BigIntegerField()) * PACKING


def count_that_fits(rows: QuerySet[Any], limit: int) -> int:
    """`limit`, or less if so many of these rows would be too large for a page. Loads none."""
    sizes = [row["size_bytes"] for row in _weighed(rows)[:limit]]
    fitting = _fitting(sizes)
    return fitting if fitting < len(sizes) else limit


def _json_bytes(item: Any) -> int:
    try:
        return len(orjson.dumps(item, default=str))
    except orjson.JSONEncodeError:
        # Such as a lone surrogate, which an older release stored.
        return len(ascii(item))


def _fitting(sizes_bytes: Iterable[int]) -> int:
    """At least one, or the list could not be read past a large item."""
    within = takewhile(lambda total: total <= MAX_PAGE_BYTES, accumulate(sizes_bytes))
    return max(1, len(list(within)))


def _sizes(rows: QuerySet[Any]) -> list[Expression]:
    """Of the JSON columns that the query would load."""
    names, are_deferred = rows.query.deferred_loading
    return [
        JSONBytes(field.name) if isinstance(field, JSONField) else packed_bytes(field.name)
        for field in rows.model._meta.concrete_fields
        if isinstance(field, JSONField | PackedJSONField) and (field.name in names) != are_deferred
    ]


def _weighed(rows: QuerySet[Any], *related: Expression) -> QuerySet[Any, dict[str, Any]]:
    total: Any = Value(0)
    for size in (*_sizes(rows), *related):
        total += Coalesce(size, 0, output_field=BigIntegerField())
    return rows.prefetch_related(None).values("id", size_bytes=total)


class Pages(CursorPagination):
    """By id, so that a page costs the same however deep it is, and new rows shift nothing.

    A page also ends at MAX_PAGE_BYTES. The database weighs the rows first, so that few more are
    loaded than will fit; a view's `related_bytes` adds what it prefetches for each.
    """

    ordering: Any = "id"
    page_size = 100
    page_size_query_param = "limit"
    max_page_size = 500

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> Any:
        if not _sizes(queryset):
            return super().paginate_queryset(queryset, request, view)
        weighed: Any = _weighed(queryset, *getattr(view, "related_bytes", ()))
        page: Any = super().paginate_queryset(weighed, request, view)
        ids = [row["id"] for row in self._cut(page, lambda row: row["size_bytes"])]
        rows = list(queryset.filter(pk__in=ids).order_by(*self.ordering))
        # One may have ceased to match the filters since it was weighed.
        self.page = rows or self.page
        return rows

    def get_paginated_response(self, data: Any) -> Response:
        return super().get_paginated_response(self._cut(data, _json_bytes))

    def _cut(self, items: list[Any], size_of: Callable[[Any], int]) -> list[Any]:
        """Keep the items that fit, nearest the cursor, and let the links lead to the rest."""
        page: Any = self.page
        step = -1 if self.cursor and self.cursor.reverse else 1
        count = _fitting(map(size_of, items[::step]))
        if count >= len(items):
            return items
        position = self._get_position_from_instance(page[::step][count], self.ordering)
        if step == 1:
            self.has_next, self.next_position = True, position
        else:
            self.has_previous, self.previous_position = True, position
        self.page = page[::step][:count][::step]
        return items[::step][:count][::step]

    def decode_cursor(self, request: Request) -> Cursor | None:
        try:
            cursor = super().decode_cursor(request)
            if cursor and cursor.position is not None and not 0 <= int(cursor.position) < 2**63:
                raise ValueError
        except (NotFound, ValueError):
            raise Invalid.field("cursor", _("Use the cursor of an earlier page.")) from None
        return cursor
