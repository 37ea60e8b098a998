"""Which rows are buildings that the campaign already has.

In order: our own id; a register number whose building is exactly where the row says; the details
that an earlier import gave; and last a register number whose building has changed. No building
is matched twice, so rows that repeat one another stay separate buildings.
"""

from inspections.imports.readers.messages import Note, note
from inspections.imports.readers.numbering import compare_numbers
from inspections.imports.readers.staging import Staging
from inspections.models.buildings import Building, Visit
from inspections.models.campaigns import Campaign
from inspections.models.imports import RegisterRow

# About 200 m.
NEAR_DEG = 0.002

_TABLES = """
DROP TABLE IF EXISTS known;
CREATE TABLE known (
    building INTEGER PRIMARY KEY, number TEXT, latitude REAL, longitude REAL,
    place INTEGER, address INTEGER, name INTEGER, content INTEGER, telling AS (address)
);
CREATE INDEX IF NOT EXISTS entry_building ON entry (building) WHERE building IS NOT NULL;
UPDATE entry SET building = NULL, final_number = number
    WHERE building IS NOT NULL OR final_number IS NOT number;
DELETE FROM note WHERE code IN ('moved', 'number_taken');
"""
_UNCLAIMED = "NOT EXISTS (SELECT 1 FROM entry claim WHERE claim.building = {0}.building)"
# The keys that must be equal, those of them that must be given, and whether repeats are paired
# off in order. Without that, only a row and a building that are alone with the key are paired.
# `telling` is the address, unless it is one that cannot tell buildings apart.
_STEPS = (
    (("content",), ("content",), True),
    (("place", "address", "name"), ("COALESCE(place, telling, address + name)",), True),
    (("place", "address"), ("place", "address"), False),
    (("place", "name"), ("place", "name"), False),
    (("place",), ("place",), False),
    (("address", "name"), ("COALESCE(telling, address + name)",), False),
    (("address",), ("telling",), False),
)


def match(staging: Staging, campaign: Campaign, numbering: str | None) -> list[Note]:
    """Sets each entry's `building` and `final_number`, and gives notices for the user."""
    staging.db.executescript(_TABLES)
    buildings = Building.objects.filter(campaign=campaign)
    if not buildings.exists():
        return []
    for batch in staging.batches("SELECT uuid, row FROM entry WHERE uuid IS NOT NULL"):
        rows = dict(batch)
        found = buildings.filter(uuid__in=rows).values_list("pk", "uuid")
        staging.db.executemany(
            "UPDATE entry SET building = ? WHERE row = ?", [(pk, rows[u.hex]) for pk, u in found]
        )
    series = compare_numbers(staging, campaign, numbering)
    _claim_numbered(staging, "likeness = 'exact'")
    _match_details(staging, campaign, any_number=bool(series.suffix))
    staging.db.execute(
        "UPDATE entry SET building = recalled.building FROM recalled WHERE recalled.row = entry.row"
        f" AND entry.building IS NULL AND {_UNCLAIMED.format('recalled')}"
    )
    _settle_changed_numbers(staging, trusted=numbering == "same")
    return series.notices


def _claim_numbered(staging: Staging, condition: str) -> None:
    staging.db.execute(
        "UPDATE entry SET building = numbered.building FROM numbered"
        f" WHERE numbered.row = entry.row AND entry.building IS NULL AND {condition}"
        f" AND {_UNCLAIMED.format('numbered')}"
    )


