from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet

from inspections.core.services.events import record_event
from inspections.jobs.queue import retry
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange


@transaction.atomic
def retry_failed(*, campaign: Campaign, actor: User, job_id: int | None = None) -> int:
    """One of the campaign's failed jobs, or all of them. Gives how many were queued again."""
    jobs = campaign.jobs.all() if job_id is None else campaign.jobs.filter(pk=job_id)
    _reopen_what_they_stopped(jobs.filter(status=Job.Status.FAILED))
    count = retry(jobs)
    if count:
        record_event("jobs.retried", campaign=campaign, actor=actor, after={"count": count})
    return count


def _reopen_what_they_stopped(failed: QuerySet[Job]) -> None:
    """Or the job would find nothing to do. What a person has changed since is left alone."""

    def ids(kind: str, key: str) -> list[int]:
        return [
            payload[key] for payload in failed.filter(kind=kind).values_list("payload", flat=True)
        ]

    Import.objects.filter(
        pk__in=ids("import", "import"), status=Import.Status.DRAFT, fault__code="failed"
    ).update(status=Import.Status.RUNNING, percent=0, fault=None)
    PolicyChange.objects.filter(
        pk__in=ids("preview_policy", "change"), status=PolicyChange.Status.FAILED
    ).update(status=PolicyChange.Status.PREVIEWING)
