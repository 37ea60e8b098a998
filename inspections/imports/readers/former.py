"""A register that an earlier version read differently must still find its buildings.

That version put the house number after the street and left other parts out, and dropped the zeros
that a workbook shows before a number. It also knew fewer headings for the register number.
"""

from contextlib import suppress
from dataclasses import replace

import orjson

from inspections.imports.readers.guessing import Mapping, check_mapping, map_columns
from inspections.imports.readers.messages import FileFault, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.position_columns import POSITION_FIELDS
from inspections.imports.readers.staging import Staging
from inspections.imports.readers.tables import Table
from inspections.imports.selectors import finished_imports
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, RegisterRow


def mapping_for(campaign: Campaign, table: Table, options: ImportOptions) -> Mapping:
    """A guess never moves the register number to another column than a like file had it in."""
    mapping = _guessed_or_as_before(campaign, table, options)
    if "external_id" in options.columns or "external_id" not in mapping.columns:
        return mapping
    for earlier in finished_imports(campaign, Import.Kind.BUILDINGS):
        report = earlier.report or {}
        used = set(report["columns"].values())
        if used <= set(table.columns) and mapping.columns["external_id"] in report.get(
            "headings", table.columns
        ):
            column = report["columns"].get("external_id")
            if column and column not in mapping.columns.values():
                return replace(mapping, columns=mapping.columns | {"external_id": column})
            break
    return mapping


def _guessed_or_as_before(campaign: Campaign, table: Table, options: ImportOptions) -> Mapping:
    """Where no heading says where the buildings are, the same layout's last import does."""
    fault: FileFault | None = None
    notice_count = len(table.notices)
    try:
        mapping = map_columns(table, options)
    except FileFault as raised:
        if raised.note.code != "which_coordinates":
            raise
        fault = raised
    else:
        with suppress(FileFault):
            check_mapping(table, mapping)
            return mapping
    placing = {"address", *POSITION_FIELDS}
    for earlier in finished_imports(campaign, Import.Kind.BUILDINGS):
        report = earlier.report or {}
        if report.get("headings") != table.columns:
            continue
        if placing & options.columns.keys() or earlier.options.get("coordinates") == "swap":
            break
        columns = {field: name for field, name in report["columns"].items() if field in placing}
        table.notices[notice_count:] = [note("remembered", name=earlier.file_name)]
        return map_columns(table, options.model_copy(update={"columns": columns | options.columns}))
    if fault:
        raise fault
    return mapping


def recall_former_readings(
    staging: Staging, campaign: Campaign, table: Table, mapping: Mapping
) -> None:
    """Give such rows the keys and numbers by which their buildings are known."""
    if RegisterRow.objects.filter(campaign=campaign).exists():
        _recall_addresses(staging, campaign, mapping)
        if table.format == "xlsx":
            _recall_numbers(staging, campaign)


def _recall_addresses(staging: Staging, campaign: Campaign, mapping: Mapping) -> None:
    """The parts that were left out were kept as attributes, and must agree."""
    others = [
        name for name in mapping.address.parts.values() if name not in mapping.columns.values()
    ]
    for batch in staging.batches("SELECT row, former, body FROM entry WHERE former IS NOT NULL"):
        earlier = RegisterRow.objects.filter(
            campaign=campaign, address_key__in=[b[1] for b in batch]
        )
        known = {
            (key, *(str(attributes.get(name)) for name in others))
            for key, attributes in earlier.values_list("address_key", "building__attributes")
        }
        rows = [
            (row,)
            for row, key, body in batch
            if (key, *(str(orjson.loads(body)[1].get(name)) for name in others)) in known
        ]
        staging.db.executemany("UPDATE entry SET address = former WHERE row = ?", rows)


def _recall_numbers(staging: Staging, campaign: Campaign) -> None:
    padded = "SELECT number, row, place, address, name FROM entry WHERE number GLOB '0?*'"
    for batch in staging.batches(padded):
        rows = {number.lstrip("0") or "0": rest for number, *rest in batch}
        earlier = RegisterRow.objects.filter(campaign=campaign, building__external_id__in=rows)
        found = earlier.values_list("building__external_id", "place_key", "address_key", "name_key")
        staging.db.executemany(
            "UPDATE entry SET number = ?, final_number = ? WHERE row = ?",
            [(n, n, rows[n][0]) for n, *keys in found if keys == rows[n][1:]],
        )
