"""Dates a building's next event after its last, whatever has been done to the server's clock.

A history compares the times of inspections, results, decisions, postings and undos. While the
clock is behind a building's last event, its times therefore count on from that, as a sequence.
"""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.db.models import Q
from django.utils import timezone

from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.decisions import Posting
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from inspections.models.undos import Undo

TICK = timedelta(microseconds=1)
# Each of these has an audit row that is no earlier than itself.
ACTS = frozenset(
    {
        *("tag.decided", "placard.posted", "building.staged", "building.merged"),
        *(f"{kind}.undone" for kind in Undo.Kind.values),
    }
)


def next_moment(building: Building) -> datetime:
    return moments_ahead([building]).get(building.pk) or timezone.now()


def has_posting_ahead(building: Building) -> bool:
    """Whether a placard counts as posted in the future, by a clock that has since gone back."""
    now = timezone.now()
    records = Building.objects.filter(Q(pk=building.pk) | Q(merged_into=building))
    ahead = Posting.objects.filter(building__in=records, created_at__gt=now)
    visits = Inspection.objects.filter(building__in=records, received_at__gt=now, moved_from=None)
    visits = visits.filter(inspected_at__gt=now).exclude(posted_tag="")
    dated_ahead = ahead.exclude(posted_at__lte=now).values("pk")
    return dated_ahead.union(visits.values("pk"), all=True).exists()


def moments_ahead(buildings: Collection[Building]) -> dict[int, datetime]:
    """For those whose history is ahead of the clock, the moment just after it."""
    if not buildings:
        return {}
    now, live = timezone.now(), {b.pk: b.merged_into_id or b.pk for b in buildings}
    ids = set(live.values())
    records = Building.objects.filter(Q(pk__in=ids) | Q(merged_into__in=ids))
    acts = AuditEntry.objects.filter(
        building__in=records, created_at__gte=now, action__in=[*ACTS, "inspection.received"]
    ).values_list("created_at", "building", "building__merged_into")
    results = Result.objects.filter(
        inspection__building__in=records, created_at__gte=now
    ).values_list("created_at", "inspection__building", "inspection__building__merged_into")
    rows = sorted(acts.union(results, all=True), key=lambda row: row[0])
    last = {survivor or pk: moment for moment, pk, survivor in rows}
    return {pk: last[id] + TICK for pk, id in live.items() if id in last}
