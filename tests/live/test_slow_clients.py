"""Stalled, slow and heavy clients against one `serve --lan`, on loopback.

The server never gives up on them here, so whatever is answered meanwhile was not waiting for them.
"""

import http.client
import json
import select
import socket
import ssl
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, closing
from dataclasses import replace
from types import SimpleNamespace
from urllib.parse import urlsplit
from uuid import uuid4

import psutil
import pytest

from benchmarks.soak_stalls import (
    Http2,
    Server,
    stalled_downloads,
    stalled_streams,
    stalled_uploads,
)
from inspections.web.api.paging import MAX_PAGE_BYTES
from tests.support.documents import inspection
from tests.support.installation import Installation
from tests.support.photos import picture
from tests.support.services import free_port, is_listening, wait_for

API = "/api/v1/campaigns/town/"
INSPECTIONS = f"{API}inspections/"
LARGE_COUNT = 24


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    laptop = Installation(tmp_path_factory.mktemp("slow"), QUAKETAG_STALL_SECONDS="3600")
    try:
        laptop.run("add_campaign", "town")
        token, https_port = laptop.token(role="coordinator"), free_port()
        serve = laptop.serve("serve", "--lan", "--host", "127.0.0.1", "--https-port", https_port)
        wait_for(lambda: is_listening(https_port), "HTTPS")
        authority = laptop.folder / "authority.crt"
        plain = Server(laptop.port, token)
        certificate = exchange(plain, "GET", "/connect/quaketag.crt")[1]
        if not certificate.startswith(b"-----"):
            certificate = ssl.DER_cert_to_PEM_cert(certificate).encode()
        authority.write_bytes(certificate)
        yield SimpleNamespace(
            serve=serve, laptop=laptop, http=plain, https=Server(https_port, token, authority)
        )
        assert "Traceback" not in laptop.log
    finally:
        laptop.stop()


@pytest.fixture(scope="module")
def large(site):
    """The ids of inspections that, like their buildings, fill more than a page."""
    attributes = {f"remark_{index}": "x" * 2000 for index in range(200)}
    documents = [inspection(building=attributes) for _ in range(LARGE_COUNT)]
    assert exchange(site.http, "POST", INSPECTIONS, json.dumps(documents).encode())[0] == 200
    return [each["id"] for each in documents]


def answer_on(link):
    with closing(http.client.HTTPResponse(link)) as answer:
        answer.begin()
        return answer.status, answer.read()


def exchange(server, method, path, body=b""):
    with server.begin(method, path, len(body), body) as link:
        return answer_on(link)


def red():
    return json.dumps(inspection("red")).encode()


def is_unanswered(links):
    watch = select.poll()
    for link in links:
        watch.register(link, select.POLLIN)
    return not watch.poll(0)


@pytest.mark.parametrize(
    ("scheme", "count", "size_bytes"),
    [("http", 500, 9000), ("https", 64, 9000), ("http", 64, 10_000_000)],
)
def test_stalled_uploads_hold_up_no_inspection(site, scheme, count, size_bytes):
    server = getattr(site, scheme)
    with stalled_uploads(server, INSPECTIONS, count, size_bytes) as links:
        assert exchange(server, "POST", INSPECTIONS, red())[0] == 201
        assert exchange(server, "GET", "/healthz")[0] == 200
        # TLS sends its session tickets unasked.
        assert scheme == "https" or is_unanswered(links)


@pytest.mark.parametrize(("scheme", "count"), [("http", 64), ("https", 500)])
def test_nor_do_those_over_http2_even_on_the_same_connection(site, scheme, count):
    server = getattr(site, scheme)
    with stalled_streams(server, INSPECTIONS, count) as clients:
        assert exchange(server, "POST", INSPECTIONS, red())[0] == 201
        stream = clients[0].post(INSPECTIONS, server.headers(None), red(), end=True)
        assert clients[0].next_answer() == (stream, 201)


def test_nor_do_clients_that_never_say_a_word(site):
    with ExitStack() as stack:
        for _ in range(64):
            stack.enter_context(socket.create_connection(("127.0.0.1", site.https.port)))
        with closing(Http2(site.https)) as client:
            stream = client.post(INSPECTIONS, site.https.headers(None), red(), end=True)
            assert client.next_answer() == (stream, 201)


def test_a_large_body_is_refused_before_it_is_sent(site):
    for server, size_bytes, status in (
        (replace(site.http, token="qt_wrong"), 2**21, 401),
        (site.http, 2**25, 413),
    ):
        with server.begin("POST", INSPECTIONS, size_bytes) as link:
            assert answer_on(link)[0] == status


def test_a_body_that_is_cut_short_is_not_acted_on(site):
    body = red()
    with site.http.begin("POST", INSPECTIONS, len(body) + 10, body) as link:
        link.shutdown(socket.SHUT_WR)
        link.recv(100)
    assert exchange(site.http, "POST", INSPECTIONS, body)[0] == 201


def test_stalled_readers_hold_up_nobody_and_may_read_on(site, large):
    export = f"{API}export/csv/"
    with stalled_downloads(site.http, export, 18) as links:
        for link in links:
            assert link.recv(12, socket.MSG_PEEK) == b"HTTP/1.1 200"
        assert exchange(site.http, "POST", INSPECTIONS, red())[0] == 201
        assert exchange(site.http, "GET", export)[1].count(b"x" * 2000) == 200 * LARGE_COUNT
        assert answer_on(links[0])[1].count(b"x" * 2000) == 200 * LARGE_COUNT


def test_large_inspections_come_in_pages_of_bounded_size(site, large):
    path, seen, pages = f"{INSPECTIONS}?limit=500", [], 0
    while path:
        content = exchange(site.http, "GET", path)[1]
        assert len(content) < MAX_PAGE_BYTES + 2000
        page, pages = json.loads(content), pages + 1
        seen += [each["id"] for each in page["results"] if each["id"] in large]
        path = page["next"] and f"{INSPECTIONS}?{urlsplit(page['next']).query}"
    assert (seen, pages) == (large, 2)


def test_eight_large_photos_at_once_take_the_memory_of_about_one(site):
    document, ids = inspection(), [str(uuid4()) for _ in range(8)]
    exchange(site.https, "POST", INSPECTIONS, json.dumps(document).encode())
    notes = json.dumps({"photos": [{"id": id} for id in ids]}).encode()
    exchange(site.https, "POST", f"{INSPECTIONS}{document['id']}/photos/", notes)
    contents = [picture((6000, 4000))] * 7 + [picture((6000, 4000), format="PNG")]
    family = psutil.Process(site.serve.pid).children(recursive=True)
    web = [each for each in family if "--certificate" in each.cmdline()]

    def resident_mb():
        return sum(each.memory_info().rss for each in web) / 1e6

    before_mb = most_mb = resident_mb()
    with ThreadPoolExecutor(8) as tablets:
        sending = [
            tablets.submit(exchange, site.https, "PUT", f"{API}photos/{id}/", content)
            for id, content in zip(ids, contents, strict=True)
        ]
        while wait(sending, timeout=0.02).not_done:
            most_mb = max(most_mb, resident_mb())
    assert [each.result()[0] for each in sending] == [201] * 8
    # One is 96 MB when decoded.
    assert most_mb - before_mb < 350
