"""Whether a file's register numbers are those that the campaign's buildings already have.

Many files number their rows from 0 or 1. A register whose numbers are taken gets a series of its
own, in which number 17 is stored as "17 (2)".
"""

from itertools import count
from typing import Any, NamedTuple

from inspections.imports.readers.messages import FileFault, Note, note
from inspections.imports.readers.staging import Staging, place_key, text_key
from inspections.lib.areas import distance_km
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign

SAME_SPOT_KM = 0.025
# How far a correction can move a building that keeps its name or address.
SAME_QUARTER_KM = 2
# So few changed buildings, with numbers that are not row numbers, are taken for corrections.
FEW = 2

_TABLE = """
DROP TABLE IF EXISTS numbered;
CREATE TABLE numbered (row INTEGER PRIMARY KEY, building INTEGER, likeness TEXT, visit TEXT);
"""
_FIELDS = (
    *("external_id", "pk", "visit", "latitude", "longitude", "name", "address"),
    *("register_row__place_key", "register_row__address_key", "register_row__name_key"),
)


class Series(NamedTuple):
    suffix: str
    notices: list[Note]


def compare_numbers(staging: Staging, campaign: Campaign, numbering: str | None) -> Series:
    """Leaves, in the table `numbered`, each row's namesake and how like the row it is."""
    clash = None
    for series in count(1):
        suffix = f" ({series})" if series > 1 else ""
        tally = _compare(staging, campaign, suffix)
        agree = sum(tally.get(likeness, 0) for likeness in ("exact", "alike", "shifted"))
        differ = tally.get("other", 0)
        if not tally or (agree and agree >= differ):
            break
        clash = clash or staging.value("SELECT number FROM entry JOIN numbered USING (row)")
        if numbering == "separate" or (differ and not numbering and _counts_rows(staging)):
            continue
        if numbering == "same" or (differ <= FEW and not _counts_rows(staging)):
            break
        raise FileFault("which_numbering", option="numbering", value=clash)
    if not suffix:
        return Series("", [])
    staging.db.execute("UPDATE entry SET final_number = number || ?", (suffix,))
    return Series(suffix, [note("separate_numbering", value=f"{clash}{suffix}")])


def _counts_rows(staging: Staging) -> bool:
    """Whether the numbers are whole, and start from 0 or 1."""
    numbers = "SELECT MIN(CAST(number AS INTEGER)) <= 1 AND NOT MAX(number GLOB '*[^0-9]*')"
    return bool(staging.value(f"{numbers} FROM entry WHERE number IS NOT NULL"))


def _compare(staging: Staging, campaign: Campaign, suffix: str) -> dict[str, int]:
    staging.db.executescript(_TABLE)
    # The exclusion lets the database use its partial index.
    buildings = Building.objects.filter(campaign=campaign).exclude(external_id="")
    for batch in staging.batches(
        "SELECT number, row, vague, latitude, longitude, place, address, name FROM entry"
        " WHERE number IS NOT NULL AND building IS NULL"
    ):
        rows = {number + suffix: rest for number, *rest in batch}
        found = buildings.filter(external_id__in=rows).values_list(*_FIELDS)
        staging.db.executemany(
            "INSERT INTO numbered VALUES (?, ?, ?, ?)",
            [
                (rows[number][0], pk, _likeness(rows[number][1:], stored), visit)
                for number, pk, visit, *stored in found
            ],
        )
    return dict(staging.db.execute("SELECT likeness, COUNT(*) FROM numbered GROUP BY 1"))


def _likeness(row: list[Any], building: list[Any]) -> str:
    """One of "exact", "alike", "shifted", "other", and "unknown" with nothing to compare."""
    is_vague, latitude, longitude, *keys = row
    old_latitude, old_longitude, name, address, *imported_keys = building
    present_keys = [place_key(old_latitude, old_longitude), text_key(address), text_key(name)]
    if keys in (imported_keys, present_keys):
        return "exact"
    same_place, same_address, same_name = (
        None if key is None or old == [None, None] else key in old
        for key, *old in zip(keys, imported_keys, present_keys, strict=True)
    )
    if is_vague and same_address:
        same_address = None
    if latitude is not None and old_latitude is not None:
        apart_km = distance_km((latitude, longitude), (old_latitude, old_longitude))
        is_neighbour = same_address is False and same_name is False
        if same_place or (apart_km < SAME_SPOT_KM and not is_neighbour):
            return "alike"
        is_namesake = same_address or (same_name and same_address is None)
        return "shifted" if is_namesake and apart_km < SAME_QUARTER_KM else "other"
    if same_address or same_name:
        return "alike"
    return "unknown" if same_address is None and same_name is None else "other"
