"""A webhook's turns. Each is a job, due when the next message is, and ends by queuing the next.

The job only starts a thread, so a slow receiver holds up no worker and no other webhook. If the
process dies, the webhook stops being busy, and `collecting` gives it a new job.
"""

import threading
import time
from collections.abc import Callable
from datetime import datetime, timedelta
from http import HTTPStatus

from django.db import connection, transaction
from django.db.models import Exists, F, Min, OuterRef, Q, QuerySet
from django.utils import timezone

from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.jobs.sweeper import logging_faults
from inspections.models.jobs import Job
from inspections.models.webhooks import TEST_EVENT, Delivery, Event, Webhook
from inspections.webhooks.transport import Outcome, post

# After each failure of a message. The last repeats.
BACK_OFF = tuple(timedelta(seconds=s) for s in (2, 5, 15, 60, 300, 900))
# After failures in a row the whole webhook rests, so that a backlog cannot hammer its receiver.
LONGEST_REST = timedelta(seconds=60)
TURN_S = 20
# A turn, and its last message's timeouts.
BUSY_FOR = timedelta(seconds=60)


def start_turns(jobs: list[Job]) -> None:
    for job in jobs:
        if "test" in job.payload:
            in_background(_send_test, job.payload["test"])
        elif _claim(job.payload["webhook"]):
            in_background(_take_turn, job.payload["webhook"])


def in_background(work: Callable[[int], None], pk: int) -> None:
    def run() -> None:
        with logging_faults():
            work(pk)
        connection.close()

    threading.Thread(target=run, daemon=True, name=f"webhook-{pk}").start()


def locked(webhook_id: int) -> Webhook | None:
    return Webhook.objects.select_for_update(no_key=True).filter(pk=webhook_id).first()


def waiting(webhook: Webhook) -> QuerySet[Delivery]:
    return webhook.deliveries.filter(status=Delivery.Status.WAITING).exclude(event=TEST_EVENT)


def lacks_a_job(webhook: Webhook) -> bool:
    return _is_free(webhook) and waiting(webhook).exists() and not _next_job(webhook).exists()


@transaction.atomic
def schedule(webhook_id: int) -> None:
    """See to it that a job is due when the webhook's next message is."""
    webhook = locked(webhook_id)
    if webhook is None or not _is_free(webhook):
        return
    now, sendable = timezone.now(), _sendable(webhook)
    due_at = now if _due(sendable).exists() else sendable.aggregate(at=Min("due_at"))["at"]
    if due_at is None:
        return
    if webhook.resting_until and _is_ahead(webhook.resting_until, LONGEST_REST):
        due_at = max(due_at, webhook.resting_until)
    if not _next_job(webhook).filter(due_at__lte=due_at).exists():
        _next_job(webhook).delete()
        job = Job(campaign_id=webhook.campaign_id, payload={"webhook": webhook_id}, due_at=due_at)
        enqueue("webhook", [job])
        Webhook.objects.filter(pk=webhook_id).update(job_id=job.pk)


@transaction.atomic
def retry_now(webhook_id: int) -> None:
    if webhook := locked(webhook_id):
        Webhook.objects.filter(pk=webhook_id).update(failures_in_a_row=0, resting_until=None)
        waiting(webhook).filter(attempts__gt=0).update(due_at=timezone.now())
        schedule(webhook_id)


@transaction.atomic
def _claim(webhook_id: int) -> bool:
    webhook = locked(webhook_id)
    if webhook is None or not _is_free(webhook):
        return False
    webhook.busy_until = timezone.now() + BUSY_FOR
    webhook.save(update_fields=["busy_until"])
    return True


def _take_turn(webhook_id: int) -> None:
    deadline = time.monotonic() + TURN_S
    while time.monotonic() < deadline and (delivery := _next_delivery(webhook_id)):
        _record(delivery, post(delivery))
    Webhook.objects.filter(pk=webhook_id).update(busy_until=None)
    schedule(webhook_id)


def _send_test(delivery_id: int) -> None:
    """Tried once. If it arrives, the receiver is back, and the rest need not wait."""
    if delivery := Delivery.objects.filter(pk=delivery_id, attempts=0).first():
        outcome = post(delivery)
        _note(delivery, outcome, failed=Delivery.Status.FAILED)
        if not outcome.fault:
            retry_now(delivery.webhook_id)


def _next_delivery(webhook_id: int) -> Delivery | None:
    webhook = Webhook.objects.filter(pk=webhook_id).first()
    if webhook is None or not webhook.active or _is_ahead(webhook.resting_until, LONGEST_REST):
        return None
    # New ones first, so that some which the receiver always refuses cannot starve them.
    return _due(_sendable(webhook)).order_by("attempts", "pk").first()


@transaction.atomic
def _record(delivery: Delivery, outcome: Outcome) -> None:
    webhook = locked(delivery.webhook_id)
    if webhook is None:
        return
    _note(delivery, outcome, failed=Delivery.Status.WAITING)
    if outcome.fault:
        rest = min(_back_off(webhook.failures_in_a_row), LONGEST_REST)
        webhook.failures_in_a_row += 1
        webhook.resting_until = timezone.now() + rest
    else:
        webhook.failures_in_a_row, webhook.resting_until = 0, None
    # The standard's way for a receiver to ask for no more.
    if outcome.http_status == HTTPStatus.GONE:
        webhook.paused = True
        told = {"host": str(webhook), "http_status": outcome.http_status}
        record_event("webhook.paused", campaign=webhook.campaign, actor=None, after=told)
    webhook.save(update_fields=["failures_in_a_row", "resting_until", "paused"])


def _note(delivery: Delivery, outcome: Outcome, *, failed: str) -> None:
    now = timezone.now()
    Delivery.objects.filter(pk=delivery.pk).update(
        **outcome._asdict(),
        status=failed if outcome.fault else Delivery.Status.DELIVERED,
        attempts=F("attempts") + 1,
        tried_at=now,
        due_at=now + _back_off(delivery.attempts),
    )


def _sendable(webhook: Webhook) -> QuerySet[Delivery]:
    """A building's tags go in their order, or a late green could overwrite its red."""
    tags = waiting(webhook).filter(event=Event.TAG_CHANGED)
    earlier = tags.filter(building=OuterRef("building"), pk__lt=OuterRef("pk"))
    return waiting(webhook).filter(~Q(event=Event.TAG_CHANGED) | ~Exists(earlier))


def _due(deliveries: QuerySet[Delivery]) -> QuerySet[Delivery]:
    """A time further off than any wait means that the clock was put back."""
    now = timezone.now()
    return deliveries.exclude(attempts__gt=0, due_at__gt=now, due_at__lte=now + BACK_OFF[-1])


def _is_ahead(moment: datetime | None, at_most: timedelta) -> bool:
    return moment is not None and timedelta() < moment - timezone.now() <= at_most


def _is_free(webhook: Webhook) -> bool:
    return webhook.active and not _is_ahead(webhook.busy_until, BUSY_FOR)


def _next_job(webhook: Webhook) -> QuerySet[Job]:
    return Job.objects.filter(pk=webhook.job_id or 0, kind="webhook", status=Job.Status.QUEUED)


def _back_off(earlier_failures: int) -> timedelta:
    return BACK_OFF[min(earlier_failures, len(BACK_OFF) - 1)]
