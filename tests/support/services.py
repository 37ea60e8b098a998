"""Finding PostgreSQL, Redis and Chromium. Tests that need one that is absent are skipped."""

import os
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg

LOCAL_POSTGRES = "postgresql://postgres@127.0.0.1:5432/postgres"
MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"


@cache
def postgres_url():
    """A server on which tests may create and drop their own databases."""
    url = os.environ.get("QUAKETAG_TEST_POSTGRES_URL", LOCAL_POSTGRES)
    try:
        psycopg.connect(url, connect_timeout=10).close()
    except psycopg.OperationalError:
        return None
    return url


def chromium_path():
    names = [os.environ.get("QUAKETAG_TEST_CHROMIUM", "chromium"), "chromium-browser"]
    return next(filter(None, map(shutil.which, [*names, "google-chrome", MAC_CHROME])), None)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def wait_for(condition, what, timeout_s=120):
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)
    return value


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def scratch_database():
    name = f"quaketag_scratch_{uuid4().hex}"
    with psycopg.connect(postgres_url(), autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield urlsplit(postgres_url())._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Redis:
    """A server of the test's own, which it is free to stop."""

    def __init__(self, folder: Path):
        self.folder = folder
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"
        self.process = None

    def start(self):
        self.process = subprocess.Popen(
            ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""],
            cwd=self.folder,
            stdout=subprocess.DEVNULL,
        )
        wait_for(lambda: is_listening(self.port), "Redis")

    def stop(self):
        if self.process:
            self.process.kill()
            self.process.wait()


if __name__ == "__main__":
    sys.exit(0 if postgres_url() else 1)
