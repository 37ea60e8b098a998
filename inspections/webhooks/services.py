"""What a coordinator does to webhooks."""

from collections.abc import Collection
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid, NotFound
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job
from inspections.models.webhooks import TEST_EVENT, Delivery, Webhook
from inspections.webhooks import sending
from inspections.webhooks.collecting import newest_entry_id
from inspections.webhooks.hosts import allowed_target
from inspections.webhooks.messages import trial_for

MAX_WEBHOOKS = 5


def webhook_by_id(campaign: Campaign, uuid: UUID) -> Webhook:
    return _found(campaign.webhooks.filter(uuid=uuid).first())


@transaction.atomic
def add_webhook(*, campaign: Campaign, actor: User, url: str, events: Collection[str]) -> Webhook:
    """It is told of what happens from now on."""
    allowed_target(url)
    Campaign.objects.select_for_update(no_key=True).get(pk=campaign.pk)
    if campaign.webhooks.filter(url=url).exists():
        raise Invalid.field("url", _("This address already has a webhook."))
    if campaign.webhooks.count() >= MAX_WEBHOOKS:
        message = _("A campaign can have at most %(limit)s webhooks.")
        raise Invalid.field("url", message % {"limit": MAX_WEBHOOKS})
    webhook = campaign.webhooks.create(
        url=url, events=sorted(set(events)), last_entry_id=newest_entry_id()
    )
    told = {"host": str(webhook), "events": webhook.events}
    record_event("webhook.added", campaign=campaign, actor=actor, after=told)
    return webhook


@transaction.atomic
def set_active(*, webhook: Webhook, actor: User, active: bool) -> Webhook:
    """Messages wait through a pause. Those from before a restore are dropped: they may be stale."""
    webhook = _found(sending.locked(webhook.pk))
    if active == webhook.active:
        return webhook
    if active:
        allowed_target(webhook.url)
    if webhook.stopped_by_restore:
        sending.waiting(webhook).update(status=Delivery.Status.FAILED)
        webhook.last_entry_id, webhook.busy_until = newest_entry_id(), None
    webhook.paused = not active
    webhook.save(update_fields=["paused", "last_entry_id", "busy_until"])
    action = "webhook.resumed" if active else "webhook.paused"
    record_event(action, campaign=webhook.campaign, actor=actor, after={"host": str(webhook)})
    if active:
        sending.retry_now(webhook.pk)
        webhook.refresh_from_db()
    return webhook


@transaction.atomic
def remove_webhook(*, webhook: Webhook, actor: User) -> None:
    webhook = _found(sending.locked(webhook.pk))
    told = {"host": str(webhook)}
    record_event("webhook.removed", campaign=webhook.campaign, actor=actor, after=told)
    webhook.delete()


@transaction.atomic
def queue_test(webhook: Webhook) -> Delivery:
    """Even to a paused one. While a test is on its way, no second is sent."""
    webhook = _found(sending.locked(webhook.pk))
    allowed_target(webhook.url)
    if earlier := running_test(webhook):
        return earlier
    delivery = trial_for(webhook)
    delivery.save()
    enqueue("webhook", [Job(campaign=webhook.campaign, payload={"test": delivery.pk})])
    return delivery


def running_test(webhook: Webhook) -> Delivery | None:
    tests = webhook.deliveries.filter(status=Delivery.Status.WAITING, event=TEST_EVENT)
    return tests.filter(created_at__gt=timezone.now() - sending.BUSY_FOR).first()


def _found(webhook: Webhook | None) -> Webhook:
    if webhook is None:
        raise NotFound(_("This campaign has no webhook with that id."))
    return webhook
