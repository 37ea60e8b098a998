"""The aftershock queue, in its order: single checks, the campaign's, scenarios, then more checks.

The campaign's checks are queued a page at a time, so they never keep a scenario waiting long.
"""

from collections import defaultdict
from datetime import datetime
from uuid import UUID

from django.db import transaction

from inspections.aftershocks.messages import WORKER_FAILED
from inspections.aftershocks.services import (
    check_runs,
    checks,
    marking,
    scenario_runs,
    waiting_uploads,
)
from inspections.jobs.queue import enqueue
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.scenarios import Scenario


def check_failed(job: Job) -> None:
    check_runs.give_up(job.payload["check"])


def scenario_failed(job: Job) -> None:
    scenario_runs.fail(job.payload["scenario"], WORKER_FAILED)


def check(jobs: list[Job]) -> None:
    check_runs.run_checks([job.payload["check"] for job in jobs])


def reopen_checks(jobs: list[Job]) -> None:
    (job,) = jobs
    _queue_next_page(job, checks.reopen_next_checks(job.campaign_id, **job.payload))


def scenario_step(jobs: list[Job]) -> None:
    scenario_runs.take_step(jobs[0].payload["scenario"])


def scenario_chunk(jobs: list[Job]) -> None:
    scenario_runs.analyse_chunk(jobs[0].payload["chunk"])


def check_campaign(jobs: list[Job]) -> None:
    (job,) = jobs
    _queue_next_page(job, checks.check_next_inspections(job.campaign, **job.payload))


def mark_due(jobs: list[Job]) -> None:
    (job,) = jobs
    asked = job.payload
    _, after = marking.mark_next(
        Scenario.objects.get(pk=asked["scenario"]),
        datetime.fromisoformat(asked["since"]),
        asked["from_pga_g"],
        after=asked["after"],
    )
    _queue_next_page(job, after)


def unmark_due(jobs: list[Job]) -> None:
    (job,) = jobs
    id, after = UUID(job.payload["marking"]), job.payload["after"]
    _queue_next_page(job, marking.unmark_next(job.campaign, id, after=after))


def mark_late(jobs: list[Job]) -> None:
    """Each job names an inspection or a building."""
    late = Inspection.objects.filter(pk__in=[job.inspection_id for job in jobs])
    building_of = dict(late.values_list("pk", "building"))
    buildings = defaultdict(set)
    for job in jobs:
        id = building_of[job.inspection_id] if job.inspection_id else job.payload["building"]
        buildings[job.campaign_id].add(id)
    for campaign_id, ids in buildings.items():
        marking.refresh_due(campaign_id, ids)


def discard_abandoned_uploads() -> None:
    waiting_uploads.discard_abandoned()


@transaction.atomic
def _queue_next_page(job: Job, after: int | None) -> None:
    """Replace the job with one for its next page: once, however often it has run."""
    if after is not None and Job.objects.filter(pk=job.pk).delete()[0]:
        payload = job.payload | {"after": after}
        enqueue(job.kind, [Job(campaign_id=job.campaign_id, payload=payload)])
