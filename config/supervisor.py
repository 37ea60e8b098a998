"""Keeps the processes of `quaketag serve` running, and ends them together."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path
from tempfile import TemporaryDirectory

import psutil

from config import restarts
from config.environment import hung_s
from config.pulse import GRACE_S, SUPERVISED, exit_with_parent, is_alive

__all__ = ["exit_with_parent", "stop_signal", "supervise"]

logger = logging.getLogger(__name__)

POLL_S = 0.25
RESTART_PAUSE_S = 1.0
# Compiled code can keep Python's other threads waiting, so a process that computes gets longer.
COMPUTING_FACTOR = 10


def supervise(
    commands: Sequence[Sequence[str]],
    *,
    is_ready: Callable[[], bool],
    on_ready: Callable[[], None],
) -> None:
    """Run each quaketag command as a child, restarting any that ends or hangs, until stopped."""
    stop, limit_s, ready = stop_signal(), hung_s(), False
    with TemporaryDirectory(prefix="quaketag-serve-", ignore_cleanup_errors=True) as folder:
        children = [Child(command, Path(folder, str(n))) for n, command in enumerate(commands)]
        try:
            while not stop.wait(POLL_S):
                for index, child in enumerate(children):
                    cause = child.fault(limit_s)
                    # Ctrl-C may reach a child first.
                    if cause and not stop.wait(RESTART_PAUSE_S):
                        children[index] = _mended(child, cause)
                if not ready and (ready := is_ready()):
                    on_ready()
        finally:
            _end(children)


def stop_signal() -> threading.Event:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    return stop


@dataclass
class _Pulse:
    process: psutil.Process
    beat_ns: int = 0
    cpu_s: float = 0
    silent_s: float = 0

    def listen(self, file: Path) -> None:
        """Silence is counted in polls, so that a laptop's sleep or a change of clock adds none."""
        beat_ns, cpu_s = file.stat().st_mtime_ns, sum(self.process.cpu_times()[:2])
        if beat_ns != self.beat_ns:
            self.silent_s = 0
        else:
            is_computing = cpu_s - self.cpu_s > POLL_S / 10
            self.silent_s += POLL_S / (COMPUTING_FACTOR if is_computing else 1)
        self.beat_ns, self.cpu_s = beat_ns, cpu_s


class Child:
    """One command, with the processes that it starts in turn."""

    def __init__(self, command: Sequence[str], folder: Path) -> None:
        self.command = command
        self.name = " ".join(takewhile(lambda word: not word.startswith("-"), command))
        self.folder = folder
        # With a full disk, it must still start, if unwatched.
        with suppress(OSError):
            folder.mkdir(mode=0o700, exist_ok=True)
        self.pulses: dict[Path, _Pulse] = {}
        # -P: a folder named config in the working directory must not shadow ours.
        self.leader = subprocess.Popen(
            [sys.executable, "-P", "-m", "config", *command],
            stdin=subprocess.DEVNULL,
            env=os.environ | {SUPERVISED: f"{os.getpid()} {self.folder}"},
        )

    def fault(self, limit_s: float) -> restarts.Cause | None:
        if self.leader.poll() is not None:
            return "died"
        for file in self.folder.glob("[0-9]*"):
            with suppress(psutil.Error, OSError):
                if file not in self.pulses:
                    self._meet(file)
                self.pulses[file].listen(file)
        if gone := [file for file, pulse in self.pulses.items() if not is_alive(pulse.process)]:
            for file in gone:
                del self.pulses[file]
            return "died"
        return "hung" if any(each.silent_s > limit_s for each in self.pulses.values()) else None

    def family(self) -> list[psutil.Process]:
        """Those with a pulse are known even when their parent has died."""
        found = [pulse.process for pulse in self.pulses.values()]
        with suppress(psutil.Error):
            if self.leader.poll() is None:
                leader = psutil.Process(self.leader.pid)
                found += [leader, *leader.children(recursive=True)]
        return found

    def _meet(self, file: Path) -> None:
        """A dead process's file must go, or its id could pass to a stranger who would be killed."""
        try:
            process = psutil.Process(int(file.name))
            if not is_alive(process):
                raise psutil.NoSuchProcess(process.pid)
        except psutil.NoSuchProcess:
            file.unlink()
            raise
        self.pulses[file] = _Pulse(process)


def _mended(child: Child, cause: restarts.Cause) -> Child:
    restarts.note(child.name, cause)
    if cause == "died" and child.leader.poll() is None:
        # granian and Celery replace their own processes.
        logger.error("A process of '%s' died", child.name)
        return child
    what = "hung" if cause == "hung" else f"ended with {child.leader.returncode}"
    logger.error("'%s' %s; starting it again", " ".join(child.command), what)
    _kill(child.family())
    with suppress(subprocess.TimeoutExpired):
        child.leader.wait(GRACE_S)
    return Child(child.command, child.folder)


def _end(children: Sequence[Child]) -> None:
    everyone = [process for child in children for process in child.family()]
    for child in children:
        child.leader.terminate()
    deadline = time.monotonic() + GRACE_S
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.leader.wait(max(0.0, deadline - time.monotonic()))
    # On Windows, terminate() gives a child no chance to end its own children.
    _kill(everyone)


def _kill(processes: Sequence[psutil.Process]) -> None:
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
