"""The sweeper's part: makes deliveries of the audit trail, and clears old ones away."""

import time
from datetime import timedelta

from django.db import connection, transaction
from django.db.models import Max
from django.utils import timezone

from inspections.lib.bulk import table_of
from inspections.models.audit import AuditEntry
from inspections.models.webhooks import Delivery, Webhook
from inspections.webhooks import sending
from inspections.webhooks.messages import ACTIONS, deliveries_for

ENTRIES_A_TURN = 500
TRIED_FOR = timedelta(days=3)
LOGGED_FOR = timedelta(days=7)
WRITERS_WAIT_S = 1.0


def newest_entry_id() -> int:
    return int(AuditEntry.objects.aggregate(newest=Max("pk"))["newest"] or 0)


def collect() -> None:
    """Also gives a job to a webhook whose worker died in its turn."""
    webhooks = list(Webhook.objects.exclude(last_entry_id=None))
    if not webhooks:
        return
    newest = newest_entry_id()
    behind = [each for each in webhooks if (each.last_entry_id or 0) < newest]
    if behind and _earlier_writers_have_ended():
        for webhook in behind:
            _collect_up_to(newest, webhook.pk)
    for webhook in webhooks:
        if sending.lacks_a_job(webhook):
            sending.schedule(webhook.pk)


def clear_old_deliveries() -> None:
    now, waiting = timezone.now(), Delivery.objects.filter(status=Delivery.Status.WAITING)
    waiting.filter(created_at__lt=now - TRIED_FOR).update(status=Delivery.Status.FAILED)
    Delivery.objects.filter(created_at__lt=now - LOGGED_FOR).delete()


@transaction.atomic
def _collect_up_to(newest: int, webhook_id: int) -> None:
    webhook = sending.locked(webhook_id)
    if webhook is None or webhook.last_entry_id is None or webhook.last_entry_id >= newest:
        return
    actions = [action for event in webhook.events for action in ACTIONS[event]]
    new = webhook.campaign.audit.filter(pk__gt=webhook.last_entry_id, pk__lte=newest)
    entries = list(new.filter(action__in=actions).order_by("pk")[:ENTRIES_A_TURN])
    webhook.last_entry_id = entries[-1].pk if len(entries) == ENTRIES_A_TURN else newest
    webhook.save(update_fields=["last_entry_id"])
    if Delivery.objects.bulk_create(deliveries_for(webhook, entries)):
        sending.schedule(webhook_id)


def _earlier_writers_have_ended() -> bool:
    """Wait a little for those that are adding to the audit trail just now.

    On PostgreSQL one of them may hold a lower id than we have seen, and commit it later. Each
    holds a lock on the table from before it takes its id. SQLite has one writer at a time.
    """
    if connection.vendor != "postgresql":
        return True
    writers, deadline = _writers(), time.monotonic() + WRITERS_WAIT_S
    while writers and time.monotonic() < deadline:
        time.sleep(0.05)
        writers &= _writers()
    return not writers


def _writers() -> set[str]:
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT virtualtransaction FROM pg_locks WHERE relation = %s::regclass"
            " AND database = (SELECT oid FROM pg_database WHERE datname = current_database())"
            " AND mode = 'RowExclusiveLock' AND pid IS DISTINCT FROM pg_backend_pid()",
            [table_of(AuditEntry)],
        )
        return {name for (name,) in cursor.fetchall()}
