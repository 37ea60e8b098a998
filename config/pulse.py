"""How a process under `quaketag serve` shows that it is well, and ends when `serve` has gone."""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import psutil
from django.db import connection

from config.environment import hung_s

# Holds the id of `serve`'s process, and the folder in which each process keeps touching a file.
SUPERVISED = "QUAKETAG_SUPERVISED"
BEAT_S = 0.25
GRACE_S = 8.0

_conditions: list[Callable[[], bool]] = []


def exit_with_parent() -> None:
    """Keep a pulse, and end this process with its parent, so that it does not hold the port."""
    if supervised := os.environ.get(SUPERVISED):
        _start(os.getpid(), supervised)


@contextmanager
def only_while(is_well: Callable[[], bool]) -> Iterator[None]:
    """Within this block, the pulse stops whenever the condition fails."""
    _conditions.append(is_well)
    try:
        yield
    finally:
        _conditions.remove(is_well)


@contextmanager
def expecting_queries(factor: int) -> Iterator[None]:
    """Stop the pulse if this thread starts no query for `factor` times QUAKETAG_HUNG_SECONDS."""
    limit_s, last_s = factor * hung_s(), time.monotonic()

    def note(execute: Callable[..., object], *arguments: object) -> object:
        nonlocal last_s
        last_s = time.monotonic()
        return execute(*arguments)

    with connection.execute_wrapper(note), only_while(lambda: time.monotonic() - last_s < limit_s):
        yield


def is_alive(process: psutil.Process) -> bool:
    """Also right on Windows, and when the id has passed to another process."""
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@cache
def _start(pid: int, supervised: str) -> None:
    threading.Thread(target=_beat, args=[pid, supervised], daemon=True, name="pulse").start()


def _beat(pid: int, supervised: str) -> None:
    serve_pid, _, folder = supervised.partition(" ")
    with suppress(psutil.NoSuchProcess):
        # On Windows, getppid() never changes, and may be a virtual environment's launcher.
        elders = [psutil.Process(each) for each in {int(serve_pid), os.getppid()}]
        while True:
            # Running out of files or disk for a moment must not end the pulse.
            with suppress(OSError):
                if not all(map(is_alive, elders)):
                    break
                if folder and all(is_well() for is_well in tuple(_conditions)):
                    Path(folder, str(pid)).touch()
            time.sleep(BEAT_S)
    os.kill(pid, signal.SIGTERM)
    time.sleep(GRACE_S)
    os._exit(1)
