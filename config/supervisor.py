"""Keeps the processes of `quaketag serve` running, and ends them together."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence

logger = logging.getLogger(__name__)

SUPERVISED = "QUAKETAG_SUPERVISED"
POLL_S = 0.2
RESTART_PAUSE_S = 1.0
GRACE_S = 8.0


def supervise(
    commands: Sequence[Sequence[str]],
    *,
    is_ready: Callable[[], bool],
    on_ready: Callable[[], None],
) -> None:
    """Run each quaketag command as a child, restarting any that ends, until told to stop."""
    stop = stop_signal()
    children = [_start(command) for command in commands]
    ready = False
    try:
        while not stop.wait(POLL_S):
            for index, child in enumerate(children):
                if child.poll() is not None and not stop.wait(RESTART_PAUSE_S):
                    name = " ".join(commands[index])
                    logger.error("'%s' ended with %s; starting it again", name, child.returncode)
                    children[index] = _start(commands[index])
            if not ready and (ready := is_ready()):
                on_ready()
    finally:
        _end(children)


def stop_signal() -> threading.Event:
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    return stop


def exit_with_parent() -> None:
    """End this process when its parent dies, so that it does not go on holding the port."""
    if not os.environ.get(SUPERVISED):
        return
    parent = os.getppid()

    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(POLL_S)
        os.kill(os.getpid(), signal.SIGTERM)
        time.sleep(GRACE_S)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _start(command: Sequence[str]) -> subprocess.Popen[bytes]:
    # -P: a folder named config in the working directory must not shadow ours.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "config", *command],
        stdin=subprocess.DEVNULL,
        env=os.environ | {SUPERVISED: "1"},
    )


def _end(children: Sequence[subprocess.Popen[bytes]]) -> None:
    for child in children:
        child.terminate()
    deadline = time.monotonic() + GRACE_S
    for child in children:
        try:
            child.wait(max(0.0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            child.kill()
