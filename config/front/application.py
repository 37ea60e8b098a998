import asyncio
import json
import logging
import time
from contextlib import AsyncExitStack
from wsgiref.types import WSGIApplication, WSGIEnvironment

from config import pulse
from config.environment import hung_s
from config.front import ADMITTED, Message, Receive, Send
from config.front.answers import Answer, answer_of, answer_without_body
from config.front.downloads import Downloads
from config.front.environ import environ_of, stated_bytes
from config.front.room import Dropped
from config.front.threads import Lane, Threads
from config.front.uploads import IN_MEMORY_BYTES, MAX_UNSTATED_BYTES, Disconnected, Uploads

logger = logging.getLogger(__name__)

# Any route takes a body of this size. For a larger one, the application is asked first.
LARGE_BYTES = 2**20
# Times QUAKETAG_HUNG_SECONDS. Every thread may rightly wait a minute for SQLite's lock.
STUCK_FACTOR = 4


class Front:
    """An ASGI application that serves a WSGI one."""

    def __init__(self, application: WSGIApplication, *, threads: int, stall_s: float) -> None:
        self.application = application
        self.threads = Threads(threads)
        self.uploads = Uploads(stall_s)
        self.downloads = Downloads(self.threads, stall_s)

    async def __call__(self, scope: Message, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._live(receive, send)
        else:
            answer = await self._answer(environ_of(scope), receive)
            await self.downloads.send(answer, receive, send)

    async def _answer(self, environ: WSGIEnvironment, receive: Receive) -> Answer:
        run, stated = self.threads.run, stated_bytes(environ)
        if stated == 0:
            return await run(_lane(environ, 0), answer_of, self.application, environ)
        if stated and stated > LARGE_BYTES:
            if early := await run(Lane.READS, answer_without_body, self.application, environ):
                return early
            environ[ADMITTED] = True
        async with AsyncExitStack() as stack:
            try:
                body = await stack.enter_async_context(self.uploads.body(receive, stated))
                size = body.tell()
                body.seek(0)
            except (TimeoutError, Disconnected):
                return _send_again(environ, 408, "Only part of the request arrived.")
            except (Dropped, OSError) as error:
                logger.warning("There was no room for an upload: %r", error)
                return _send_again(environ, 503, "The server has no room for this upload now.")
            environ["wsgi.input"] = body
            if stated or size <= MAX_UNSTATED_BYTES:
                environ["CONTENT_LENGTH"] = str(size)
                environ.pop("HTTP_TRANSFER_ENCODING", None)
            else:
                # With no length, the application takes no file, and finds JSON too long.
                environ.pop("CONTENT_LENGTH", None)
                environ["HTTP_TRANSFER_ENCODING"] = "chunked"
            return await run(_lane(environ, size), answer_of, self.application, environ)

    async def _live(self, receive: Receive, send: Send) -> None:
        """Show `serve` that the loop and the threads still work, even when nobody asks."""

        async def exercise() -> None:
            while True:
                await asyncio.sleep(1)
                await self.threads.run(Lane.POSTS, lambda: None)

        await receive()
        task, limit_s = asyncio.create_task(exercise()), STUCK_FACTOR * hung_s()
        with pulse.only_while(lambda: time.monotonic() - self.threads.finished_at_s < limit_s):
            await send({"type": "lifespan.startup.complete"})
            await receive()
        task.cancel()
        await send({"type": "lifespan.shutdown.complete"})


def _lane(environ: WSGIEnvironment, size_bytes: int) -> Lane:
    method, path = environ["REQUEST_METHOD"], environ["PATH_INFO"]
    if method == "PUT" and "/photos/" in path:
        return Lane.PHOTOS
    if size_bytes > LARGE_BYTES:
        return Lane.LARGE_BODIES
    if (method in ("GET", "HEAD") and path != "/healthz") or path == "/api/v1/assess/":
        return Lane.READS
    return Lane.BATCHES if size_bytes > IN_MEMORY_BYTES else Lane.POSTS


def _send_again(environ: WSGIEnvironment, status: int, why: str) -> Answer:
    error = {"code": "unavailable", "message": f"{why} Send it again.", "problems": []}
    headers = [("Content-Type", "application/json"), ("Retry-After", "5")]
    if environ["SERVER_PROTOCOL"].startswith("HTTP/1"):
        headers.append(("Connection", "close"))
    return Answer(status, headers, json.dumps({"error": error}).encode())
