"""Reads a register and decides what an import of it would do, changing nothing."""

from collections.abc import Callable, Iterable

from inspections.models.campaigns import Campaign
from inspections.registers import plausibility
from inspections.registers.cells import Row
from inspections.registers.entries import EntryReader
from inspections.registers.guessing import Mapping, check_mapping
from inspections.registers.messages import RowFault
from inspections.registers.options import ImportOptions
from inspections.registers.staging import BATCH_SIZE, Staging
from inspections.registers.tables import Table
from inspections.selectors.imports import known_positions


def stage_rows(
    staging: Staging,
    table: Table,
    rows: Iterable[Row],
    mapping: Mapping,
    options: ImportOptions,
    progress: Callable[[float], None] = lambda share: None,
) -> int:
    """Gives the number of rows read."""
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
) -> None:
    plausibility.check_projected(staging)
    if options.coordinates is None and not mapping.is_own:
        plausibility.check_whole_file(
            staging, known_positions(campaign), campaign.time_zone, unlabelled=mapping.unlabelled
        )
    if options.coordinates != "as_given":
        plausibility.unplace_strays(staging)
