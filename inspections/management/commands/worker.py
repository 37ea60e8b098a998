import os
import socket
from typing import Any

from celery import signals
from django.conf import settings
from django.core.management.base import CommandParser
from django.db import connection

from config.celery import QUEUES, app
from config.memory import keep_memory_low
from config.supervisor import exit_with_parent, stop_signal
from inspections.jobs import heartbeat, outages, runner
from inspections.jobs.kinds import AFTERSHOCK, BULK, kinds
from inspections.jobs.sweeper import logging_faults
from inspections.lib.errors import Invalid
from inspections.management.base import BaseQuaketagCommand
from inspections.operations.database import prepare_database

POLL_S = 0.15
# Checks and large surveys give tags too, so their worker yields only a little.
NICENESS = {AFTERSHOCK: 2, BULK: 10}


class Command(BaseQuaketagCommand):
    help = "Run one queue's jobs: under Celery with REDIS_URL, else by watching the database."
    needs_database = False

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("queue", choices=QUEUES)
        parser.add_argument(
            "--concurrency", type=int, default=1, metavar="N", help="processes, under Celery"
        )

    def handle(self, *, queue: str, concurrency: int, **options: Any) -> None:
        if concurrency < 1:
            raise Invalid("--concurrency must be 1 or more.")
        exit_with_parent()
        outages.wait_for_database()
        prepare_database()
        # Now, or each of Celery's processes would keep its first job waiting for the imports.
        kinds()
        if queue in NICENESS and hasattr(os, "nice"):
            os.nice(NICENESS[queue])
        if settings.REDIS_URL:
            connection.close()
            # Our own logging stays as it is, and the checks would load every page.
            signals.setup_logging.connect(lambda **_: None, weak=False)
            os.environ["CELERY_SKIP_CHECKS"] = "1"
            app.worker_main(
                [
                    *("--quiet", "worker", f"--queues={queue}", f"--concurrency={concurrency}"),
                    *(f"--hostname={queue}@{socket.gethostname()}", "--without-heartbeat"),
                    *("--without-gossip", "--without-mingle"),
                ]
            )
            return
        keep_memory_low()
        stop = stop_signal()
        heartbeat.start([queue])
        while not stop.is_set():
            with logging_faults():
                if runner.drain(queue, for_s=1, gather_s=runner.GATHER_S):
                    stop.wait(POLL_S)
