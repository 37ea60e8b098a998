"""The Celery application. Its one task is a doorbell: the work itself is in the job table."""

import os
from typing import Any

from celery import Celery, signals
from kombu import Queue

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

QUEUES = ("tags", "aftershock", "bulk")
# A worker that serves several queues gets to the others at least this often.
TURN_S = 5.0

app = Celery("quaketag", broker=os.environ.get("REDIS_URL") or "memory://")
app.conf.update(
    task_queues=[Queue(name) for name in QUEUES],
    task_default_queue=QUEUES[0],
    task_ignore_result=True,
    task_publish_retry=False,
    worker_prefetch_multiplier=1,
    worker_hijack_root_logger=False,
    worker_enable_remote_control=False,
    worker_proc_alive_timeout=60,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        # A worker that failed to acknowledge a ring, with Redis away, would never take another.
        "ack_emulation": False,
    },
    # Celery would otherwise open a new database connection for every ring.
    CELERY_DB_REUSE_MAX=10_000,
)


@app.task(name="quaketag.work")
def work(queue: str) -> None:
    from django.db import close_old_connections

    from inspections.jobs import doorbell, runner, sweeper

    close_old_connections()
    with sweeper.surviving_faults():
        if not runner.drain(queue, for_s=TURN_S, gather_s=runner.GATHER_S):
            doorbell.ring(queue)


@signals.worker_ready.connect
def _start_alongside(**_: Any) -> None:
    """So that a lone `celery worker` also finds the jobs whose ring was lost."""
    from inspections.jobs import heartbeat, sweeper

    heartbeat.start(list(app.amqp.queues.consume_from))
    sweeper.stand_by_in_background()
