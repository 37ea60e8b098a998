from django.db.models import Sum
from typing_extensions import TypedDict

from inspections.core.filters import Selection
from inspections.core.selectors.inspections import having_status, withdrawals
from inspections.counts.selectors.counts import counts_of
from inspections.models.campaigns import Campaign
from inspections.models.rollups import InspectionCount


class TagCounts(TypedDict):
    green: int
    yellow: int
    red: int
    none: int


class Summary(TypedDict):
    buildings: int
    inspections: int
    pending: int
    failed: int
    tags: TagCounts


def summary(campaign: Campaign) -> Summary:
    # Pending first: when it reads 0, the tags that follow include everything.
    pending, failed = unscored(campaign)
    counts = counts_of(Selection(campaign))
    parts = InspectionCount.objects.filter(campaign_id=campaign.pk)
    withdrawn = withdrawals(campaign.pk).values("target").distinct().count()
    return {
        "buildings": counts.buildings,
        "inspections": parts.aggregate(all=Sum("inspections", default=0))["all"] - withdrawn,
        "pending": pending,
        "failed": failed,
        "tags": tag_counts(counts.green, counts.yellow, counts.red, counts.untagged),
    }


def unscored(campaign: Campaign) -> tuple[int, int]:
    """The inspections that are pending, and those that have failed."""
    inspections = campaign.inspections.all()
    return having_status(inspections, "pending").count(), having_status(
        inspections, "failed"
    ).count()


def tag_counts(green: int, yellow: int, red: int, none: int) -> TagCounts:
    return {"green": green, "yellow": yellow, "red": red, "none": none}


def size_of(tags: TagCounts) -> int:
    return tags["green"] + tags["yellow"] + tags["red"] + tags["none"]
