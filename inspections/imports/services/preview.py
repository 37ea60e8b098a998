"""What an import would make of a file's first rows."""

from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

import shapely

from inspections.imports.readers import plausibility
from inspections.imports.readers.coordinates import as_geojson
from inspections.imports.readers.former import mapping_for, recall_former_readings
from inspections.imports.readers.matching import match
from inspections.imports.readers.messages import FileFault, Note, RowNote, note
from inspections.imports.readers.options import ImportOptions, Question
from inspections.imports.readers.other_columns import recalling
from inspections.imports.readers.other_tools import building_columns, questions_in
from inspections.imports.readers.outlines import read_outlines
from inspections.imports.readers.planning import check_positions, stage_rows
from inspections.imports.readers.staging import Staging
from inspections.imports.readers.tables import Table, open_table
from inspections.imports.services.columns import (
    choices_of,
    cleared_fields,
    clearing_notices,
    remembered,
)
from inspections.imports.services.districts import check_place, covered_districts, replacing_notices
from inspections.imports.services.form_matching import Matcher
from inspections.imports.services.paper_forms import (
    new_building_notices,
    read_forms,
    reader_for,
    tag_of,
)
from inspections.imports.services.private_columns import PrivateColumns, private_columns
from inspections.imports.services.uploads import open_file
from inspections.models.imports import Import

SHOWN_ROWS = 10
CHECKED_FORMS = 100
# An outline is drawn to this share of the map's width.
OUTLINE_DETAIL = 0.002


@dataclass
class Preview:
    """With a `fault` the import cannot start; the rest holds what was learnt before it."""

    table: Table | None = None
    fault: FileFault | None = None
    columns: dict[str, str] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    # Of forms: how many of the rows read give each tag.
    tags: dict[str, int] = field(default_factory=dict)
    private: PrivateColumns = field(default_factory=PrivateColumns)
    rows_read: int = 0
    usable: int = 0
    known: int = 0
    rows: list[dict[str, Any]] = field(default_factory=list)
    notices: list[Note] = field(default_factory=list)
    notes: list[RowNote] = field(default_factory=list)
    # Latitude and longitude pairs, and GeoJSON geometries, for the map.
    points: list[tuple[float, float]] = field(default_factory=list)
    outlines: list[dict[str, Any]] = field(default_factory=list)

    @property
    def layers(self) -> list[str]:
        return self.table.layers if self.table else self.fault.choices if self.fault else []


def preview_of(source: Import) -> Preview:
    preview = Preview()
    options = ImportOptions.model_validate(source.options)
    look = {"buildings": _buildings, "districts": _districts}.get(source.kind, _forms)
    with open_file(source) as file:
        try:
            preview.table = open_table(file, options)
            preview.notices = preview.table.notices
            earlier = remembered(source.campaign, source.kind, preview.table.columns)
            if earlier and choices_of(earlier) == choices_of(source):
                preview.notices.append(note("remembered", name=earlier.file_name))
            look(preview, source, preview.table, options)
        except FileFault as fault:
            preview.fault = fault
        finally:
            if preview.table:
                preview.table.close()
    return preview


def _buildings(preview: Preview, source: Import, table: Table, options: ImportOptions) -> None:
    mapping = mapping_for(source.campaign, table, options)
    preview.columns = mapping.columns
    with closing(Staging()) as staging:
        given = recalling(table.sample, staging, source.campaign, table, mapping)
        preview.rows_read = stage_rows(staging, table, given, mapping, options)
        preview.private = private_columns(source.campaign, table, mapping, options)
        preview.notices += preview.private.notices
        try:
            preview.private.check(table)
            preview.notices += check_positions(staging, source.campaign, mapping, options)
            preview.notices += clearing_notices(
                cleared_fields(source.campaign, table, mapping, options)
            )
            recall_former_readings(staging, source.campaign, table, mapping)
            preview.notices += match(staging, source.campaign, options.numbering)
        finally:
            staged = [item for batch in staging.staged() for item in batch]
            preview.notes = list(staging.notes())
            preview.usable = len(staged)
            preview.known = sum(item.building_id is not None for item in staged)
            details = [item.entry.details for item in staged]
            preview.points = [(d["latitude"], d["longitude"]) for d in details if "latitude" in d]
            preview.rows = [
                {"row": entry.row, "known": building is not None, "external_id": entry.number}
                | {name: value for name, value in entry.details.items() if name != "footprint"}
                | {"attributes": entry.attributes}
                for entry, _, building in staged[:SHOWN_ROWS]
            ]


def _districts(preview: Preview, source: Import, table: Table, options: ImportOptions) -> None:
    outlines = read_outlines(table, options)
    shapes = list(outlines.shapes.values())
    preview.columns, preview.notes = {"name": outlines.name_column}, outlines.notes
    preview.rows_read = outlines.rows
    preview.usable = outlines.rows - sum(item.rejected for item in outlines.notes)
    preview.rows = [{"name": name} for name in outlines.shapes]
    if shapes:
        west, _, east, _ = shapely.total_bounds(shapes)
        tolerance = OUTLINE_DETAIL * (east - west)
        preview.outlines = [as_geojson(shape.simplify(tolerance)) for shape in shapes]
    preview.notices += check_place(source.campaign, outlines, options)
    preview.notices += replacing_notices(covered_districts(source.campaign, outlines))


def _forms(preview: Preview, source: Import, table: Table, options: ImportOptions) -> None:
    matcher = Matcher(source.campaign, options)
    if source.kind == Import.Kind.INSPECTIONS:
        preview.questions = questions_in(table, options)
        preview.columns = building_columns(table, options).columns
    reader = reader_for(source, table, options)
    for item in read_forms(matcher, reader, table, table.sample[:CHECKED_FORMS]):
        preview.rows_read += 1
        if item.fault:
            preview.notes.append(RowNote(item.row, True, item.fault))
        if item.position:
            preview.points.append(item.position)
        if not item.fault:
            preview.usable += 1
            preview.notes += [RowNote(item.row, False, each) for each in item.warnings]
            tag = tag_of(source.campaign, item.document)
            preview.tags[tag] = preview.tags.get(tag, 0) + 1
            if len(preview.rows) < SHOWN_ROWS:
                known = "register_number" not in item.document["building"]
                preview.rows.append(
                    {"row": item.row, "known": known, "tag": tag or None, **item.document}
                )
    preview.notices += plausibility.far_away(preview.points, matcher.known)
    preview.notices += new_building_notices(matcher.added_count)
