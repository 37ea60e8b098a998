"""What an export writes and an import recognises. Released files hold these names for ever."""

import re
from xml.sax.saxutils import escape

from scoring.survey.hazards import HAZARDS

ID_COLUMN = "quaketag_id"
# An import reads these back.
DETAIL_COLUMNS = (
    *("external_id", "name", "address", "latitude", "longitude", "district", "use"),
    *("storey_count", "dwellings", "occupants"),
)
# An import ignores these: they come from inspections and from dispatch.
STANDING_COLUMNS = (
    *("tag", "posted_tag", "needs_posting", "visit", "review_reason", "stage", "r_index", "p25"),
    *("inspection_count", "first_visited_at", "reinspection_due_since", "team", "assignee"),
)
# Ignored too. The prefix leaves a register's own "structure" or "ground" its heading.
SURVEY_COLUMNS = tuple(f"survey_{name}" for name in ("structure", "damage_grade", *HAZARDS))
BUILDING_COLUMNS = (ID_COLUMN, *DETAIL_COLUMNS, *STANDING_COLUMNS)
COLUMNS = (*BUILDING_COLUMNS, *SURVEY_COLUMNS)
# Holds, as JSON, the attributes for which there was no room.
OVERFLOW_COLUMN = "more_attributes"
ATTRIBUTE_PREFIX = "attribute:"

_RESERVED = frozenset((*COLUMNS, OVERFLOW_COLUMN))
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_FORMULA = re.compile(r"'*(?:[\t\r\n]|\s*[=+\-@＝＋－＠])")


def attribute_column(key: str) -> str:
    clashes = key.casefold() in _RESERVED or key.startswith(ATTRIBUTE_PREFIX) or not key
    return ATTRIBUTE_PREFIX + key if clashes else key


def as_plain_text(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def as_xml(text: str) -> str:
    """For an element or an attribute. What XML cannot hold becomes a space."""
    return escape(_NOT_XML.sub(" ", text), {'"': "&quot;"})


def from_plain_text(text: str) -> str:
    return text[1:] if text[:1] == "'" and _FORMULA.match(text) else text
