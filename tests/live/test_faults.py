"""Faults while tablets sync. Every process, database and disk here is the test's own."""

import os
import shutil
import signal
import sqlite3
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
from PIL import Image
from redis import Redis

from tests.support import cluster, services
from tests.support.installation import Installation
from tests.support.services import wait_for
from tests.support.tablets import Tablets, query

SCORING = "SELECT 1 FROM inspections_job WHERE queue = 'tags' AND status = 'running'"

pytestmark = pytest.mark.skipif(not Path("/proc/self/stat").exists(), reason="needs Linux")


def open_campaign(installation):
    installation.run("add_campaign", "town")
    return installation.token()


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """One production installation takes each fault in turn, and is never restarted by hand."""
    if not (cluster.programs() and shutil.which("redis-server")):
        pytest.skip("initdb or redis-server was not found")
    folder = tmp_path_factory.mktemp("faults")
    redis = services.Redis(folder)
    with cluster.private_cluster() as postgres:
        installation = Installation(folder, DATABASE_URL=postgres.url, REDIS_URL=redis.url)
        try:
            redis.start()
            token = open_campaign(installation)
            server = installation.serve()
            wait_for_workers(installation)
            yield SimpleNamespace(
                installation=installation,
                token=token,
                server=server,
                redis=redis,
                postgres=postgres,
            )
        finally:
            installation.stop()
            redis.stop()


@pytest.fixture
def tablets(site):
    with Tablets(site.installation, site.token) as syncing:
        syncing.wait_for_progress()
        yield syncing


def wait_for_workers(installation):
    roles = "SELECT DISTINCT role FROM inspections_heartbeat"
    wait_for(lambda: len(query(installation, roles)) == 4, "three workers and the sweeper")


def processes():
    """Each living one's parent and command line, by its id."""
    found = {}
    for process in Path("/proc").glob("[0-9]*"):
        with suppress(OSError):
            state, parent = (process / "stat").read_bytes().rpartition(b")")[2].split()[:2]
            if state != b"Z":
                line = (process / "cmdline").read_bytes().replace(b"\0", b" ")
                found[int(process.name)] = (int(parent), os.fsdecode(line))
    return found


def part_of(server, command):
    """The process that `serve` started for this command, then its own children."""
    living = processes().items()
    (leader,) = [
        pid
        for pid, (parent, line) in living
        if parent == server.pid and f"config {command}" in line
    ]
    children = [pid for pid, (parent, line) in living if parent == leader and "tracker" not in line]
    return [leader, *children]


def send(number, pids):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, number)


def freeze_while_scoring(installation, pids):
    """So that the fault that follows finds it in the middle of a job."""

    def is_scoring():
        # A process that is frozen at the wrong moment keeps even readers out of SQLite.
        with suppress(sqlite3.OperationalError):
            return query(installation, SCORING, wait_s=1)

    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        if is_scoring():
            send(signal.SIGSTOP, pids)
            if is_scoring():
                return
            send(signal.SIGCONT, pids)
        time.sleep(0.002)
    pytest.fail("the worker was never caught with a job")


def test_the_web_server_is_killed(site, tablets):
    # Its children must not stay behind, holding the port.
    leader, *orphans = part_of(site.server, "web")
    send(signal.SIGKILL, [leader])
    wait_for(lambda: not set(orphans) & set(processes()), "the orphans to end")
    tablets.wait_for_progress()

    send(signal.SIGKILL, part_of(site.server, "web"))
    tablets.wait_for_failure("POST", None)
    tablets.wait_for_progress()

    send(signal.SIGKILL, part_of(site.server, "web")[-1:])
    tablets.wait_for_progress()
    tablets.finish_and_check()


def test_workers_and_the_sweeper_are_killed(site, tablets):
    scorer = part_of(site.server, "worker tags")
    freeze_while_scoring(site.installation, scorer)
    send(signal.SIGKILL, [*scorer, *part_of(site.server, "sweeper")])
    # Only the process that runs the jobs, as when memory runs out.
    send(signal.SIGKILL, part_of(site.server, "worker bulk")[1:])
    tablets.wait_for_progress()
    tablets.finish_and_check()
    assert not tablets.failures


