"""What a user can say about a file, where its content leaves a doubt or the guess is wrong."""

from typing import Annotated, Literal

from django.utils.translation import gettext_lazy as _
from pydantic import Field

from inspections.core.documents import text_of
from scoring.survey.fields import Part

MAX_HEADER_ROW = 200
# After a change of these options, the file has other columns.
READING = ("encoding", "sheet", "layer", "header_row")

FIELDS = {
    "external_id": _("Register number"),
    "name": _("Name"),
    "address": _("Address"),
    "house_number": _("House number"),
    "latitude": _("Latitude"),
    "longitude": _("Longitude"),
    "position": _("Coordinates"),
    "district": _("District"),
    "use": _("Use"),
    "storey_count": _("Storeys"),
    "dwellings": _("Dwellings"),
    "occupants": _("Occupants"),
}
FieldName = Literal[
    "external_id",
    "name",
    "address",
    "house_number",
    "latitude",
    "longitude",
    "position",
    "district",
    "use",
    "storey_count",
    "dwellings",
    "occupants",
]
Name = Annotated[str, text_of(300)]


class ImportOptions(Part):
    """Whatever is left out is worked out from the file."""

    columns: dict[FieldName, Name] = Field(
        default_factory=dict, description="The column for each field, or an empty name for none."
    )
    encoding: Annotated[str, text_of(40)] | None = None
    sheet: Name | None = None
    layer: Name | None = Field(None, description="Of a GeoPackage or a ZIP, or a KML folder.")
    crs: Annotated[str, text_of(80)] | None = Field(
        None, description="The coordinate system, such as EPSG:32637. It outranks the file's own."
    )
    header_row: int | None = Field(None, ge=0, le=MAX_HEADER_ROW, description="0 for no header.")
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day_first", "month_first"] | None = Field(
        None, description="Whether 03/02/2026 is in February or in March."
    )
    coordinates: Literal["as_given", "swap"] | None = None
    numbering: Literal["same", "separate"] | None = Field(
        None, description="Whether register numbers already in use mean the same buildings."
    )
    unmatched: Literal["hold", "add"] | None = Field(
        None, description="Whether a paper form that matches no building is held, or adds one."
    )
