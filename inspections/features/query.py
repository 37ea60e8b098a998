"""What a request for features may ask, and the buildings that answer it."""

import math
from datetime import datetime, time
from typing import Any
from zoneinfo import ZoneInfo

from django.db.models import Q
from django.http import QueryDict
from django.utils.translation import gettext as _
from rest_framework import serializers

from inspections.core.filters import NONE, Selection
from inspections.lib.errors import Invalid
from inspections.lib.moments import storable_time
from inspections.models.campaigns import Campaign

DEFAULT_LIMIT = 100
MAX_LIMIT = 2000
# A client takes a parameter that is named like a property for a test of that property. So the
# list's `team` and `assignee`, which take ids, are left out, and `district` takes a name.
FILTERS = ("tag", "district", "use", "visit", "review_reason", "stage", "work", "q")


class PageQuery(serializers.Serializer[Any]):
    limit = serializers.IntegerField(min_value=1, default=DEFAULT_LIMIT)
    cursor = serializers.IntegerField(min_value=0, max_value=2**63 - 1, default=0)

    def validate_limit(self, limit: int) -> int:
        """The standard has a larger one cut down, not refused."""
        return min(limit, MAX_LIMIT)


def selection_of(campaign: Campaign, parameters: QueryDict) -> Selection:
    given = parameters.copy()
    given.setlist("tag", [tag for each in given.getlist("tag") for tag in each.split(",") if tag])
    if district := given.get("district"):
        given["district"] = _district_id(campaign, str(district))
    return Selection(campaign, given)


def _district_id(campaign: Campaign, given: str) -> str:
    ids = {name: str(pk) for name, pk in campaign.districts.values_list("name", "pk")}
    if given in ids:
        return ids[given]
    # Where districts are named by number, an id could be taken for another's name.
    if given == NONE or (given in ids.values() and not any(map(str.isdecimal, ids))):
        return given
    raise Invalid.field("district", _("This campaign has no district of that name."))


def in_box(text: str) -> Q:
    """A box whose west is east of its east crosses the 180th meridian. Heights are ignored."""
    try:
        numbers = [float(part) for part in text.split(",")]
        west, south, east, north = numbers[:2] + numbers[3:5] if len(numbers) == 6 else numbers
        # A map that is zoomed far out asks for more than the globe, so only that is not refused.
        if not all(map(math.isfinite, numbers)) or south > north or south > 90 or north < -90:
            raise ValueError
    except ValueError:
        raise Invalid.field("bbox", _("Give west, south, east and north, in degrees.")) from None
    from_west, to_east = Q(longitude__gte=west), Q(longitude__lte=east)
    across = from_west & to_east if west <= east else from_west | to_east
    return across & Q(latitude__range=(south, north))


def changed_in(text: str, zone: ZoneInfo) -> Q:
    """An instant, a day, or an interval of them whose start or end may be open."""
    start, slash, end = text.partition("/")
    try:
        first = _moment(start, zone, time.min)
        last = _moment(end if slash else start, zone, time.max)
        if not (first or last) or (first and last and first > last):
            raise ValueError
    except ValueError:
        message = _("Give a time such as 2026-03-01T09:00:00Z, or two with a slash between.")
        raise Invalid.field("datetime", message) from None
    bounds = {"updated_at__gte": first, "updated_at__lte": last}
    return Q(**{name: moment for name, moment in bounds.items() if moment})


def _moment(text: str, zone: ZoneInfo, edge: time) -> datetime | None:
    """`edge` fills in what the text leaves out: the time of day, or the part of a second."""
    if text in ("", ".."):
        return None
    moment = datetime.fromisoformat(text.upper())
    if len(text) <= len("2026-03-01"):
        moment = datetime.combine(moment.date(), edge)
    elif "." not in text:
        moment = moment.replace(microsecond=edge.microsecond)
    return storable_time("datetime", moment if moment.tzinfo else moment.replace(tzinfo=zone))
