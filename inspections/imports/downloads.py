"""The files that importing hands out."""

from collections.abc import Iterator

from django.http import StreamingHttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from inspections.exports.delimited import csv_pieces
from inspections.exports.download import attachment
from inspections.imports.selectors import NOTES_A_BATCH, note_batches, row_note
from inspections.models.imports import Import, ImportNote
from inspections.models.undos import Skipped, Undo


def notes_response(source: Import) -> StreamingHttpResponse:
    language = translation.get_language()

    def worded(batch: list[ImportNote]) -> list[tuple[int, str, str]]:
        # The request has ended by the time that a stream is read.
        with translation.override(language):
            return [(note.row, note.outcome, note.reason) for note in map(row_note, batch)]

    pieces = csv_pieces([_("Row"), _("Outcome"), _("Reason")], map(worded, note_batches(source)))
    return attachment(pieces, f"{source.campaign.slug}-import-report", "csv")


def skipped_response(undo: Undo) -> StreamingHttpResponse:
    reasons = {code: str(label) for code, label in Skipped.Why.choices}
    rows = undo.skipped.order_by("pk").values_list("pk", "building__uuid", "name", "why")

    def batches() -> Iterator[list[tuple[str, str, str]]]:
        after = 0
        while batch := list(rows.filter(pk__gt=after)[:NOTES_A_BATCH]):
            after = batch[-1][0]
            yield [(str(uuid or ""), name, reasons[why]) for _pk, uuid, name, why in batch]

    pieces = csv_pieces([_("Building id"), _("Name"), _("Reason")], batches())
    return attachment(pieces, f"{undo.campaign.slug}-left-by-undo", "csv")


def template_response() -> StreamingHttpResponse:
    # openpyxl is slow to load.
    from inspections.imports.readers.paper_template import template_workbook

    return attachment(iter([template_workbook()]), "paper-forms", "xlsx")
