"""A PostgreSQL server of the test's own, which it is free to stop."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import psycopg

from tests.support.services import free_port, wait_for


def programs():
    """Debian keeps them off the path."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    return found and Path(found).resolve().parent


class Cluster:
    def __init__(self, folder):
        self.port = free_port()
        self.url = f"postgresql://postgres@127.0.0.1:{self.port}/postgres"
        self.process = None
        self.options = {"cwd": folder, "stdout": subprocess.DEVNULL}
        # PostgreSQL refuses to run as root.
        if os.geteuid() == 0:
            shutil.chown(folder, "postgres")
            self.options |= {"user": "postgres", "group": "postgres", "extra_groups": []}
        initdb = [programs() / "initdb", "--no-sync", "--no-locale", "-E", "UTF8", "-A", "trust"]
        subprocess.run([*initdb, "-U", "postgres", "-D", "data"], check=True, **self.options)

    def start(self):
        where = ["-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]
        self.process = subprocess.Popen([programs() / "postgres", *where], **self.options)
        wait_for(self._answers, "PostgreSQL")

    def stop(self, *, crash=False):
        """After a crash, it must recover from its log."""
        if self.process:
            self.process.send_signal(signal.SIGQUIT if crash else signal.SIGINT)
            self.process.wait(120)

    def _answers(self):
        assert self.process.poll() is None, "PostgreSQL did not start"
        with suppress(psycopg.OperationalError), psycopg.connect(self.url):
            return True
        return False


@contextmanager
def private_cluster():
    # The postgres user cannot enter pytest's folders.
    with tempfile.TemporaryDirectory(prefix="quaketag-cluster-") as folder:
        cluster = Cluster(folder)
        try:
            cluster.start()
            yield cluster
        finally:
            cluster.stop(crash=True)
