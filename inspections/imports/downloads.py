"""The two files that importing hands out."""

from django.http import StreamingHttpResponse
from django.utils import translation
from django.utils.translation import gettext as _

from inspections.exports.delimited import csv_pieces
from inspections.exports.download import attachment
from inspections.imports.selectors import note_batches, row_note
from inspections.models.imports import Import, ImportNote


def notes_response(source: Import) -> StreamingHttpResponse:
    language = translation.get_language()

    def worded(batch: list[ImportNote]) -> list[tuple[int, str, str]]:
        # The request has ended by the time that a stream is read.
        with translation.override(language):
            return [(note.row, note.outcome, note.reason) for note in map(row_note, batch)]

    pieces = csv_pieces([_("Row"), _("Outcome"), _("Reason")], map(worded, note_batches(source)))
    return attachment(pieces, f"{source.campaign.slug}-import-report", "csv")


def template_response() -> StreamingHttpResponse:
    # openpyxl is slow to load.
    from inspections.imports.readers.paper_template import template_workbook

    return attachment(iter([template_workbook()]), "paper-forms", "xlsx")
