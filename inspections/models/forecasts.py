from django.db import models

from inspections.models.base import PackedJSONField
from inspections.models.campaigns import Campaign
from inspections.models.rollups import Derived


class Forecast(models.Model):
    """A campaign's ShakeMap, its latest forecast, and what is remembered of earlier ones."""

    campaign = models.OneToOneField(Campaign, models.PROTECT, related_name="+")
    # What the main shock's ShakeMap says of itself, and where its nodes are kept.
    shakemap = models.JSONField(null=True)
    grid_path = models.CharField(max_length=200, blank=True)
    # When the buildings were read. Empty until the first forecast.
    made_at = models.DateTimeField(null=True)
    took_s = models.FloatField(default=0)
    figures = PackedJSONField(null=True)
    history = models.JSONField(default=list)
    checks = models.JSONField(default=list)
    # The register's other columns, each with some of its values, for the filters to offer.
    attributes = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"Forecast {self.pk}"


class Chances(Derived):
    """Each untagged building's place and chance of red, packed as arrays."""

    campaign_id = models.BigIntegerField()
    # The baseline is an earlier forecast, kept to be compared with the tags that follow it.
    is_baseline = models.BooleanField()
    made_at = models.DateTimeField()
    # The state of the campaign that it was made from.
    stamp = models.TextField()
    arrays = models.BinaryField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["campaign_id", "is_baseline"], name="chances_once")
        ]


# A chance is stored as the step that it reaches, so that few rows change with each forecast.
CHANCE_STEPS_PERCENT = (5, 10, 25, 50, 75)


class BuildingForecast(Derived):
    """What the filters read. It is apart from the building, whose row a forecast never touches."""

    id = models.BigIntegerField(primary_key=True)
    campaign_id = models.BigIntegerField(db_index=True)
    # In thousandths of g, and 0 where it is not known.
    shaking_mg = models.IntegerField()
    chance_percent = models.SmallIntegerField()
