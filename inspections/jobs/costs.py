"""About how long a survey takes to score, known before it is scored."""

from collections.abc import Collection

from django.db.models import Count

from inspections.models.inspections import Storey
from scoring import Survey

# The slowest of each in benchmarks/frame.py, rounded up.
STOREY_MS, ROW_MS, REINFORCED_ROW_MS = 0.1, 0.02, 0.7
# A survey over this is large: some 70 rows with reinforcement, or 2,500 without.
LARGE_MS = 50


def cost_of(survey: Survey) -> int:
    members = [member for storey in survey.storeys for member in storey.members]
    reinforced = sum(member.reinforcement is not None for member in members)
    return _cost_ms(len(survey.storeys), len(members), reinforced)


def costs_of_stored(inspection_ids: Collection[int]) -> dict[int, int]:
    """As `cost_of`, without reading the surveys. One that lists no storey is left out."""
    storeys = Storey.objects.filter(inspection__in=inspection_ids).values_list("inspection")
    sizes = storeys.annotate(
        storeys=Count("pk", distinct=True),
        rows=Count("members"),
        reinforced=Count("members__reinforcement"),
    )
    return {pk: _cost_ms(*size) for pk, *size in sizes}


def _cost_ms(storeys: int, rows: int, reinforced_rows: int) -> int:
    return round(1 + storeys * STOREY_MS + rows * ROW_MS + reinforced_rows * REINFORCED_ROW_MS)
