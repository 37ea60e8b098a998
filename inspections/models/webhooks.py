import secrets
from base64 import b64encode
from urllib.parse import urlsplit
from uuid import uuid4

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign

MAX_URL_LENGTH = 1000
TEST_EVENT = "webhook.test"


class Event(models.TextChoices):
    TAG_CHANGED = "tag.changed", _("Tag changed")
    INSPECTION_RECEIVED = "inspection.received", _("Inspection received")


def new_secret() -> str:
    return "whsec_" + b64encode(secrets.token_bytes(32)).decode()


class Webhook(models.Model):
    """An address that is told of a campaign's events."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="webhooks")
    uuid = models.UUIDField(default=uuid4, unique=True)
    url = models.CharField(max_length=MAX_URL_LENGTH)
    # Not hashed, since we sign with it.
    secret = models.CharField(max_length=100, default=new_secret)
    events = models.JSONField()
    paused = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)

    # The last audit entry that was looked at. A restore empties it, which stops the webhook.
    last_entry_id = models.BigIntegerField(null=True)
    failures_in_a_row = models.PositiveIntegerField(default=0)
    resting_until = models.DateTimeField(null=True)
    # Set while a worker is sending, so that only one does.
    busy_until = models.DateTimeField(null=True)
    # The job that will start its next turn. Not a foreign key: deleting jobs must stay cheap.
    job_id = models.BigIntegerField(null=True)

    def __str__(self) -> str:
        """Without the path, which may hold the receiver's own secret."""
        return urlsplit(self.url).netloc

    @property
    def stopped_by_restore(self) -> bool:
        return self.last_entry_id is None

    @property
    def active(self) -> bool:
        return not (self.paused or self.stopped_by_restore)


class Delivery(models.Model):
    """One message to one webhook, and how its last try ended."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        DELIVERED = "delivered", pgettext_lazy("message", "Delivered")
        FAILED = "failed", _("Failed")

    class Fault(models.TextChoices):
        NOT_ALLOWED = "not_allowed", _("The server's admin does not allow this host.")
        UNREACHABLE = "unreachable", _("The receiver could not be reached.")
        CERTIFICATE = "certificate", _("The receiver's certificate is not trusted.")
        TIMEOUT = "timeout", _("The receiver did not answer in time.")
        REDIRECT = "redirect", _("The receiver redirected it. Use its final address.")
        REFUSED = "refused", _("The receiver refused it.")

    webhook = models.ForeignKey(Webhook, models.CASCADE, related_name="deliveries", db_index=False)
    uuid = models.UUIDField(default=uuid4)
    event = models.CharField(max_length=30)
    building = models.ForeignKey(
        Building, models.PROTECT, null=True, related_name="+", db_index=False
    )
    # As it is signed and sent.
    body = models.TextField()
    status = models.CharField(max_length=9, choices=Status.choices, default=Status.WAITING)
    attempts = models.PositiveIntegerField(default=0)
    fault = models.CharField(max_length=11, choices=Fault.choices, blank=True)
    http_status = models.PositiveSmallIntegerField(null=True)
    created_at = models.DateTimeField(default=timezone.now)
    tried_at = models.DateTimeField(null=True)
    due_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [
            models.Index(fields=["webhook", "id"], name="delivery_log"),
            models.Index(fields=["webhook", "status", "attempts", "id"], name="delivery_order"),
            models.Index(fields=["webhook", "status", "building", "id"], name="delivery_building"),
        ]

    def __str__(self) -> str:
        return f"{self.event} {self.uuid}"
