"""Finding buildings by any part of their name, address or register number."""

from django.db import connection
from django.db.models import BigIntegerField, BooleanField, F, Func
from django.db.models.expressions import RawSQL

from inspections.lib.search_words import search_words
from inspections.models.buildings import BuildingQuerySet

TRIGRAM_BYTES = 3
SAMPLE_SIZE = 400
# Above these shares of all buildings, reading in order fills a page sooner than the index does.
COMMON_MATCH = 0.02
COMMON_TRIGRAMS = 0.25

_HOLDS = "STRPOS(search_text, %s) > 0"


def matching(buildings: BuildingQuerySet, text: str) -> BuildingQuerySet:
    """Those that hold every word. The index only narrows the search: it never decides."""
    words = search_words(text)
    for word in words:
        buildings = buildings.filter(search_text__contains=word)
    if connection.vendor == "postgresql" and _index_helps(words):
        return buildings.filter(_among_candidates(words))
    return buildings


def _all_of(words: list[str]) -> str:
    return " AND ".join([_HOLDS] * len(words))


def _index_helps(words: list[str]) -> bool:
    """Judged on a sample, since the planner cannot tell how common a word is."""
    indexed = [word for word in words if len(word.encode()) >= TRIGRAM_BYTES]
    if not indexed:
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            SELECT AVG(({_all_of(words)})::int), AVG(({_all_of(indexed)})::int)
            FROM inspections_searchentry WHERE id = ANY(ARRAY(
                SELECT generate_series(MIN(id), MAX(id), (MAX(id) - MIN(id)) / %s + 1)
                FROM inspections_searchentry
            ))
            """,
            [*words, *indexed, SAMPLE_SIZE],
        )
        match, trigrams = cursor.fetchone()
    return match is not None and match < COMMON_MATCH and trigrams < COMMON_TRIGRAMS


def _among_candidates(words: list[str]) -> Func:
    candidates = RawSQL(
        f"""
        SELECT id FROM inspections_searchentry
        WHERE quaketag_trigrams(search_text) @> quaketag_trigrams(%s) AND {_all_of(words)}
        UNION ALL SELECT building_id FROM inspections_buildingdelta WHERE has_new_text
        """,
        [" ".join(words), *words],
        output_field=BigIntegerField(),
    )
    # As an array, the planner looks these up instead of walking the whole campaign.
    return Func(
        F("pk"),
        candidates,
        template="%(expressions)s)",
        arg_joiner=" = ANY(ARRAY",
        output_field=BooleanField(),
    )