def _match_details(staging: Staging, campaign: Campaign, *, any_number: bool) -> None:
    earlier = RegisterRow.objects.filter(campaign=campaign)
    if not earlier.exists():
        return
    fields: tuple[str, ...] = (
        "building_id",
        "building__external_id",
        "building__latitude",
        "building__longitude",
    )
    fields += ("place_key", "address_key", "name_key", "content_key")
    for key in ("place", "address"):
        wanted = f"SELECT DISTINCT {key} FROM entry WHERE building IS NULL AND {key} IS NOT NULL"
        for batch in staging.batches(wanted):
            found = earlier.filter(**{f"{key}_key__in": [value for (value,) in batch]})
            staging.db.executemany(
                "INSERT OR IGNORE INTO known VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                found.values_list(*fields).iterator(),
            )
    if not staging.value("SELECT COUNT(*) FROM known"):
        return
    # Two numbers in one register are two buildings, unless the file has been numbered afresh.
    free = "TRUE" if any_number else "number = '' OR building IN (SELECT building FROM numbered)"
    for keys, given, repeats in _STEPS:
        _pair(staging, keys, given, repeats, rows="number IS NULL", buildings="TRUE")
        if repeats or not any_number:
            # A number is better evidence than a part of the details.
            unused = "TRUE" if repeats else "row NOT IN (SELECT row FROM numbered)"
            rows = f"number IS NOT NULL AND {unused}"
            _pair(staging, keys, given, repeats, rows=rows, buildings=free)


def _pair(
    staging: Staging,
    keys: tuple[str, ...],
    given: tuple[str, ...],
    repeats: bool,
    *,
    rows: str,
    buildings: str,
) -> None:
    key = " || ':' || ".join(f"COALESCE({name}, '')" for name in keys)
    has_keys = " AND ".join(f"{name} IS NOT NULL" for name in given)

    def ranked(name: str, table: str, id: str, where: str) -> str:
        return (
            f"DROP TABLE IF EXISTS {name}; CREATE TABLE {name} AS SELECT {id} id, {key} key,"
            f" latitude, longitude, ROW_NUMBER() OVER (PARTITION BY {key} ORDER BY {id}) turn,"
            f" COUNT(*) OVER (PARTITION BY {key}) alike FROM {table} WHERE {has_keys} AND {where};"
        )

    staging.db.executescript(ranked("ours", "entry", "row", f"building IS NULL AND {rows}"))
    if staging.value("SELECT 1 FROM ours") is None:
        return
    conditions = "" if repeats else " AND ours.alike = 1 AND theirs.alike = 1"
    if "place" not in keys and not repeats:
        gap = "MAX(ABS(ours.latitude - theirs.latitude), ABS(ours.longitude - theirs.longitude))"
        conditions += f" AND COALESCE({gap}, 0) < {NEAR_DEG}"
    staging.db.executescript(
        ranked("theirs", "known", "building", f"({buildings}) AND {_UNCLAIMED.format('known')}")
        + "CREATE INDEX theirs_key ON theirs (key, turn);"
        "UPDATE entry SET building = pair.building FROM (SELECT ours.id row, theirs.id building"
        f" FROM ours CROSS JOIN theirs WHERE ours.key = theirs.key AND ours.turn = theirs.turn"
        f"{conditions}) pair WHERE pair.row = entry.row;"
    )


def _settle_changed_numbers(staging: Staging, *, trusted: bool) -> None:
    _claim_numbered(staging, "likeness IN ('alike', 'shifted', 'unknown')")
    for row, number in staging.db.execute(
        "SELECT row, final_number FROM numbered JOIN entry USING (row, building)"
        " WHERE likeness = 'shifted'"
    ):
        staging.warn(row, [note("moved", value=number)])
    unsettled = staging.db.execute(
        f"SELECT entry.row, final_number, numbered.building, visit, {_UNCLAIMED.format('numbered')}"
        " FROM numbered JOIN entry USING (row) WHERE entry.building IS NULL ORDER BY visit"
    )
    for row, number, building, visit, unclaimed in unsettled:
        if not unclaimed:
            staging.warn(row, [note("number_taken", value=number)])
        elif visit != Visit.NOT_VISITED and not trusted:
            # Its tag would move with it, to a building that nobody has seen.
            staging.reject(row, note("would_move", value=number))
        else:
            staging.warn(row, [note("moved", value=number)])
            staging.db.execute("UPDATE entry SET building = ? WHERE row = ?", (building, row))
    staging.db.execute(
        "UPDATE entry SET final_number = NULL FROM numbered"
        " WHERE numbered.row = entry.row AND entry.building IS NOT numbered.building"
    )
