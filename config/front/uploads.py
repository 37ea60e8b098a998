"""Reads a request's body, into memory and then into a temporary file."""

import shutil
import time
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from tempfile import SpooledTemporaryFile, gettempdir
from typing import IO

from config.front import Receive
from config.front.room import Room

IN_MEMORY_BYTES = 64 * 2**10
MAX_DISK_BYTES = 2 * 2**30
MAX_UPLOADS = 2000
# The application's limit for JSON, which alone it expects without a length.
MAX_UNSTATED_BYTES = 16 * 2**20
# A fortieth of what 2G carries.
SLOWEST_BYTES_PER_S = 128


class Disconnected(Exception):
    pass


class Uploads:
    def __init__(self, stall_s: float) -> None:
        self.stall_s = stall_s
        self.room = Room(max_bytes=MAX_DISK_BYTES, max_count=MAX_UPLOADS)

    @asynccontextmanager
    async def body(self, receive: Receive, stated_bytes: int | None) -> AsyncIterator[IO[bytes]]:
        """The body, positioned at its end. One of unstated length is cut once too long."""
        with self.room.transfer() as transfer, SpooledTemporaryFile(IN_MEMORY_BYTES) as file:
            started_s, size, more = time.monotonic(), 0, True
            # Asking for more after a whole body would cost each post a turn of the loop.
            enough_bytes = stated_bytes or MAX_UNSTATED_BYTES + 1
            while more and size < enough_bytes:
                earned_s = 2 * self.stall_s + size / SLOWEST_BYTES_PER_S
                left_s = started_s + earned_s - time.monotonic()
                message = await transfer.wait(receive(), min(self.stall_s, left_s))
                if message["type"] != "http.request":
                    raise Disconnected
                piece, more = message.get("body", b""), message.get("more_body", False)
                size += len(piece)
                if size > IN_MEMORY_BYTES:
                    # No more than they leave free: the database may be on the same disk.
                    free_bytes = shutil.disk_usage(gettempdir()).free
                    self.room.take(transfer, size - transfer.size_bytes, at_most=free_bytes)
                file.write(piece)
            yield file
