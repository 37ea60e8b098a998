"""The front's bounds, with clients that are queues. tests/live has the real sockets."""

import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import wraps
from types import SimpleNamespace

import pytest
from django.http import HttpResponse, StreamingHttpResponse
from django.utils import translation

from config.front import uploads
from config.front.answers import PIECE_BYTES
from config.front.application import Front
from config.front.environ import environ_of

KIB = 2**10
TIMEOUT_S = 60


def scope(method="POST", path="/", headers=(), version="1.1"):
    return {
        "type": "http",
        "method": method,
        "raw_path": path.encode(),
        "query_string": b"",
        "http_version": version,
        "scheme": "http",
        "headers": headers,
        "server": ("127.0.0.1", "80"),
        "client": ("127.0.0.1", "1"),
    }


def front_of(view, stall_s=TIMEOUT_S):
    def application(environ, start_response):
        start_response("200 OK", [])
        return view(environ)

    return Front(application, threads=8, stall_s=stall_s)


def echo_size(environ):
    return HttpResponse(str(len(environ["wsgi.input"].read())))


class Client:
    def __init__(self, front, size=None, *, reads=True, **request):
        length = (b"content-length", b"%d" % size) if size is not None else None
        headers = [length or (b"transfer-encoding", b"chunked")]
        self.sending, self.got, self.reads = asyncio.Queue(), [], reads
        self.done = asyncio.create_task(
            front(scope(headers=headers, **request), self.sending.get, self.take)
        )

    async def take(self, message):
        self.got.append(message)
        if message.get("body") and not self.reads:
            await asyncio.Event().wait()

    async def send(self, size, more=True):
        self.sending.put_nowait({"type": "http.request", "body": bytes(size), "more_body": more})
        await until(lambda: self.sending.empty() or self.done.done())

    async def answer(self):
        await asyncio.wait_for(self.done, TIMEOUT_S)
        return self.got[0]["status"], b"".join(each.get("body", b"") for each in self.got)


async def until(condition):
    async with asyncio.timeout(TIMEOUT_S):
        while not condition():
            await asyncio.sleep(0.001)


def in_a_loop(test):
    """On a thread of its own, as a browser test may have left a loop running on this one."""

    @wraps(test)
    def run(**fixtures):
        with ThreadPoolExecutor(1) as thread:
            thread.submit(asyncio.run, test(**fixtures)).result()

    return run


@pytest.mark.parametrize("bound", ["max_bytes", "max_count", "disk"])
@in_a_loop
async def test_a_stalled_upload_makes_room_for_a_live_one(bound, monkeypatch):
    front = front_of(echo_size)
    if bound == "disk":
        monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=300 * KIB))
    else:
        setattr(front.uploads.room, bound, 300 * KIB if bound == "max_bytes" else 1)
    await (stalled := Client(front, 900 * KIB)).send(250 * KIB)
    await (live := Client(front, 100 * KIB)).send(100 * KIB, more=False)
    assert await live.answer() == (200, b"102400")
    assert (await stalled.answer())[0] == 503
    assert front.uploads.room.held_bytes == 0


@in_a_loop
async def test_with_no_disk_an_inspection_still_arrives(monkeypatch):
    front = front_of(echo_size)
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=0))
    for size, status in ((uploads.IN_MEMORY_BYTES + 1, 503), (uploads.IN_MEMORY_BYTES, 200)):
        await (client := Client(front, size)).send(size, more=False)
        assert (await client.answer())[0] == status


@in_a_loop
async def test_a_trickle_does_not_keep_an_upload_alive():
    client = Client(front_of(echo_size, stall_s=0.2), 1000)
    for _ in range(100):
        await client.send(1)
        await asyncio.sleep(0 if client.done.done() else 0.05)
    assert client.done.done()
    assert (await client.answer())[0] == 408


@in_a_loop
async def test_the_start_of_an_endless_body_is_never_given_a_length():
    front = front_of(lambda environ: HttpResponse(environ.get("CONTENT_LENGTH", "none")))
    await (endless := Client(front)).send(uploads.MAX_UNSTATED_BYTES + 1)
    await (whole := Client(front)).send(7, more=False)
    assert (await endless.answer(), await whole.answer()) == ((200, b"none"), (200, b"7"))


@pytest.mark.parametrize("end", ["deadline", "room", "leaving"])
@in_a_loop
async def test_an_export_is_made_only_as_it_is_read_and_never_ends_as_if_whole(end):
    made, closed = [], threading.Event()

    def pieces():
        try:
            while True:
                made.append(translation.get_language())
                yield bytes(PIECE_BYTES)
        finally:
            closed.set()

    def view(environ):
        translation.activate("tr")
        return StreamingHttpResponse(pieces()) if environ["PATH_INFO"] == "/" else small

    small = HttpResponse(bytes(2 * PIECE_BYTES))
    front = front_of(view, stall_s=0.01 if end == "deadline" else TIMEOUT_S)
    client = Client(front, 0, method="GET", reads=end == "leaving")
    await until(lambda: len(client.got) > (20 if end == "leaving" else 1))
    if end == "room":
        front.downloads.room.max_bytes = front.downloads.room.held_bytes
        assert len((await Client(front, 0, path="/small").answer())[1]) == 2 * PIECE_BYTES
    elif end == "leaving":
        client.sending.put_nowait({"type": "http.disconnect"})
    await client.answer()
    assert closed.is_set()
    assert set(made) == {"tr"}
    assert len(made) <= len(client.got)
    assert client.got[-1]["more_body"]
    assert front.downloads.room.held_bytes == 0


@pytest.mark.parametrize(
    ("last", "most"),
    [(("GET", "/page", 0), 3), (("POST", "/api/v1/assess/", 9), 3), (("POST", "/batch", 2**17), 2)],
)
@in_a_loop
async def test_other_kinds_of_request_leave_threads_for_inspections(last, most):
    release, held = threading.Event(), []

    def hold():
        held.append(1)
        release.wait(TIMEOUT_S)
        yield b""

    def view(environ):
        environ["wsgi.input"].read()
        if environ["PATH_INFO"] == "/export":
            return StreamingHttpResponse(hold())
        return HttpResponse(b"stored" if environ["PATH_INFO"] == "/" else hold())

    front, others = front_of(view), []
    try:
        for method, path, size, threads in (
            ("POST", "/large", 2**20 + 1, 1),
            ("PUT", "/photos/1/", 1, 2),
            ("GET", "/export", 0, 3),
            (*last, 3 + most),
        ):
            for _ in range(8):
                others.append(Client(front, size, method=method, path=path))
                if size:
                    await others[-1].send(size, more=False)
            await until(lambda threads=threads: len(held) >= threads)
        await (inspection := Client(front, 5)).send(5, more=False)
        assert (await inspection.answer(), len(held)) == ((200, b"stored"), 3 + most)
    finally:
        release.set()
    assert {(await each.answer())[0] for each in others} == {200}


def test_headers_are_joined_and_cannot_pose_as_others():
    names = (b"cookie", b"cookie", b"x-forwarded-for", b"x_forwarded_for", b"x-forwarded-for")
    headers = [(name, b"%d" % index) for index, name in enumerate(names)]
    environ = environ_of(scope(path="/%C3%BC%FF", headers=headers, version="2"))
    assert (environ["HTTP_COOKIE"], environ["HTTP_X_FORWARDED_FOR"]) == ("0; 1", "2,4")
    assert environ["PATH_INFO"].encode("latin-1") == "/ü".encode() + b"\xff"