def test_redis_is_flushed_and_stopped(site, tablets):
    workers = part_of(site.server, "worker bulk")
    with Redis.from_url(site.redis.url) as redis:
        send(signal.SIGSTOP, workers)
        try:
            wait_for(lambda: redis.llen("bulk"), "a message to lose")
            redis.flushall()
        finally:
            send(signal.SIGCONT, workers)
    tablets.wait_for_progress()

    # The worker holds a message, and will start on it only when Redis has gone.
    send(signal.SIGSTOP, workers[1:])
    try:
        with Redis.from_url(site.redis.url) as redis:
            wait_for(
                lambda: redis.llen("bulk") > 2, "messages to queue behind the one that is held"
            )
        site.redis.stop()
    finally:
        send(signal.SIGCONT, workers[1:])
    try:
        tablets.wait_for_progress()
        results = "SELECT COUNT(*) FROM inspections_result"
        ((owed,),) = query(site.installation, "SELECT COUNT(*) FROM inspections_inspection")
        wait_for(lambda: query(site.installation, results)[0][0] >= owed, "tags without Redis")
        tablets.finish()
    finally:
        site.redis.start()
    tablets.finish_and_check()
    assert not tablets.failures

    # Work that no earlier message can have covered.
    with Tablets(site.installation, site.token) as later:
        later.wait_for_progress()
        later.finish_and_check()


@pytest.mark.parametrize("crash", [False, True], ids=["restart", "crash"])
def test_postgresql_goes_away(site, tablets, crash):
    scorer = part_of(site.server, "worker tags")
    freeze_while_scoring(site.installation, scorer)
    site.postgres.stop(crash=crash)
    send(signal.SIGCONT, scorer)
    try:
        tablets.wait_for_failure("POST", 503)
        assert not site.installation.is_up()
    finally:
        site.postgres.start()
    tablets.wait_for_progress()
    tablets.finish_and_check()


def test_a_laptop_is_killed_outright(embedded):
    token = open_campaign(embedded)
    server = embedded.serve()
    wait_for_workers(embedded)
    with Tablets(embedded, token) as tablets:
        tablets.wait_for_progress()
        freeze_while_scoring(embedded, part_of(server, "worker tags"))
        embedded.stop()
        tablets.wait_for_failure("POST", None)
        embedded.serve()
        tablets.wait_for_progress()
        tablets.finish_and_check()
    assert query(embedded, "PRAGMA integrity_check") == [("ok",)]


@pytest.fixture
def small_disk(tmp_path):
    (disk := tmp_path / "disk").mkdir()
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=128m", "tmpfs", disk]).returncode:
        pytest.skip("only root can mount a tmpfs")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_the_disk_fills_under_the_photos_and_the_database(small_disk, install):
    embedded = install(QUAKETAG_DATA_DIR=str(small_disk))
    token = open_campaign(embedded)
    embedded.serve()
    ballast = small_disk / "ballast"

    def fill(*, leaving_bytes):
        with suppress(OSError), ballast.open("ab", buffering=0) as file:
            while (room := shutil.disk_usage(small_disk).free - leaving_bytes) > 0:
                file.write(bytes(min(room, 2**20)))

    with Tablets(embedded, token) as tablets:
        tablets.wait_for_progress()
        fill(leaving_bytes=24 * 2**20)
        tablets.wait_for_failure("PUT", 503, "unavailable")
        tablets.wait_for_answers()
        assert {method for method, *_ in tablets.failures} == {"PUT"}

        # Something else takes the room that was kept for answers.
        fill(leaving_bytes=0)
        tablets.wait_for_failure("POST", 503, "unavailable")
        ballast.unlink()
        tablets.wait_for_progress()
        tablets.finish_and_check()
    for path in (small_disk / "files").rglob("*.jpg"):
        Image.open(path).load()
    assert not list((small_disk / "files").glob("photos/.incoming/*"))
