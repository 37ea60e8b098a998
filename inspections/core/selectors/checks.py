from collections import defaultdict
from collections.abc import Collection

from django.db.models import Count, Exists, OuterRef, QuerySet

from inspections.models.campaigns import Campaign
from inspections.models.checks import AftershockCheck


def checks_of(inspection_ids: Collection[int]) -> dict[int, list[AftershockCheck]]:
    """Each inspection's checks, oldest first, in one query."""
    found = defaultdict(list)
    checks = AftershockCheck.objects.filter(inspection__in=inspection_ids).defer("plot")
    for check in checks.order_by("pk"):
        found[check.inspection_id].append(check)
    return found


def failed_checks(campaign_id: int) -> QuerySet[AftershockCheck]:
    """Without those that a later check has taken the place of."""
    later = AftershockCheck.objects.filter(inspection=OuterRef("inspection"), pk__gt=OuterRef("pk"))
    return AftershockCheck.objects.filter(
        ~Exists(later), campaign=campaign_id, status=AftershockCheck.Status.FAILED
    ).order_by("pk")


def check_counts(campaign: Campaign) -> dict[str, int]:
    counts = dict(campaign.checks.values_list("status").annotate(Count("pk")))
    counts["failed"] = failed_checks(campaign.pk).count()
    return {status: counts.get(status, 0) for status in AftershockCheck.Status.values}
