from django.db.models import Count
from typing_extensions import TypedDict

from inspections.models.base import Tag
from inspections.models.campaigns import Campaign
from inspections.selectors.buildings import buildings_of
from inspections.selectors.inspections import having_status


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
    pending = having_status(campaign.inspections.all(), "pending").count()
    counts = dict(buildings_of(campaign).values_list("tag").annotate(Count("pk")))
    return {
        "buildings": sum(counts.values()),
        "inspections": campaign.inspections.count(),
        "pending": pending,
        "failed": having_status(campaign.inspections.all(), "failed").count(),
        "tags": {
            "green": counts.get(Tag.GREEN, 0),
            "yellow": counts.get(Tag.YELLOW, 0),
            "red": counts.get(Tag.RED, 0),
            "none": counts.get("", 0),
        },
    }
