"""A register whose address or name was once read from other columns still finds its buildings.

What was not read then was kept as attributes, so a row can be compared with its building as it was.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from inspections.imports.readers.cells import Row, is_placeholder, text_of
from inspections.imports.readers.guessing import Mapping
from inspections.imports.readers.staging import Staging, digest, text_key
from inspections.imports.readers.tables import Table
from inspections.imports.selectors import finished_imports
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, RegisterRow

_TELLING = ("address", "house_number", "district", "name")
# `whole` is a digest of all that was stored of the row, and `core` of what tells it from others.
_TABLES = """
CREATE TABLE row_then (id INTEGER PRIMARY KEY, address INTEGER, core INTEGER, whole INTEGER);
CREATE TABLE building_then (
    id INTEGER PRIMARY KEY, number TEXT, place INTEGER, core INTEGER, whole INTEGER
);
"""
_RANKED = """
DROP TABLE IF EXISTS {name}; CREATE TABLE {name} AS SELECT *, {key} key,
    ROW_NUMBER() OVER (PARTITION BY {key} ORDER BY id) turn,
    COUNT(*) OVER (PARTITION BY {key}) alike
FROM {name}_then WHERE id NOT IN (SELECT {name} FROM recalled);
"""
_PAIRING = """
CREATE INDEX building_key ON building (key, turn);
INSERT INTO recalled SELECT row.id, building.id
FROM row JOIN building USING (key, turn) JOIN entry ON entry.row = row.id
WHERE COALESCE(entry.place = building.place, TRUE)
    AND COALESCE(entry.number = NULLIF(building.number, ''), TRUE) AND {condition};
"""
_ALONE = "row.alike = 1 AND building.alike = 1 AND (NOT entry.vague OR entry.name IS NOT NULL)"


def recalling(
    rows: Iterable[Row], staging: Staging, campaign: Campaign, table: Table, mapping: Mapping
) -> Iterator[Row]:
    """Hand the rows on. Once they are staged, fill the table `recalled`."""
    then = _columns_then(campaign, table, mapping)
    if then is None:
        yield from rows
        return
    kept = [name for name in table.columns if name not in then.values()]
    telling = {*mapping.address.parts.values(), *map(mapping.columns.get, _TELLING)}

    def digests(keys: Sequence[object], storeys: str, cells: dict[str, Any]) -> tuple[int, int]:
        texts = {name: text_of(cells.get(name, ""))[:200] for name in kept}
        core = digest(keys, [text for name, text in texts.items() if name in telling])
        return core, digest(core, texts, storeys if "storey_count" in then else "")

    staging.db.executescript(_TABLES)
    for row in rows:
        cells = {field: row.cells.get(name, "") for field, name in then.items()}
        given = {field: text_of(cell) for field, cell in cells.items() if not is_placeholder(cell)}
        if given.get("address"):
            address = text_key(" ".join(given.get(field, "") for field in _TELLING[:3]))
            keys = [address, text_key(given.get("name")), given.get("external_id", "")]
            both = digests(keys, given.get("storey_count", ""), row.cells)
            staging.db.execute(
                "INSERT OR REPLACE INTO row_then VALUES (?, ?, ?, ?)", (row.number, address, *both)
            )
        yield row
    fields = (
        *("building", "place_key", "building__storey_count", "building__attributes"),
        *("address_key", "name_key", "building__external_id"),
    )
    for batch in staging.batches("SELECT DISTINCT address FROM row_then"):
        found = RegisterRow.objects.filter(campaign=campaign, address_key__in=[b[0] for b in batch])
        staging.db.executemany(
            "INSERT INTO building_then VALUES (?, ?, ?, ?, ?)",
            (
                (pk, keys[-1], place, *digests(keys, str(storeys or ""), attributes))
                for pk, place, storeys, attributes, *keys in found.values_list(*fields).iterator()
            ),
        )
    for key, condition in (("whole", "TRUE"), ("core", _ALONE)):
        ranked = "".join(_RANKED.format(name=name, key=key) for name in ("row", "building"))
        staging.db.executescript(ranked + _PAIRING.format(condition=condition))


def _columns_then(campaign: Campaign, table: Table, mapping: Mapping) -> dict[str, str] | None:
    for earlier in finished_imports(campaign, Import.Kind.BUILDINGS):
        then: dict[str, str] = (earlier.report or {})["columns"]
        is_alike = "address" in then and set(then.values()) <= set(table.columns)
        if is_alike and any(then.get(field) != mapping.columns.get(field) for field in _TELLING):
            return None if mapping.is_own else then
    return None
