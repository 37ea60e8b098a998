from collections.abc import Iterator, Mapping
from itertools import chain
from typing import Any
from zoneinfo import ZoneInfo

from django.http import StreamingHttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _

from inspections.core.filters import Selection
from inspections.core.privacy import Hidden
from inspections.exports.archive import zip_pieces
from inspections.exports.delimited import csv_pieces
from inspections.exports.geojson import geojson_pieces
from inspections.exports.inspection_tables import InspectionTables
from inspections.exports.kml import kml_pieces
from inspections.exports.rows import table
from inspections.lib.errors import Invalid, NotFound
from inspections.models.campaigns import Campaign

FORMATS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
    "gpkg": "application/geopackage+sqlite3",
    "kml": "application/vnd.google-earth.kml+xml",
}
INSPECTION_FORMATS = {"xlsx": FORMATS["xlsx"], "csv": FORMATS["csv"], "zip": "application/zip"}
# The first of each is the default.
OPTIONS = {
    "decimal": ("point", "comma"),
    "geometry": ("points", "footprints"),
    "table": ("inspections", "members", "decisions", "photos"),
    "photos": ("no", "yes"),
}


def export_response(
    campaign: Campaign, format: str, parameters: Mapping[str, Any], hidden: Hidden | None = None
) -> StreamingHttpResponse:
    """Stream the buildings as a file. `parameters` are the list's filters, and `OPTIONS`."""
    if format not in FORMATS:
        raise NotFound(_("Buildings can be exported as csv, xlsx, geojson, gpkg or kml."))
    decimal, geometry = _option(parameters, "decimal"), _option(parameters, "geometry")
    selection = Selection(campaign, parameters, hidden)
    buildings, hidden = selection.buildings, selection.hidden
    zone = ZoneInfo(campaign.time_zone)
    if format == "geojson":
        pieces = geojson_pieces(buildings, zone, footprints=geometry == "footprints", hidden=hidden)
    elif format == "csv":
        pieces = csv_pieces(
            *table(buildings, zone, hidden=hidden), decimal_comma=decimal == "comma"
        )
    elif format == "kml":
        pieces = kml_pieces(buildings, zone, title=campaign.name, hidden=hidden)
    elif format == "gpkg":
        # GDAL is large, and slow to load.
        from inspections.exports.geopackage import geopackage_pieces

        pieces = geopackage_pieces(
            buildings, zone, footprints=geometry == "footprints", hidden=hidden
        )
    else:
        # openpyxl is slow to load.
        from inspections.exports.workbook import xlsx_pieces

        pieces = xlsx_pieces(*table(buildings, zone, hidden=hidden))
    return attachment(pieces, _file_name(campaign, "buildings"), format)


def inspections_response(
    campaign: Campaign, format: str, parameters: Mapping[str, Any], hidden: Hidden | None = None
) -> StreamingHttpResponse:
    """Stream the inspections of the buildings that the list's filters choose."""
    if format not in INSPECTION_FORMATS:
        raise NotFound(_("Inspections can be exported as xlsx, csv or zip."))
    decimal_comma = _option(parameters, "decimal") == "comma"
    name, with_photos = _option(parameters, "table"), _option(parameters, "photos") == "yes"
    if with_photos and format != "zip":
        raise Invalid.field("photos", _("Only a zip file can hold the photos."))
    source = InspectionTables(Selection(campaign, parameters, hidden))
    tables = source.tables()
    if format == "csv":
        pieces = csv_pieces(*tables[name], decimal_comma=decimal_comma)
        return attachment(pieces, _file_name(campaign, name), format)
    if not with_photos:
        del tables["photos"]
    if format == "zip":
        files = [
            (f"{title}.csv", csv_pieces(*each, decimal_comma=decimal_comma))
            for title, each in tables.items()
        ]
        pieces = zip_pieces(chain(files, source.photo_files() if with_photos else ()))
    else:
        from inspections.exports.workbook import workbook_pieces

        pieces = workbook_pieces(tables)
    return attachment(pieces, _file_name(campaign, "inspections"), format)


def attachment(pieces: Iterator[bytes], name: str, format: str) -> StreamingHttpResponse:
    disposition = str(content_disposition_header(True, f"{name}.{format}"))
    return StreamingHttpResponse(
        filter(None, pieces),
        content_type=(FORMATS | INSPECTION_FORMATS)[format],
        headers={"Content-Disposition": disposition},
    )


def _file_name(campaign: Campaign, content: str) -> str:
    return f"{campaign.slug}-{content}-{timezone.localdate(timezone=ZoneInfo(campaign.time_zone))}"


def _option(parameters: Mapping[str, Any], name: str) -> str:
    chosen = parameters.get(name) or OPTIONS[name][0]
    if chosen not in OPTIONS[name]:
        choices = ", ".join(OPTIONS[name])
        raise Invalid.field(name, _("Choose one of these: %(choices)s.") % {"choices": choices})
    return str(chosen)
