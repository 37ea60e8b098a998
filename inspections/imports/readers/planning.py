"""Reads a register and decides what an import of it would do, changing nothing."""

from collections.abc import Callable, Iterable

from inspections.imports.readers import plausibility
from inspections.imports.readers.cells import Row
from inspections.imports.readers.entries import EntryReader
from inspections.imports.readers.guessing import Mapping, check_mapping
from inspections.imports.readers.messages import FileFault, Note, RowFault
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.paper_forms import is_template
from inspections.imports.readers.staging import BATCH_SIZE, Staging
from inspections.imports.readers.tables import Table
from inspections.imports.selectors import known_positions
from inspections.models.campaigns import Campaign


def stage_rows(
    staging: Staging,
    table: Table,
    rows: Iterable[Row],
    mapping: Mapping,
    options: ImportOptions,
    progress: Callable[[float], None] = lambda share: None,
) -> int:
    """Read the rows into staging, and return their number."""
    if is_template(table.columns):
        raise FileFault("is_the_template", option="kind")
    check_mapping(table, mapping)
    reader = EntryReader(table, mapping, options)
    count = 0
    for count, row in enumerate(rows, 1):
        try:
            staging.add(reader.read(row))
        except RowFault as fault:
            staging.reject(row.number, fault.note)
        if count % BATCH_SIZE == 0:
            progress(table.share_read)
    staging.reject_repeats()
    return count


def check_positions(
    staging: Staging, campaign: Campaign, mapping: Mapping, options: ImportOptions
) -> list[Note]:
    """Refuse or unplace doubtful positions, and warn if the file lies far from the campaign."""
    plausibility.check_projected(staging)
    known = known_positions(campaign)
    if options.coordinates is None and not mapping.is_own:
        plausibility.check_whole_file(staging, known, campaign.time_zone)
    if options.coordinates != "as_given":
        plausibility.unplace_strays(staging)
    centre = plausibility.centre_of(staging) if known else None
    return plausibility.far_away([centre] if centre else [], known)
