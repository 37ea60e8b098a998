"""Importing paper forms. They enter as any other inspection does, or are held for a person."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from itertools import islice
from uuid import UUID

from inspections.core.documents import InspectionDocument, validated
from inspections.core.history import RESTRICTING, strictest
from inspections.imports.readers import plausibility
from inspections.imports.readers.cells import Row
from inspections.imports.readers.entries import MAX_NUMBER_LENGTH
from inspections.imports.readers.messages import Note, RowFault, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.other_tools import MappedReader, questions_in
from inspections.imports.readers.outcome import Outcome, Progress
from inspections.imports.readers.paper_forms import Form, FormReader
from inspections.imports.readers.staging import Staging
from inspections.imports.readers.tables import Table
from inspections.imports.services.columns import mapping_notices
from inspections.imports.services.form_matching import Doubt, Matcher
from inspections.imports.services.held_forms import hold, scored_tags
from inspections.imports.services.storing_forms import (
    Document,
    list_again,
    present_id,
    reference_to,
    store_forms,
)
from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import Invalid, Refusal
from inspections.models.base import Tag
from inspections.models.campaigns import Campaign
from inspections.models.imports import HeldForm, Import

BATCH_SIZE = 100


@dataclass
class ReadForm:
    """A row, with a `fault` if it tags nothing. With a `doubt`, it is to be held."""

    row: int
    document: Document = field(default_factory=dict)
    number: str = ""
    is_stored: bool = False
    fault: Note | None = None
    doubt: Note | None = None
    warnings: Sequence[Note] = ()

    @property
    def position(self) -> plausibility.Point | None:
        building = self.document.get("building", {})
        latitude = building.get("latitude")
        return None if latitude is None else (latitude, building["longitude"])


@contextmanager
def import_forms(
    *, source: Import, table: Table, options: ImportOptions, dry_run: bool, progress: Progress
) -> Iterator[Outcome]:
    """Import paper forms as inspections by whoever started the import."""
    outcome = Outcome(headings=table.columns, notices=table.notices)
    matcher = Matcher(source.campaign, options)
    with closing(Staging()) as staging:
        reader = reader_for(source, table, options)
        read = read_forms(matcher, reader, table, table.rows)
        while batch := list(islice(read, BATCH_SIZE)):
            if not outcome.rows:
                points = [item.position for item in batch if item.position]
                outcome.notices += plausibility.far_away(points, matcher.known)
            if not dry_run:
                _store(source, batch)
                matcher.forget()
            for item in batch:
                if item.fault:
                    staging.reject(item.row, item.fault)
                else:
                    staging.warn(item.row, item.warnings)
            kept = [item for item in batch if not item.fault]
            outcome.rows += len(batch)
            outcome.imported += len(kept)
            outcome.held += sum(item.doubt is not None for item in batch)
            outcome.located += sum(item.position is not None for item in kept)
            outcome.added += len({item.document["id"] for item in kept if not item.is_stored})
            progress(table.share_read)
        outcome.notices += new_building_notices(matcher.added_count)
        outcome.notes = staging.notes()
        yield outcome


def new_building_notices(count: int) -> list[Note]:
    return [note("new_buildings", count=count)] if count else []


def reader_for(source: Import, table: Table, options: ImportOptions) -> FormReader | MappedReader:
    if source.kind == Import.Kind.INSPECTIONS:
        table.notices += mapping_notices(source, table.columns, questions_in(table, options))
        return MappedReader(table, options)
    return FormReader(table.columns, table.sample, options.dates)


def read_forms(
    matcher: Matcher, reader: FormReader | MappedReader, table: Table, rows: Iterable[Row]
) -> Iterator[ReadForm]:
    if table.format == "xlsx":
        table.notices += reader.dates.workbook_notices()
    for row in rows:
        try:
            yield _matched(matcher, row.number, reader.read(row))
        except RowFault as fault:
            yield ReadForm(row.number, fault=fault.note)
        except Invalid as refusal:
            yield ReadForm(row.number, fault=_refused(refusal))


def _matched(matcher: Matcher, row: int, form: Form) -> ReadForm:
    item = ReadForm(row, form.document | {"building": form.new_building}, form.number)
    validated(InspectionDocument, item.document)
    item.warnings = [*form.unread, *form.warnings]
    if form.unread and tag_of(matcher.campaign, item.document) == Tag.GREEN:
        raise RowFault(f"{form.unread[-1].code}_green", **form.unread[-1].params)
    if len(form.number) > MAX_NUMBER_LENGTH:
        raise RowFault("long_number", limit=MAX_NUMBER_LENGTH)
    item.document["id"], stored = present_id(matcher.campaign, form.document["id"])
    if stored:
        item.document["building"], item.is_stored = stored, True
        return item
    held = matcher.campaign.held_forms.filter(uuid=item.document["id"])
    if held.filter(status=HeldForm.Status.SET_ASIDE).exists():
        raise RowFault("set_aside")
    try:
        building = matcher.building_of(form)
    except Doubt as doubt:
        item.doubt, item.fault = doubt.note, note(doubt.note.code, **doubt.note.params, held=True)
        return item
    if building.pk or building.uuid != UUID(item.document["building"]["id"]):
        item.document["building"] = reference_to(building)
    return item


def tag_of(campaign: Campaign, document: Document) -> str:
    """The tag that it would give: the computed one, or a yellow or red placard if stricter."""
    [computed] = scored_tags(campaign, [document])
    posted = [tag for tag in RESTRICTING if tag == document.get("posted_tag")]
    return str(strictest([computed or "", *posted]))


@atomic_computing_outside
def _store(source: Import, batch: Sequence[ReadForm]) -> None:
    assert source.created_by
    # All at once, and before any item is changed.
    scored_tags(source.campaign, [item.document for item in batch if item.doubt])
    known = [item for item in batch if item.is_stored]
    withdrawn = list_again(source, [item.document["id"] for item in known])
    for item in known:
        if item.document["id"] in withdrawn:
            item.document["id"], stored = present_id(source.campaign, item.document["id"])
            item.is_stored = stored is not None
    new = [item for item in batch if not (item.fault or item.is_stored)]
    forms = [(item.document, item.number) for item in new]
    for item, refusal in zip(new, store_forms(source, source.created_by, forms), strict=True):
        item.fault = _refused(refusal) if refusal else None
    for item in batch:
        if item.doubt:
            hold(source=source, row=item.row, document=item.document, doubt=item.doubt)


def _refused(refusal: Refusal) -> Note:
    detail = " ".join(f"{path}: {text}" for path, text in refusal.problems)
    return note("bad_form", detail=detail or refusal.message)
