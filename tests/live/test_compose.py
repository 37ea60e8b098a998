"""docker-compose.yml's services, built from the image's context and used through the TLS proxy."""

import http.client
import json
import os
import signal
import socket
import ssl
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path
from urllib.parse import quote, urlencode

import pytest

from inspections.imports.readers.limits import MAX_FILE_BYTES, MIB
from inspections.management.commands.web import THREADS_IN_ALL
from tests.support.documents import inspection
from tests.support.services import wait_for
from tests.support.stack import DOMAIN, LOOPBACK, Stack, missing_tools
from tests.support.town import PASSWORD

API = "/api/v1/campaigns/town/"
CSRF = "a" * 32
CELERYS_GOODBYE = "\nworker: Warm shutdown (MainProcess)\n"
WEB, PROXY = ("web", 1), ("proxy", 1)


@pytest.fixture
def stack():
    if sys.platform != "linux" or missing_tools():
        pytest.skip(f"this needs Linux and {missing_tools()}")
    # Not pytest's folder, which PostgreSQL's user may not enter.
    with tempfile.TemporaryDirectory(prefix="quaketag-compose-") as folder, ExitStack() as ending:
        Path(folder).chmod(0o711)
        stack = Stack(Path(folder))
        ending.callback(stack.down)
        stack.build()
        # Every process starts at once on an empty database, and nothing else migrates it.
        stack.up()
        wait_for(lambda: can_connect(stack), "the proxy's certificate")
        stack.quaketag("add_campaign", "town")
        role = ("--campaign", "town", "--role", "coordinator")
        said = stack.quaketag("add_user", "ana", *role, "--token", QUAKETAG_PASSWORD=PASSWORD)
        stack.token = said.splitlines()[-1]
        yield stack


def connect(stack, source=LOOPBACK):
    port = int(stack.ports["https"])
    trust = ssl.create_default_context(cafile=stack.authority)
    server = http.client.HTTPConnection(DOMAIN, port)
    plain = socket.create_connection((LOOPBACK, port), 300, (source, 0))
    server.sock = trust.wrap_socket(plain, server_hostname=DOMAIN)
    return closing(server)


def can_connect(stack):
    try:
        with connect(stack):
            return True
    except OSError:
        return False


def send(stack, path, body=None, headers=None, *, source=LOOPBACK):
    with connect(stack, source) as server:
        server.request("GET" if body is None else "POST", path, body, headers or {})
        answer = server.getresponse()
        answer.text = answer.read().decode()
        return answer


def api(stack, path, body=None):
    headers = {"Authorization": f"Bearer {stack.token}", "Content-Type": "application/json"}
    answer = send(stack, API + path, None if body is None else json.dumps(body), headers)
    assert answer.status < 300, answer.text
    return json.loads(answer.text)


def sign_in(stack, password=PASSWORD, *, source=LOOPBACK, headers=None):
    fields = {"username": "ana", "password": password, "csrfmiddlewaretoken": CSRF}
    browser = {
        "Cookie": f"csrftoken={CSRF}",
        "Content-Type": "application/x-www-form-urlencoded",
        "Origin": f"https://{DOMAIN}:{stack.ports['https']}",
    }
    headers = browser | (headers or {})
    return send(stack, "/accounts/login/", urlencode(fields), headers, source=source)


def scored(stack, document, is_ready=lambda result: True):
    api(stack, "inspections/", document)

    def result():
        found = api(stack, f"inspections/{document['id']}/")["result"]
        return found if found and is_ready(found) else None

    return wait_for(result, "the result", timeout_s=600)


def workers(stack):
    return {queue["name"]: queue["workers"] for queue in api(stack, "status/")["queues"]}


def from_sign_in_to_tag(stack):
    answer = sign_in(stack)
    assert answer.status == 302
    assert "max-age" in answer.headers["Strict-Transport-Security"]
    [cookie] = [c for c in answer.headers.get_all("Set-Cookie") if c.startswith("sessionid=")]
    assert "Secure" in cookie

    document = inspection("red", building={"address": "3 Mill Lane"})
    assert scored(stack, document)["tag"] == "red"
    building = f"buildings/{document['building']['id']}/"
    assert api(stack, building)["tag"] == "red"
    page = send(stack, f"/c/town/{building}", headers={"Cookie": cookie.partition(";")[0]})
    assert "3 Mill Lane" in page.text
    assert send(stack, "/static/vendor/preact.js").status == 200


def every_queue_has_its_workers(stack):
    wait_for(lambda: workers(stack) == {"tags": 2, "aftershock": 1, "bulk": 1}, "the workers")
    found = api(stack, "status/")
    assert (found["broker"], found["sweepers"]) == ("up", 1)

    storey = {"level": 1, "members": [{"kind": "column", "failure_mode": "shear", "damage": "II"}]}
    asked = {"storey_count": 1, "storeys": [storey], "aftershock": {"record": "wave_s", "scale": 1}}
    result = scored(stack, inspection(survey=asked), lambda result: result["aftershock"])
    assert result["aftershock"]["margin"] > 0
    assert list(stack.private_folder(("worker-aftershock", 1)).glob("numba/*/*.nbi"))


def a_worker_on_another_host_needs_no_files_to_give_tags(stack):
    for number in (1, 2):
        assert stack.stop(("worker-tags", number)) == 0
    assert stack.stop(("sweeper", 1)) == 0
    stack.start(("worker-tags", 3), QUAKETAG_DATA_DIR=str(stack.folder / "another-host"))
    assert scored(stack, inspection("yellow"))["tag"] == "yellow"


