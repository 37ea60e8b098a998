from django.contrib.auth.models import User
from django.db import transaction

from inspections.jobs.queue import retry
from inspections.models.campaigns import Campaign
from inspections.services import audit


@transaction.atomic
def retry_failed(*, campaign: Campaign, actor: User, job_id: int | None = None) -> int:
    """One of the campaign's failed jobs, or all of them. Gives how many were queued again."""
    count = retry(campaign.jobs.all() if job_id is None else campaign.jobs.filter(pk=job_id))
    if count:
        audit.record("jobs.retried", campaign=campaign, actor=actor, after={"count": count})
    return count
