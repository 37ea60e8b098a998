from django.db import models
from django.urls import reverse
from django.utils import timezone

from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection


class Photo(models.Model):
    """Announced with an inspection's answers, and owed until its file arrives."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="photos", db_index=False)
    uuid = models.UUIDField()
    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="photos")
    # A member's label in the survey; empty for the building as a whole.
    member = models.TextField(blank=True)
    announced_at = models.DateTimeField(default=timezone.now)

    received_at = models.DateTimeField(null=True)
    # Of the bytes as they were sent, by which a resend is known.
    sha256 = models.CharField(max_length=64, blank=True)
    file_name = models.CharField(max_length=200, blank=True)
    thumbnail_name = models.CharField(max_length=200, blank=True)
    width_px = models.PositiveIntegerField(null=True)
    height_px = models.PositiveIntegerField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["campaign", "uuid"], name="photo_id_once")]

    def __str__(self) -> str:
        return str(self.uuid)

    def get_absolute_url(self) -> str:
        return reverse("photo", args=[self.campaign.slug, self.uuid])

    @property
    def thumbnail_url(self) -> str:
        return f"{self.get_absolute_url()}?size=thumbnail"

    @property
    def owed(self) -> bool:
        return self.received_at is None