def the_deployment_check_is_clean(stack):
    assert "no issues (0 silenced)" in stack.quaketag("check", "--deploy", "--fail-level", "DEBUG")


def plain_http_is_redirected(stack):
    with closing(http.client.HTTPConnection(LOOPBACK, stack.ports["http"], timeout=120)) as server:
        server.request("GET", "/field/", headers={"Host": DOMAIN})
        assert server.getresponse().headers["Location"].startswith(f"https://{DOMAIN}")


def lockout_follows_the_real_address_whatever_the_client_claims(stack):
    names = ("X-Forwarded-For", "X_Forwarded_For", "X-Forwarded_For", "x_forwarded-for")

    def claiming(address):
        return dict.fromkeys(names, address) | dict.fromkeys(
            ("X-Forwarded-Proto", "X_Forwarded_Proto"), "http"
        )

    tries = [
        sign_in(stack, "wrong", source="127.0.0.2", headers=claiming(f"127.0.1.{n}")).status
        for n in range(5)
    ]
    assert tries == [200, 200, 200, 200, 429]
    assert sign_in(stack, source="127.0.0.2", headers=claiming("127.0.0.3")).status == 429
    assert sign_in(stack, source="127.0.0.3", headers=claiming("127.0.0.2")).status == 302


def the_largest_upload_passes(stack):
    start = b'--b\r\nContent-Disposition: form-data; name="file"; filename="r.csv"\r\n\r\n'
    row, end = b"Mill Lane".ljust(1023) + b"\n", b"\r\n--b--\r\n"
    first = b"address".ljust(1023) + b"\n" + row * 1023
    parts = [start, first, *[row * 1024] * (MAX_FILE_BYTES // MIB - 1), end]
    headers = {
        "Authorization": f"Bearer {stack.token}",
        "Content-Type": "multipart/form-data; boundary=b",
        "Content-Length": str(sum(map(len, parts))),
    }
    answer = send(stack, f"{API}imports/", parts, headers)
    assert answer.status == 201, answer.text
    [kept] = (stack.folder / "data/files/imports").iterdir()
    assert kept.stat().st_size == MAX_FILE_BYTES
    kept.unlink()


def slow_senders_hold_no_thread(stack):
    headers = {"Authorization": f"Bearer {stack.token}", "Content-Type": "application/json"}
    with ExitStack() as slow:
        for _ in range(4 * THREADS_IN_ALL):
            server = slow.enter_context(connect(stack))
            server.request("POST", f"{API}inspections/", "{", headers | {"Content-Length": "9999"})
        for _ in range(5):
            assert api(stack, "summary/")["failed"] == 0


def logs_are_json_and_hold_no_secret(stack):
    link = api(stack, "invitations/", {"role": "inspector"})["url"]
    assert link.startswith(f"https://{DOMAIN}")
    secret = link.split("/")[-2]
    for place in ("join", "accounts/reset", "c/town/people/invitations", "p"):
        path = f"/{place}/{secret}/"
        send(stack, path, headers={"Referer": link})
        # Refused for want of a CSRF token, which the application logs.
        assert send(stack, path, "a=b", {"Referer": link}).status == 403
        send(stack, f"/accounts/login/?next={quote(path, safe='')}")
    send(stack, f"/last/?token={stack.token}")
    # The web server's own supervisor has a logger of its own.
    pid = stack.processes[WEB].pid
    os.kill(int(Path(f"/proc/{pid}/task/{pid}/children").read_text().split()[-1]), signal.SIGKILL)
    wait_for(lambda: "Unexpected exit" in stack.log(WEB), "the web server's log")
    wait_for(lambda: "/last/" in stack.log(PROXY), "the proxy's log")

    for container in stack.processes:
        log = stack.log(container)
        for hidden in (secret, stack.token, PASSWORD, "sessionid", *stack.secrets.values()):
            assert hidden not in log, container
        if container[0] not in ("postgres", "redis"):
            lines = log.replace(CELERYS_GOODBYE, "").splitlines()
            assert [line for line in lines if line[:1] != "{"] == [], container
            assert all(json.loads(line)["level"] for line in lines)
    assert all("/join/***" in stack.log(container) for container in (WEB, PROXY))


def health_checks_notice_a_failure(stack):
    worker = ("worker-bulk", 1)
    assert stack.stop(worker) == 0
    os.utime(stack.private_folder(worker) / "alive", (0, 0))
    assert not stack.is_healthy(worker)
    for container in (("redis", 1), ("postgres", 1)):
        assert stack.is_healthy(WEB)
        stack.stop(container)
        assert not stack.is_healthy(container)
    assert not stack.is_healthy(WEB)
    assert stack.stop(PROXY) == 0
    assert not stack.is_healthy(PROXY)


def test_the_deployment(stack):
    """One test, so that parallel runs build and start the stack only once."""
    from_sign_in_to_tag(stack)
    every_queue_has_its_workers(stack)
    the_deployment_check_is_clean(stack)
    plain_http_is_redirected(stack)
    lockout_follows_the_real_address_whatever_the_client_claims(stack)
    the_largest_upload_passes(stack)
    slow_senders_hold_no_thread(stack)
    a_worker_on_another_host_needs_no_files_to_give_tags(stack)
    logs_are_json_and_hold_no_secret(stack)
    health_checks_notice_a_failure(stack)
