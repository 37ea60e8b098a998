"""Giving changed buildings their places in the change feed.

A number taken at the time of a change would not do: its transaction may commit after a reader has
passed it. So a change only empties `feed_position`, and rows are numbered here, once committed,
by one request at a time. Positions therefore become visible in their own order.
"""

import time

from django.db import transaction

from inspections.lib.bulk import update_rows
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.sync import FeedHead


def was_given_out(campaign: Campaign, cursor: int) -> bool:
    """False for a cursor from a later state than a restore has brought back."""
    return FeedHead.objects.filter(campaign=campaign, position__gte=cursor).exists()


def place_changes(*, campaign: Campaign, limit: int) -> bool:
    """Number up to `limit` changed buildings. Gives whether more may be waiting."""
    changed = Building.objects.filter(campaign=campaign, feed_position=None)
    if not changed.exists():
        return False
    with transaction.atomic():
        head, _new = FeedHead.objects.select_for_update().get_or_create(campaign=campaign)
        # A row that a writer holds is left for a later request, which will put it further on.
        rows = list(changed.select_for_update(skip_locked=True, no_key=True).only("pk")[:limit])
        # Never behind the clock, so that cursors given out before a restore stay behind new rows.
        head.position = max(head.position, time.time_ns() // 1000)
        for row in rows:
            head.position += 1
            row.feed_position = head.position
        update_rows(rows, ["feed_position"])
        head.save(update_fields=["position"])
    return len(rows) == limit
