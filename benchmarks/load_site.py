"""An installation on loopback, and what its processes use, as Linux's /proc tells it."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg

TIMEOUT_S = 900
POLL_S = 0.1
QUAKETAG = [sys.executable, str(Path(__file__).parents[1] / "manage.py")]


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + TIMEOUT_S
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting for {what}.")
        time.sleep(POLL_S)


@contextmanager
def scratch_database(server_url: str) -> Iterator[str]:
    name = f"quaketag_load_{uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield urlsplit(server_url)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Site:
    """The processes of `quaketag serve`, by name. With a `redis_port`, Celery runs the jobs."""

    def __init__(self, redis_port: int | None) -> None:
        self.port = free_port()
        self.commands = {
            "web": [*QUAKETAG, "web", "--port", str(self.port)],
            "tags": [*QUAKETAG, "worker", "tags", "--concurrency", str(os.cpu_count())],
            "aftershock": [*QUAKETAG, "worker", "aftershock"],
            "bulk": [*QUAKETAG, "worker", "bulk"],
            "sweeper": [*QUAKETAG, "sweeper"],
        }
        if redis_port:
            address = ["--bind", "127.0.0.1", "--port", str(redis_port)]
            self.commands = {"redis": ["redis-server", *address, "--save", ""]} | self.commands
        self.processes: dict[str, subprocess.Popen[bytes]] = {}

    @contextmanager
    def running(self) -> Iterator[None]:
        try:
            for name, command in self.commands.items():
                self.processes[name] = subprocess.Popen(
                    command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, process_group=0
                )
            wait_until(self._listens, "the web server")
            yield
        finally:
            for process in reversed(self.processes.values()):
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGKILL)
                process.wait()

    def pids(self) -> dict[str, list[int]]:
        everyone = (int(folder.name) for folder in Path("/proc").glob("[0-9]*"))
        groups = {pid: _stat(pid)[2:3] for pid in everyone}
        return {
            name: [pid for pid, group in groups.items() if group == [str(process.pid)]]
            for name, process in self.processes.items()
        }

    def _listens(self) -> bool:
        if ended := [name for name, each in self.processes.items() if each.poll() is not None]:
            raise RuntimeError(f"These did not start: {', '.join(ended)}.")
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


def cpu_s(pid: int) -> float:
    return sum(map(int, _stat(pid)[11:13])) / os.sysconf("SC_CLK_TCK")


def resident_mb(pid: int) -> float:
    return sum(map(int, _stat(pid)[21:22])) * os.sysconf("SC_PAGE_SIZE") / 1e6


def _stat(pid: int) -> list[str]:
    """The fields after the name, or none if the process has ended."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []
