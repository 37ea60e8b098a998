"""Whether the background work is keeping up. Jobs are one campaign's; the machinery is shared."""

import shutil
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal
from uuid import UUID

from django.conf import settings
from django.db.models import Count, Q, QuerySet
from django.utils import timezone
from pydantic import BaseModel, Field

from config.restarts import Restart, latest_restarts
from inspections.core.selectors.inspections import having_status
from inspections.jobs import heartbeat, notify
from inspections.jobs.kinds import AFTERSHOCK, BULK, TAGS
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job

LOW_DISK_BYTES = 2**30
LATE_S = 120
RESTARTS_SHOWN_FOR = timedelta(days=7)
RESTART_IS_A_PROBLEM_FOR = timedelta(hours=1)

Problem = Literal[
    "failed_jobs", "late_scoring", "no_worker", "no_sweeper", "no_broker", "low_disk", "restarted"
]


class QueueStatus(BaseModel):
    name: str
    workers: int = Field(description="Heard from in the last 35 seconds.")
    waiting: int = 0
    running: int = 0
    failed: int = 0


class Unscored(BaseModel):
    id: UUID
    received_at: datetime
    waited_s: int


class ServerStatus(BaseModel):
    problems: list[Problem] = Field(description="Empty when all is well.")
    queues: list[QueueStatus]
    oldest_unscored: Unscored | None = Field(description="Of those that have not failed.")
    broker: Literal["up", "down", "not_used"]
    sweepers: int
    disk_free_bytes: int = Field(description="Under the photos.")
    disk_total_bytes: int
    restarts: list[Restart] = Field(description="By `serve`, in the last week, newest first.")


def status_of_campaign(campaign: Campaign) -> ServerStatus:
    alive = heartbeat.alive()
    files = Path(settings.MEDIA_ROOT)
    disk = shutil.disk_usage(next(path for path in (files, *files.parents) if path.exists()))
    counts = _job_counts(campaign)
    queues = [
        QueueStatus(name=name, workers=alive[name], **counts.get(name, {}))
        for name in (TAGS, AFTERSHOCK, BULK)
    ]
    oldest, broker = _oldest_unscored(campaign), _broker()
    now = timezone.now()
    restarts = [each for each in latest_restarts() if now - each.at < RESTARTS_SHOWN_FOR]
    found: dict[Problem, object] = {
        "failed_jobs": any(queue.failed for queue in queues),
        "late_scoring": oldest and oldest.waited_s > LATE_S,
        "no_worker": not all(queue.workers for queue in queues),
        "no_sweeper": not alive[heartbeat.SWEEPER],
        "no_broker": broker == "down",
        "low_disk": disk.free < LOW_DISK_BYTES,
        "restarted": any(abs(now - each.at) < RESTART_IS_A_PROBLEM_FOR for each in restarts),
    }
    return ServerStatus(
        problems=[problem for problem, holds in found.items() if holds],
        queues=queues,
        oldest_unscored=oldest,
        broker=broker,
        sweepers=alive[heartbeat.SWEEPER],
        disk_free_bytes=disk.free,
        disk_total_bytes=disk.total,
        restarts=restarts,
    )


def failed_jobs(campaign: Campaign) -> QuerySet[Job]:
    failed = campaign.jobs.filter(status=Job.Status.FAILED)
    return failed.select_related("inspection__building").defer("inspection__document")


def _job_counts(campaign: Campaign) -> dict[str, dict[str, int]]:
    failed = Q(status=Job.Status.FAILED)
    # A job whose lease has run out is waiting again, whatever its row says.
    running = Q(status=Job.Status.RUNNING, due_at__gt=timezone.now())
    rows = campaign.jobs.values("queue").annotate(
        waiting=Count("pk", filter=~running & ~failed),
        running=Count("pk", filter=running),
        failed=Count("pk", filter=failed),
    )
    names = ("waiting", "running", "failed")
    return {
        row[0]: dict(zip(names, row[1:], strict=True)) for row in rows.values_list("queue", *names)
    }


def _oldest_unscored(campaign: Campaign) -> Unscored | None:
    pending = having_status(campaign.inspections.all(), "pending")
    # By time, not id: walking the ids would pass over every scored inspection first.
    oldest = pending.order_by("received_at").values_list("uuid", "received_at").first()
    if oldest is None:
        return None
    waited_s = max(0, int((timezone.now() - oldest[1]).total_seconds()))
    return Unscored(id=oldest[0], received_at=oldest[1], waited_s=waited_s)


def _broker() -> Literal["up", "down", "not_used"]:
    if not settings.REDIS_URL:
        return "not_used"
    return "up" if notify.broker_answers() else "down"
