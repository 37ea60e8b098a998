from collections.abc import Iterator, Mapping
from typing import Any
from zoneinfo import ZoneInfo

from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from inspections.core.filters import filtered_buildings
from inspections.exports.delimited import csv_pieces
from inspections.exports.geojson import geojson_pieces
from inspections.exports.rows import table
from inspections.lib.errors import Invalid, NotFound
from inspections.models.campaigns import Campaign

FORMATS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
}
# The first of each is the default.
OPTIONS = {"decimal": ("point", "comma"), "geometry": ("points", "footprints")}


def export_response(
    campaign: Campaign, format: str, parameters: Mapping[str, Any]
) -> StreamingHttpResponse:
    """Stream the buildings as a file. `parameters` are the list's filters, and `OPTIONS`."""
    if format not in FORMATS:
        raise NotFound(_("Buildings can be exported as csv, xlsx or geojson."))
    decimal, geometry = (_option(parameters, name) for name in OPTIONS)
    buildings = filtered_buildings(campaign, parameters)
    zone = ZoneInfo(campaign.time_zone)
    if format == "geojson":
        pieces = geojson_pieces(buildings, zone, footprints=geometry == "footprints")
    elif format == "csv":
        pieces = csv_pieces(*table(buildings, zone), decimal_comma=decimal == "comma")
    else:
        # openpyxl is slow to load.
        from inspections.exports.workbook import xlsx_pieces

        pieces = xlsx_pieces(*table(buildings, zone))
    today = timezone.localdate(timezone=zone)
    return attachment(pieces, f"{campaign.slug}-buildings-{today}", format)


def attachment(pieces: Iterator[bytes], name: str, format: str) -> StreamingHttpResponse:
    disposition = str(content_disposition_header(True, f"{name}.{format}"))
    return StreamingHttpResponse(
        filter(None, pieces),
        content_type=FORMATS[format],
        headers={"Content-Disposition": disposition},
    )


def _option(parameters: Mapping[str, Any], name: str) -> str:
    chosen = parameters.get(name) or OPTIONS[name][0]
    if chosen not in OPTIONS[name]:
        choices = ", ".join(OPTIONS[name])
        raise Invalid.field(name, _("Choose one of these: %(choices)s.") % {"choices": choices})
    return str(chosen)
