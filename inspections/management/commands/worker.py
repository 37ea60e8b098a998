import os
import socket
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.db import connection

from config.celery import QUEUES, app
from config.supervisor import exit_with_parent, stop_signal
from inspections.jobs import runner
from inspections.jobs.kinds import TAGS
from inspections.jobs.sweeper import surviving_faults
from inspections.management.base import BaseQuaketagCommand

POLL_S = 0.15
BACKGROUND_NICENESS = 10


class Command(BaseQuaketagCommand):
    help = "Run one queue's jobs: under Celery with REDIS_URL, else by watching the database."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("queue", choices=QUEUES)
        parser.add_argument(
            "--concurrency", type=int, default=1, metavar="N", help="processes, under Celery"
        )

    def handle(self, *, queue: str, concurrency: int, **options: Any) -> None:
        exit_with_parent()
        if queue != TAGS and hasattr(os, "nice"):
            os.nice(BACKGROUND_NICENESS)
        if settings.REDIS_URL:
            connection.close()
            app.worker_main(
                [
                    *("--quiet", "worker", f"--queues={queue}", f"--concurrency={concurrency}"),
                    *(f"--hostname={queue}@{socket.gethostname()}", "--without-heartbeat"),
                    *("--without-gossip", "--without-mingle"),
                ]
            )
            return
        stop = stop_signal()
        while not stop.is_set():
            with surviving_faults():
                if runner.drain(queue, for_s=1):
                    stop.wait(POLL_S)
