"""What a user can say about a file, where its content leaves a doubt or the guess is wrong."""

from typing import Annotated, Literal, Self

from django.utils.translation import gettext_lazy as _
from pydantic import Field, model_validator

from inspections.core.documents import text_of
from scoring.survey.fields import Part, refuse
from scoring.text import N_

MAX_HEADER_ROW = 200
MAX_HEADING_LENGTH = 300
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
# Those by which an inspection names its building.
BUILDING_FIELDS = tuple(FIELDS)[: tuple(FIELDS).index("district")]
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
Name = Annotated[str, text_of(MAX_HEADING_LENGTH)]


class Question(Part):
    question: str = Field("", description="A key of the paper form, or empty for none.")
    values: dict[Name, str] = Field(
        default_factory=dict,
        max_length=1000,
        description="Our answer for each of the column's values, or an empty one for unknown.",
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        # The template loads openpyxl, which most requests never need.
        from inspections.imports.readers.paper_template import QUESTIONS

        if self.question not in ("", *QUESTIONS):
            refuse(("question",), N_("Expected one of {text}."), text=", ".join(QUESTIONS))
        codes = QUESTIONS[self.question].choices if self.question else {}
        for value, answer in self.values.items():
            if answer not in ("", *codes):
                refuse(("values", value), N_("Expected one of {text}."), text=", ".join(codes))
        return self


class ImportOptions(Part):
    """Whatever is left out is worked out from the file."""

    columns: dict[FieldName, Name] = Field(
        default_factory=dict, description="The column for each field, or an empty name for none."
    )
    questions: dict[Name, Question] = Field(
        default_factory=dict,
        max_length=1000,
        description="For another tool's inspections: what each column answers, by its heading.",
    )
    private: dict[Name, bool] = Field(
        default_factory=dict,
        max_length=1000,
        description="For a register: true makes a column private before any row is stored, and "
        "false drops the notice that it looks personal. It makes no private column public.",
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
