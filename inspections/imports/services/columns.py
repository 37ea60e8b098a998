"""What earlier imports say about a file's columns: which choices to repeat, or put right."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from inspections.imports.readers.messages import Note, listed, note
from inspections.imports.readers.options import ImportOptions, Question
from inspections.imports.selectors import finished_imports
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import

if TYPE_CHECKING:
    from inspections.imports.readers.guessing import Mapping
    from inspections.imports.readers.tables import Table

CLEARABLE = (
    *("external_id", "name", "address", "district"),
    *("use", "storey_count", "dwellings", "occupants"),
)


class Cleared(NamedTuple):
    """A `column` that was wrongly read as `field`, and the field that it is read as `now`."""

    field: str
    column: str
    now: str


def remembered(campaign: Campaign, kind: str, headings: Sequence[str]) -> Import | None:
    """The last import of a file with these headings, if someone chose its columns."""
    present = set(headings)
    if kind == Import.Kind.INSPECTIONS:
        return _last_mapped(campaign, present)
    for earlier in finished_imports(campaign, kind):
        report = earlier.report or {}
        used = set(report["columns"].values())
        known = set(report.get("headings") or used)
        if used <= present and (known <= present or present <= known):
            return earlier if earlier.options.get("columns") else None
    return None


def choices_of(source: Import) -> dict[str, Any]:
    return {
        name: source.options[name] for name in ("columns", "questions") if source.options.get(name)
    }


def mapping_notices(
    source: Import, headings: Sequence[str], questions: dict[str, Question]
) -> list[Note]:
    """How the file and its mapping differ from the last export of the same form."""
    earlier = _last_mapped(source.campaign, set(headings), but=source)
    if earlier is None:
        return []
    known = {*((earlier.report or {}).get("headings") or headings), *questions}
    new = [name for name in headings if name not in known]
    notices = [note("new_columns", name=earlier.file_name, names=listed(new))] if new else []
    for name, was in ImportOptions.model_validate(earlier.options).questions.items():
        now = questions.get(name, Question())
        is_kept = now.question == was.question and was.values.items() <= now.values.items()
        if was.question and not is_kept and earlier.status == Import.Status.DONE:
            return [*notices, note("remapped", name=earlier.file_name)]
    return notices


def _last_mapped(
    campaign: Campaign, headings: set[str], but: Import | None = None
) -> Import | None:
    """One that was undone counts too: a mapping is corrected by importing the file again."""
    started = campaign.imports.filter(kind=Import.Kind.INSPECTIONS).exclude(
        status=Import.Status.DRAFT
    )
    for earlier in started.order_by("-pk"):
        questions = earlier.options.get("questions", {})
        used = {name for name, each in questions.items() if each.get("question")}
        chosen = set(earlier.options.get("columns", {}).values())
        if used and used | chosen <= headings | {""} and earlier != but:
            return earlier
    return None


def cleared_fields(
    campaign: Campaign, table: "Table", mapping: "Mapping", options: ImportOptions
) -> list[Cleared]:
    """Only a person's choice clears a field; a guess never does."""
    chosen = {str(field): column for field, column in options.columns.items()}
    fields = {column: field for field, column in mapping.columns.items()}
    unread = {field for field in CLEARABLE if field not in mapping.columns}
    cleared = []
    for earlier in finished_imports(campaign, Import.Kind.BUILDINGS) if chosen else ():
        report = earlier.report or {}
        if earlier.options.get("columns") == chosen:
            break
        for field, column in report["columns"].items():
            is_chosen = field in chosen or column in chosen.values()
            if field in unread and is_chosen and column in table.columns:
                unread.remove(field)
                cleared.append(Cleared(field, column, fields.get(column, "")))
    return cleared


def clearing_notices(cleared: Sequence[Cleared]) -> list[Note]:
    return [note("clearing", names=listed([item.column for item in cleared]))] if cleared else []
