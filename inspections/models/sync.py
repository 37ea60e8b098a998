from django.db import models

from inspections.models.campaigns import Campaign


class FeedHead(models.Model):
    """The last position that a campaign's change feed gave out. Its row is the feed's lock."""

    campaign = models.OneToOneField(Campaign, models.PROTECT, related_name="+")
    position = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.position)


class DeliveredPosting(models.Model):
    """The id of a queued posting, so that a late copy cannot undo a newer placard."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="+", db_index=False)
    uuid = models.UUIDField()
    # The building's id and the tag, as they were sent.
    content = models.CharField(max_length=50)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["campaign", "uuid"], name="posting_id_once")]

    def __str__(self) -> str:
        return str(self.uuid)
