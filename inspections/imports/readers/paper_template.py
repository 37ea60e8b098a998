"""The spreadsheet into which completed paper forms are typed, one a row."""

import io
from dataclasses import dataclass, field

from django.utils.translation import gettext
from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from inspections.exports.columns import ID_COLUMN
from scoring import Survey
from scoring.survey.building import ACCESS_LABELS, STRUCTURE_LABELS
from scoring.survey.fields import title_of
from scoring.survey.grade import GRADE_LABELS
from scoring.survey.hazards import HAZARD_LEVEL_LABELS, HAZARDS, Hazards, Judgement
from scoring.tags import TAG_LABELS
from scoring.text import N_

CHECKED_ROWS = 10_000


@dataclass(frozen=True)
class Column:
    """`path` is the value's place in the inspection. `choices` are labels by their codes.

    A number with `choices` may be given as either.
    """

    label: str
    path: tuple[str, ...] = ()
    choices: dict[str, str] = field(default_factory=dict)
    is_number: bool = False


def _answer(name: str, labels: object = ()) -> Column:
    return Column(title_of(Survey, name), ("survey", name), _plain(labels), not labels)


def _hazard(name: str, labels: object = ()) -> Column:
    return Column(title_of(Hazards, name), ("survey", "hazards", name), _plain(labels), not labels)


def _plain(labels: object) -> dict[str, str]:
    return dict(labels) if isinstance(labels, dict) else {}


# Filled-in templates hold these keys, so they never change.
COLUMNS = {
    ID_COLUMN: Column(N_("Building id")),
    "external_id": Column(N_("Register number")),
    "name": Column(N_("Name")),
    "address": Column(N_("Address")),
    "latitude": Column(N_("Latitude")),
    "longitude": Column(N_("Longitude")),
    "inspected_at": Column(N_("Date of inspection")),
    "inspector": Column(N_("Inspector")),
    "structure": _answer("structure", STRUCTURE_LABELS),
    "storey_count": _answer("storey_count"),
    "access": _answer("access", ACCESS_LABELS),
    **{name: _hazard(name, HAZARD_LEVEL_LABELS) for name in HAZARDS},
    "damage_grade": Column(
        title_of(Survey, "damage_grade"), ("survey", "damage_grade"), GRADE_LABELS, is_number=True
    ),
    "tilt_rad": _hazard("tilt_rad"),
    "settlement_m": _hazard("settlement_m"),
    "verdict": Column(
        N_("Inspector's verdict"), ("survey", "judgement", "tag"), _plain(TAG_LABELS)
    ),
    "reason": Column(title_of(Judgement, "reason"), ("survey", "judgement", "reason")),
    "posted_tag": Column(N_("Placard posted"), ("posted_tag",), _plain(TAG_LABELS)),
    "restrictions": Column(N_("Restrictions"), ("restrictions",)),
    "notes": Column(N_("Notes"), ("notes",)),
}
# Those that say something of the inspection, and not of its building.
QUESTIONS = {key: each for key, each in COLUMNS.items() if each.path or key.startswith("inspect")}


def template_workbook() -> bytes:
    """The paper forms' template, translated. Each heading ends with the key it is read by."""
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, sheet.freeze_panes = "forms", "A2"
    sheet.row_dimensions[1].height = 48
    for index, (key, column) in enumerate(COLUMNS.items(), 1):
        letter = get_column_letter(index)
        heading = sheet.cell(1, index, f"{gettext(column.label)}\n[{key}]")
        heading.font, heading.fill = Font(bold=True), PatternFill("solid", fgColor="E3EEFA")
        heading.alignment = Alignment(wrap_text=True, vertical="top")
        sheet.column_dimensions[letter].width = 20
        if key == "inspected_at":
            sheet.column_dimensions[letter].number_format = "yyyy-mm-dd hh:mm"
        # Excel would take a tilt of 1/20 for a day in January.
        elif not column.is_number or key == "tilt_rad":
            sheet.column_dimensions[letter].number_format = "@"
        if column.choices:
            labels = ",".join(gettext(label).replace(",", "") for label in column.choices.values())
            rule = DataValidation("list", f'"{labels}"', allow_blank=True)
            rule.showErrorMessage = not column.is_number
            rule.add(f"{letter}2:{letter}{CHECKED_ROWS}")
            sheet.add_data_validation(rule)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()
