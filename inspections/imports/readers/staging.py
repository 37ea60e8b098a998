"""A file's rows, held in a temporary database so that memory does not grow with the file.

Nothing reaches the campaign until the whole file has been read and judged here.
"""

import sqlite3
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from typing import Any, NamedTuple

import orjson

from inspections.imports.readers.entries import Entry
from inspections.imports.readers.messages import Note, RowNote, note
from inspections.lib.text import fold

BATCH_SIZE = 500

_SCHEMA = """
CREATE TABLE entry (
    row INTEGER PRIMARY KEY, uuid TEXT, number TEXT, latitude REAL, longitude REAL,
    place INTEGER, address INTEGER, name INTEGER, content INTEGER, body BLOB,
    building INTEGER, final_number TEXT, vague INTEGER, former INTEGER,
    telling AS (CASE WHEN NOT vague THEN address END)
);
CREATE TABLE recalled (row INTEGER PRIMARY KEY, building INTEGER);
CREATE TABLE note (row INTEGER, rejected INTEGER, code TEXT, params BLOB);
"""


class Keys(NamedTuple):
    """Digests by which a row is known again. None where the row does not say."""

    place: int | None
    address: int | None
    name: int | None
    content: int


class Staged(NamedTuple):
    entry: Entry
    keys: Keys
    building_id: int | None


def digest(*parts: object) -> int:
    """Hash the values. The hashes are stored, so this must never change."""
    hashed = blake2b(orjson.dumps(parts, option=orjson.OPT_SORT_KEYS), digest_size=8)
    return int.from_bytes(hashed.digest(), signed=True)


def place_key(latitude: float | None, longitude: float | None) -> int | None:
    """A position's key, to a tenth of a metre, since a spreadsheet drops the last digits."""
    if latitude is None or longitude is None:
        return None
    return digest(round(latitude * 1e6), round(longitude * 1e6))


def text_key(text: str | None) -> int | None:
    return digest(fold(text)) if text else None


def _address_key(address: str | None, details: dict[str, Any]) -> int | None:
    # Every district has its own High Street.
    if address and "district" in details:
        address = f"{address} {details['district']}"
    return text_key(address)


def keys_of(entry: Entry) -> Keys:
    details = entry.details
    place = place_key(details.get("latitude"), details.get("longitude"))
    rest = {name: v for name, v in details.items() if name not in ("latitude", "longitude")}
    attributes = {name: str(value) for name, value in entry.attributes.items()}
    content = digest(place, entry.number, rest, attributes)
    return Keys(
        place, _address_key(details.get("address"), details), text_key(details.get("name")), content
    )


class Staging:
    def __init__(self) -> None:
        self.db = sqlite3.connect("")
        self.db.executescript(_SCHEMA)

    def close(self) -> None:
        self.db.close()

    def value(self, sql: str, *parameters: object) -> Any:
        row = self.db.execute(sql, parameters).fetchone()
        return row[0] if row else None

    def batches(self, sql: str) -> Iterator[list[Any]]:
        cursor = self.db.execute(sql)
        return iter(lambda: cursor.fetchmany(BATCH_SIZE), [])

    def add(self, entry: Entry) -> None:
        position = (entry.details.get("latitude"), entry.details.get("longitude"))
        body = orjson.dumps([entry.details, entry.attributes, entry.is_vague, entry.former_address])
        rest = (entry.number, entry.is_vague, _address_key(entry.former_address, entry.details))
        self.db.execute(
            "INSERT OR REPLACE INTO entry VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, ?, ?, ?)",
            (entry.row, entry.uuid, entry.number, *position, *keys_of(entry), body, *rest),
        )
        self.warn(entry.row, entry.notes)

    def warn(self, row: int, notes: Iterable[Note]) -> None:
        for item in notes:
            self._note(row, False, item)

    def reject(self, row: int, reason: Note) -> None:
        self.db.execute("DELETE FROM entry WHERE row = ?", (row,))
        self._note(row, True, reason)

    def reject_repeats(self) -> None:
        """Reject a row that has an earlier row's id, which it would overwrite."""
        for column in ("uuid", "number"):
            repeats = self.db.execute(
                f"SELECT * FROM (SELECT row, {column}, MIN(row) OVER (PARTITION BY {column}) first"
                f" FROM entry WHERE {column} IS NOT NULL) WHERE row > first ORDER BY row"
            )
            for row, value, first in repeats:
                self.reject(row, note("repeated_id", value=value, first=first))

    def staged(self, where: str = "TRUE") -> Iterator[list[Staged]]:
        columns = "row, uuid, final_number, body, building, place, address, name, content"
        for batch in self.batches(f"SELECT {columns} FROM entry WHERE {where} ORDER BY row"):
            yield [
                Staged(Entry(row, uuid, number, *orjson.loads(body)), Keys(*keys), building)
                for row, uuid, number, body, building, *keys in batch
            ]

    def notes(self) -> Iterator[RowNote]:
        """The notes in the order of the rows. A rejected row has its reason and nothing else."""
        rows = self.db.execute(
            "SELECT DISTINCT row, rejected, code, params FROM note"
            " WHERE rejected OR row NOT IN (SELECT row FROM note WHERE rejected) ORDER BY row"
        )
        for row, rejected, code, params in rows:
            yield RowNote(row, bool(rejected), Note(code, orjson.loads(params)))

    def _note(self, row: int, rejected: bool, item: Note) -> None:
        values = (row, rejected, item.code, orjson.dumps(item.params))
        self.db.execute("INSERT INTO note VALUES (?, ?, ?, ?)", values)
