"""The SQL that Django's migrations cannot express."""

from inspections.counts.definitions import COUNTED_COLUMNS

_BUILDINGS = "inspections_building"
_INSPECTIONS = "inspections_inspection"
WATCHED = (*COUNTED_COLUMNS, "merged_into_id", "retired_at", "search_text")

TRIGGERS = {
    "quaketag_building_added": _BUILDINGS,
    "quaketag_building_changed": _BUILDINGS,
    "quaketag_building_removed": _BUILDINGS,
    "quaketag_inspection_added": _INSPECTIONS,
    "quaketag_inspection_removed": _INSPECTIONS,
}


def note_buildings(row: str, sign: int, has_new_text: str, source: str = "") -> str:
    """SQL that notes buildings as deltas. A merged or retired one is not counted."""
    return (
        "INSERT INTO inspections_buildingdelta"
        f" (building_id, sign, has_new_text, {', '.join(COUNTED_COLUMNS)})"
        f" SELECT {row}.id, {sign}, {has_new_text}, {_columns(row, COUNTED_COLUMNS)} {source}"
        f" WHERE {row}.merged_into_id IS NULL AND {row}.retired_at IS NULL;"
    )


def note_inspections(select: str) -> str:
    return f"INSERT INTO inspections_inspectioncount (campaign_id, inspections) SELECT {select};"


def _columns(row: str, names: tuple[str, ...]) -> str:
    return ", ".join(f"{row}.{name}" for name in names)


_WAS_LEFT_OUT = "OLD.merged_into_id IS NOT NULL OR OLD.retired_at IS NOT NULL"
_RENAMED = f"(OLD.search_text <> NEW.search_text OR {_WAS_LEFT_OUT})"
_ON_CHANGE = note_buildings("OLD", -1, "FALSE") + note_buildings("NEW", 1, _RENAMED)
_OLD, _NEW = _columns("OLD", WATCHED), _columns("NEW", WATCHED)
_UPDATE = f"UPDATE OF {', '.join(WATCHED)}"


def sqlite_statements() -> list[str]:
    parts = [
        ("INSERT", "", note_buildings("NEW", 1, "TRUE")),
        (_UPDATE, f"WHEN ({_OLD}) IS NOT ({_NEW})", _ON_CHANGE),
        ("DELETE", "", note_buildings("OLD", -1, "FALSE")),
        ("INSERT", "", note_inspections("NEW.campaign_id, 1")),
        ("DELETE", "", note_inspections("OLD.campaign_id, -1")),
    ]
    return [
        f"CREATE TRIGGER {name} AFTER {event} ON {table} {condition} BEGIN {body} END"
        for (name, table), (event, condition, body) in zip(TRIGGERS.items(), parts, strict=True)
    ]


def postgresql_statements() -> list[str]:
    added, removed = (f"REFERENCING {age} TABLE AS touched" for age in ("NEW", "OLD"))
    counted = "COUNT(*) FROM touched GROUP BY campaign_id"
    parts = [
        ("INSERT", added, note_buildings("touched", 1, "TRUE", "FROM touched")),
        (_UPDATE, f"FOR EACH ROW WHEN (({_OLD}) IS DISTINCT FROM ({_NEW}))", _ON_CHANGE),
        ("DELETE", removed, note_buildings("touched", -1, "FALSE", "FROM touched")),
        ("INSERT", added, note_inspections(f"campaign_id, {counted}")),
        ("DELETE", removed, note_inspections(f"campaign_id, -{counted}")),
    ]
    statements = list(_SEARCH_INDEX)
    for (name, table), (event, manner, body) in zip(TRIGGERS.items(), parts, strict=True):
        statements += [
            f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql"
            f" AS $$ BEGIN {body} RETURN NULL; END $$",
            f"CREATE TRIGGER {name} AFTER {event} ON {table} {manner} EXECUTE FUNCTION {name}()",
        ]
    return statements


# Runs of three bytes within a word. Unlike pg_trgm, this needs no extension, and one Japanese
# character is enough to look up. The cost keeps the planner from computing it row by row.
_SEARCH_INDEX = (
    """
    CREATE OR REPLACE FUNCTION quaketag_trigrams(words text) RETURNS integer[]
    LANGUAGE plpgsql IMMUTABLE STRICT PARALLEL SAFE COST 10000 AS $$
    DECLARE
        bytes bytea := convert_to(words, 'UTF8');
        found integer[] := '{}';
        trigram integer := 0;
    BEGIN
        FOR place IN 0 .. length(bytes) - 1 LOOP
            trigram := CASE get_byte(bytes, place) WHEN 32 THEN 0
                ELSE (trigram & 65535) * 256 + get_byte(bytes, place) END;
            IF trigram > 65535 THEN found := found || trigram; END IF;
        END LOOP;
        RETURN found;
    END $$
    """,
    "CREATE INDEX IF NOT EXISTS search_entry_trigrams ON inspections_searchentry"
    " USING gin (quaketag_trigrams(search_text)) WITH (gin_pending_list_limit = 512)",
)
