"""One `serve` with short deadlines. Every process that is stopped here is its own."""

import json
import os
import subprocess
import sys
import time
from types import SimpleNamespace

import psutil
import pytest

from benchmarks.soak_stalls import Server, stalled_streams, stalled_uploads
from config.pulse import is_alive
from tests.support.documents import inspection
from tests.support.installation import Installation
from tests.support.services import wait_for

API = "/api/v1/campaigns/town/"
STALL_S = 2


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    laptop = Installation(
        tmp_path_factory.mktemp("restarts"),
        QUAKETAG_STALL_SECONDS=str(STALL_S),
        QUAKETAG_HUNG_SECONDS="3",
    )
    try:
        laptop.run("add_campaign", "town")
        token = laptop.token(role="coordinator")
        site = SimpleNamespace(laptop=laptop, token=token, serve=psutil.Process(laptop.serve().pid))
        wait_for(lambda: not {"no_worker", "no_sweeper"} & {*status(site)["problems"]}, "workers")
        yield site
    finally:
        laptop.stop()


def status(site):
    return site.laptop.request(f"{API}status/", token=site.token)[1]


def leader_of(site, command):
    return next(each for each in site.serve.children() if command in " ".join(each.cmdline()))


def test_a_stalled_upload_is_given_up_and_a_slow_one_is_not(site):
    server, path = Server(site.laptop.port, site.token), f"{API}inspections/"
    body = json.dumps(inspection("red", notes="n" * 5000)).encode()
    with (
        stalled_uploads(server, path, 1) as [stalled],
        stalled_streams(server, path, 1) as [stream],
        server.begin("POST", path, len(body)) as slow,
    ):
        # A kilobyte a second, for longer than any grace.
        for start in range(0, len(body), 100):
            slow.sendall(body[start : start + 100])
            time.sleep(0.1)
        assert slow.recv(12) == b"HTTP/1.1 201"
        assert stalled.makefile("rb").read().startswith(b"HTTP/1.1 408")
        assert stream.next_answer() == (1, 408)


def test_what_dies_or_hangs_is_restarted_and_reported(site):
    assert "sweeper" not in [each["process"] for each in status(site)["restarts"]]
    web = leader_of(site, "config web")
    # Only the process that answers is frozen. Its parent sees nothing wrong.
    frozen = [*web.children(), leader_of(site, "worker tags")]
    for process in frozen:
        process.suspend()
    leader_of(site, "sweeper").kill()
    wait_for(lambda: not any(map(is_alive, [web, *frozen])), "the frozen to be ended")
    wait_for(site.laptop.is_up, "the new web server")

    red = inspection("red")
    assert site.laptop.request(f"{API}inspections/", red, token=site.token)[0] == 201
    site.laptop.settled_summary(site.token)
    found = status(site)
    assert "restarted" in found["problems"]
    assert {(each["process"], each["cause"]) for each in found["restarts"]} >= {
        ("web", "hung"),
        ("worker tags", "hung"),
        ("sweeper", "died"),
    }


def test_children_end_with_serve_where_getppid_never_changes(tmp_path):
    """As on Windows, where the parent may also be a launcher that lives on."""
    serve = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    script = "from config import pulse; pulse.exit_with_parent(); input()"
    environment = os.environ | {"QUAKETAG_SUPERVISED": f"{serve.pid} {tmp_path}"}
    command = [sys.executable, "-c", script]
    with serve, subprocess.Popen(command, env=environment, stdin=subprocess.PIPE) as child:
        wait_for((tmp_path / str(child.pid)).exists, "a pulse")
        assert child.poll() is None
        serve.kill()
        wait_for(lambda: child.poll() is not None, "the child to end")
