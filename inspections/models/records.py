from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone

from inspections.models.base import PackedJSONField
from inspections.models.campaigns import Campaign

MAX_NAME_LENGTH = 100


class MotionRecord(models.Model):
    """An uploaded accelerogram. It is never edited, and can be removed only while unused."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="records", db_index=False)
    uuid = models.UUIDField(default=uuid4, unique=True)
    name = models.CharField(max_length=MAX_NAME_LENGTH)
    file_name = models.CharField(max_length=255, blank=True)
    # The samples as they were read, in m/s², so that a later reader cannot change a result.
    samples_path = models.CharField(max_length=200)
    samples_sha256 = models.CharField(max_length=64)
    summary = models.JSONField()
    plot = PackedJSONField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["campaign", "name"], name="record_name_once")
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("record", args=[self.campaign.slug, self.uuid])
