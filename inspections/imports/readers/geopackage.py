"""One plain table of a GeoPackage.

A GeoPackage is a database, whose views, triggers and virtual tables can run without end or open
other files. GDAL gets a copy in which only the chosen table is left.
"""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import IO

from inspections.exports.columns import ID_COLUMN
from inspections.imports.readers import layers, limits
from inspections.imports.readers.archives import Scratch
from inspections.imports.readers.cells import Row
from inspections.imports.readers.layers import Layer, Progress
from inspections.imports.readers.messages import FileFault

MAGIC = b"SQLite format 3\0"

# Our own export has the same buildings twice.
_EXPORTED = {"buildings", "footprints"}
_PLAIN_TABLES = """
SELECT name FROM pragma_table_list listed WHERE schema = 'main' AND type = 'table' AND NOT wr
    AND NOT EXISTS (SELECT 1 FROM pragma_table_xinfo(listed.name) WHERE hidden)
"""
_OWN_CATALOGUE = """
PRAGMA application_id = 1196444487;
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name, srs_id INTEGER PRIMARY KEY, organization, organization_coordsys_id, definition
);
CREATE TABLE gpkg_contents (
    table_name, data_type, identifier, description, min_x, min_y, max_x, max_y, srs_id
);
CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id, z, m);
"""


def read(file: IO[bytes], scratch: Scratch, chosen: str | None) -> Layer:
    path = scratch.path("layer.gpkg")
    file.seek(0)
    with path.open("wb") as copy:
        shutil.copyfileobj(file, copy)
    with _opened(path) as db:
        _keep_only(db, "type = 'table' AND sql LIKE 'CREATE TABLE%'")
    with _opened(path) as db:
        plain = {name for (name,) in db.execute(_PLAIN_TABLES)}
        geometries = _layers(db, plain)
        if not chosen and geometries.keys() == _EXPORTED and ID_COLUMN in _columns(db, "buildings"):
            chosen = "buildings"
        name = layers.choose_layer(list(geometries), chosen)
        geometry, srs_id = geometries[name]
        crs = _system(db, srs_id) if "gpkg_spatial_ref_sys" in plain else None
        columns = _columns(db, name)
        (count,) = db.execute(f"SELECT COUNT(*) FROM {_quoted(name)}").fetchone()
        layers.check_counts(count, len(columns) - 2)
        _keep_only(db, "name = ?", name)
    with _opened(path) as db:
        db.executescript(_OWN_CATALOGUE)
        listing = (name, "features" if geometry else "attributes")
        db.execute("INSERT INTO gpkg_contents (table_name, data_type) VALUES (?, ?)", listing)
        if geometry:
            shapes = (name, geometry, columns.get(geometry, "GEOMETRY"))
            db.execute("INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, -1, 0, 0)", shapes)
    progress = Progress()
    headings = layers.read_batch(f"GPKG:{path}", fids=[]).columns
    return Layer(
        "geopackage",
        _rows(path, name, list(columns), progress, count),
        crs,
        layers.column_names(iter(headings)),
        list(geometries),
        progress=progress,
    )


@contextmanager
def _opened(path: Path) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(path, isolation_level=None)) as db:
            db.executescript(
                "PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON;"
                "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;"
            )
            yield db
    except (sqlite3.Error, UnicodeError):
        raise FileFault("bad_layer") from None


def _keep_only(db: sqlite3.Connection, condition: str, *values: str) -> None:
    """Strike the rest from the schema, as DROP would run a virtual table's code.

    A table's own constraints have indexes with no SQL, which stay with it.
    """
    kept = f"SELECT name FROM sqlite_master WHERE {condition}"
    db.execute("PRAGMA writable_schema = ON")
    db.execute(
        f"DELETE FROM sqlite_master WHERE NOT (tbl_name IN ({kept})"
        " AND (type = 'table' AND sql LIKE 'CREATE TABLE%' OR type = 'index' AND sql IS NULL))",
        values,
    )


def _layers(db: sqlite3.Connection, plain: set[str]) -> dict[str, tuple[str | None, object]]:
    """Each layer's geometry column and system. Tables without shapes count only if none has any."""
    if "gpkg_contents" not in plain:
        raise FileFault("unknown_format")
    spellings = {name.lower(): name for name in plain}
    queries = ["SELECT table_name, NULL, NULL FROM gpkg_contents WHERE data_type = 'attributes'"]
    if "gpkg_geometry_columns" in plain:
        queries.insert(0, "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns")
    for query in queries:
        found = {
            spellings[str(name).lower()]: (column, srs_id)
            for name, column, srs_id in db.execute(f"{query} LIMIT {limits.MAX_ZIP_MEMBERS}")
            if str(name).lower() in spellings
        }
        if found:
            return found
    raise FileFault("no_layers")


def _columns(db: sqlite3.Connection, table: str) -> dict[str, str]:
    return dict(db.execute("SELECT name, UPPER(type) FROM pragma_table_info(?)", (table,)))


def _system(db: sqlite3.Connection, srs_id: object) -> str | None:
    columns = "UPPER(organization), organization_coordsys_id, SUBSTR(definition, 1, 20000)"
    found = db.execute(f"SELECT {columns} FROM gpkg_spatial_ref_sys WHERE srs_id = ?", (srs_id,))
    authority, code, definition = found.fetchone() or (None, None, None)
    if authority in ("EPSG", "ESRI"):
        return f"{authority}:{code}"
    text = str(definition)
    return text if "[" in text and "undefined" not in text[:40].lower() else None


def _rows(
    path: Path, name: str, columns: list[str], progress: Progress, count: int
) -> Iterator[Row]:
    size = " + ".join(f"COALESCE(LENGTH({_quoted(column)}), 0)" for column in columns)
    query = f"SELECT _rowid_, {size} FROM {_quoted(name)} WHERE _rowid_ > ? ORDER BY 1 LIMIT ?"
    # Columns' defaults can fill any number of rows.
    spare_bytes = max(limits.MAX_OTHER_PART_BYTES, limits.MAX_ZIP_RATIO * path.stat().st_size)
    last, number = float("-inf"), 0
    while True:
        with _opened(path) as db:
            found = db.execute(query, (last, layers.BATCH_FEATURES)).fetchall()
        if not found:
            return
        ids, sizes_bytes = zip(*found, strict=True)
        length = layers.batch_length(sizes_bytes, number + 1)
        if (spare_bytes := spare_bytes - sum(sizes_bytes[:length])) < 0:
            raise FileFault("bad_layer")
        batch = layers.read_batch(f"GPKG:{path}", fids=ids[:length])
        for row in batch.rows(number + 1):
            progress.share = row.number / count
            yield row
        last, number = ids[length - 1], number + length


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
