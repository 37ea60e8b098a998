"""Workers and sweepers note in the database that they are running."""

import logging
import os
import socket
import threading
import time
from collections import Counter
from collections.abc import Collection
from datetime import timedelta
from pathlib import Path

from django.db import Error, connection
from django.utils import timezone

from inspections.jobs import clock
from inspections.models.heartbeats import Heartbeat

logger = logging.getLogger(__name__)

SWEEPER = "sweeper"
EVERY_S = 10
SILENT_FOR = timedelta(seconds=35)
KEPT_FOR = timedelta(days=1)


def start(roles: Collection[str]) -> None:
    def keep_beating() -> None:
        while True:
            try:
                beat(roles)
            except (Error, OSError) as error:
                logger.warning("The heartbeat was not noted: %s", error)
                connection.close()
            _wait_for_next_beat()

    threading.Thread(target=keep_beating, daemon=True, name="heartbeat").start()


def _wait_for_next_beat() -> None:
    """A jump of the clock ends the wait, since it makes the last beat look old."""
    started_s = time.monotonic()
    for _ in range(EVERY_S):
        time.sleep(1)
        if clock.watch.seconds_since_jump() < time.monotonic() - started_s:
            return


def beat(roles: Collection[str]) -> None:
    process, now = f"{socket.gethostname()} {os.getpid()}", timezone.now()
    Heartbeat.objects.bulk_create(
        [Heartbeat(role=role, process=process, seen_at=now) for role in roles],
        update_conflicts=True,
        unique_fields=["role", "process"],
        update_fields=["seen_at"],
    )
    # A container's health check reads this file's age, which spares it starting Python.
    if path := os.environ.get("QUAKETAG_ALIVE_FILE"):
        Path(path).touch()


def alive() -> Counter[str]:
    """How many of each role were heard from lately. A beat in the future is from before a jump."""
    now = timezone.now()
    heard = Heartbeat.objects.filter(seen_at__range=(now - SILENT_FOR, now + SILENT_FOR))
    return Counter(heard.values_list("role", flat=True))


def delete_old_heartbeats() -> None:
    now = timezone.now()
    Heartbeat.objects.exclude(seen_at__range=(now - KEPT_FOR, now + KEPT_FOR)).delete()
