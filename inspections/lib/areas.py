"""Distances, and areas drawn on a map as a database with no spatial extension can test them."""

import math

from django.core.exceptions import ValidationError
from django.db.models import Case, F, Func, IntegerField, Q, When
from django.db.models.lookups import Exact
from django.utils.translation import gettext as _

MAX_CORNERS = 100
# A centimetre. Rounding also keeps the slope of a nearly level edge finite.
DECIMALS = 7

Corners = list[tuple[float, float]]
M_PER_DEGREE = 111_195.0


def parse_corners(text: str) -> Corners:
    """Parse corners given as longitude, latitude, longitude, latitude and so on."""
    try:
        numbers = [round(float(part), DECIMALS) for part in text.split(",", 2 * MAX_CORNERS)]
        corners = list(zip(numbers[::2], numbers[1::2], strict=True))
    except ValueError:
        corners = []
    if len(corners) < 2 or not all(abs(x) <= 180 and abs(y) <= 90 for x, y in corners):
        raise ValidationError(
            _("Give the longitude and latitude of 2 to %(most)s corners, separated by commas."),
            params={"most": MAX_CORNERS},
        )
    return corners


def within(corners: Corners) -> Q:
    """A filter for an area. Two corners are those of a box; more are a polygon's."""
    longitudes, latitudes = zip(*corners, strict=True)
    in_box = Q(
        longitude__range=(min(longitudes), max(longitudes)),
        latitude__range=(min(latitudes), max(latitudes)),
    )
    if len(corners) == 2:
        return in_box
    # A line drawn eastwards from a point inside crosses an odd number of edges.
    crossings = [
        Case(When(_west_of(start, end), then=1), default=0)
        for start, end in zip(corners, corners[1:] + corners[:1], strict=True)
        if start[1] != end[1]
    ]
    if not crossings:
        return Q(pk__in=[])
    total = Func(
        *crossings, template="(%(expressions)s)", arg_joiner=" + ", output_field=IntegerField()
    )
    return in_box & Q(Exact(total.bitand(1), 1))


def _west_of(start: tuple[float, float], end: tuple[float, float]) -> Q:
    # From its southern end, so that two areas that share an edge share no building.
    (x0, y0), (x1, y1) = sorted([start, end], key=lambda corner: corner[1])
    edge = (F("latitude") - y0) * ((x1 - x0) / (y1 - y0)) + x0
    return Q(latitude__gte=y0, latitude__lt=y1, longitude__lt=edge)


def distance_km(one: tuple[float, float], other: tuple[float, float]) -> float:
    """Flat-map distance between latitude and longitude pairs: enough to tell near from far."""
    east = math.remainder(one[1] - other[1], 360)
    narrowing = math.cos(math.radians((one[0] + other[0]) / 2))
    return M_PER_DEGREE / 1000 * math.hypot(one[0] - other[0], east * narrowing)
