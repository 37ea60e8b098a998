"""The aftershock queue, in its order: single checks, the campaign's, scenarios, then more checks.

The campaign's checks are queued a page at a time, so they never keep a scenario waiting long.
"""

from datetime import datetime

from django.db import transaction

from inspections.aftershocks.messages import WORKER_FAILED
from inspections.aftershocks.services import (
    check_runs,
    checks,
    reinspection,
    scenario_runs,
    waiting_uploads,
)
from inspections.jobs.kinds import AFTERSHOCK, BULK, chore, job_kind
from inspections.jobs.queue import enqueue
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.scenarios import Scenario


def _check_failed(job: Job) -> None:
    check_runs.give_up(job.payload["check"])


def _scenario_failed(job: Job) -> None:
    scenario_runs.fail(job.payload["scenario"], WORKER_FAILED)


@job_kind("check", queue=AFTERSHOCK, batch_size=10, on_failure=_check_failed)
@job_kind("campaign_check", queue=AFTERSHOCK, priority=5, batch_size=20, on_failure=_check_failed)
def check(jobs: list[Job]) -> None:
    check_runs.run_checks([job.payload["check"] for job in jobs])


@job_kind("reopen_checks", queue=AFTERSHOCK, priority=8)
def reopen_checks(jobs: list[Job]) -> None:
    (job,) = jobs
    _go_on(job, checks.reopen_next_checks(job.campaign_id, **job.payload))


@job_kind("scenario_step", queue=AFTERSHOCK, priority=10, on_failure=_scenario_failed)
def scenario_step(jobs: list[Job]) -> None:
    scenario_runs.take_step(jobs[0].payload["scenario"])


@job_kind("scenario_chunk", queue=AFTERSHOCK, priority=10, on_failure=_scenario_failed)
def scenario_chunk(jobs: list[Job]) -> None:
    scenario_runs.analyse_chunk(jobs[0].payload["chunk"])


@job_kind("check_campaign", queue=AFTERSHOCK, priority=20)
def check_campaign(jobs: list[Job]) -> None:
    (job,) = jobs
    _go_on(job, checks.check_next_inspections(job.campaign, **job.payload))


@job_kind("mark_due", queue=BULK)
def mark_due(jobs: list[Job]) -> None:
    (job,) = jobs
    asked = job.payload
    _, after = reinspection.mark_next(
        Scenario.objects.get(pk=asked["scenario"]),
        datetime.fromisoformat(asked["since"]),
        asked["from_pga_g"],
        actor_id=asked["actor"],
        after=asked["after"],
    )
    _go_on(job, after)


@job_kind("mark_late", queue=BULK, batch_size=200)
def mark_late(jobs: list[Job]) -> None:
    late = Inspection.objects.filter(pk__in=[job.inspection_id for job in jobs])
    reinspection.mark_late(list(late.only("building")))


@chore(every_s=3600)
def discard_abandoned_uploads() -> None:
    waiting_uploads.discard_abandoned()


@transaction.atomic
def _go_on(job: Job, after: int | None) -> None:
    """Replace the job with one for its next page: once, however often it has run."""
    if after is not None and Job.objects.filter(pk=job.pk).delete()[0]:
        payload = job.payload | {"after": after}
        enqueue(job.kind, [Job(campaign_id=job.campaign_id, payload=payload)])
