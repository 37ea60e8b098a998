"""The Celery application. Its one task only wakes a worker: the work is in the job table."""

from typing import Any

from celery import signals

from config.broker import QUEUES, app
from config.memory import keep_memory_low
from config.pulse import exit_with_parent

__all__ = ["QUEUES", "app"]

# A worker that serves several queues gets to the others at least this often.
TURN_S = 1.0


@app.task(name="quaketag.work")
def work(queue: str) -> None:
    from django.db import close_old_connections

    from inspections.jobs import notify, runner, sweeper

    close_old_connections()
    with sweeper.logging_faults():
        if not runner.drain(queue, for_s=TURN_S, gather_s=runner.GATHER_S):
            notify.notify_workers(queue)


@signals.worker_process_init.connect
def _start_in_each_process(**_: Any) -> None:
    exit_with_parent()
    keep_memory_low()


@signals.worker_ready.connect
def _start_alongside(**_: Any) -> None:
    """Start a heartbeat and a sweeper, so that a lone `celery worker` finds overdue jobs too."""
    from inspections.jobs import heartbeat, sweeper

    heartbeat.start(list(app.amqp.queues.consume_from))
    sweeper.stand_by_in_background()
