"""Sends an answer no faster than its client reads."""

import asyncio
from contextlib import suppress

from config.front import Receive, Send
from config.front.answers import PIECE_BYTES, Answer
from config.front.room import Dropped, Room, Transfer
from config.front.threads import Lane, Threads

MAX_MEMORY_BYTES = 256 * 2**20
MAX_DOWNLOADS = 2000
# About what an export holds between pieces: one batch of rows.
EXPORT_BYTES = 2 * 2**20
# Buffers hide a slow reader's progress, so it gets longer than a sender.
PATIENCE = 5


class Downloads:
    def __init__(self, threads: Threads, stall_s: float) -> None:
        self.threads = threads
        self.stall_s = PATIENCE * stall_s
        self.room = Room(max_bytes=MAX_MEMORY_BYTES, max_count=MAX_DOWNLOADS)

    async def send(self, answer: Answer, receive: Receive, send: Send) -> None:
        """If it is given up, the server cuts the connection, so that no part passes for whole."""
        headers = [(k.lower().encode(), v.strip().encode("latin-1")) for k, v in answer.headers]
        await send({"type": "http.response.start", "status": answer.status, "headers": headers})
        if answer.rest is None and len(answer.content) <= PIECE_BYTES:
            await send({"type": "http.response.body", "body": answer.content})
            return
        # Sending to a client that has left raises nothing.
        left = asyncio.create_task(_until_disconnected(receive))
        try:
            with suppress(TimeoutError, Dropped), self.room.transfer() as transfer:
                await self._send_in_pieces(answer, transfer, send, left)
        finally:
            left.cancel()
            if answer.rest and not answer.rest.ended:
                await self.threads.run(Lane.READS, answer.rest.close)

    async def _send_in_pieces(
        self, answer: Answer, transfer: Transfer, send: Send, left: asyncio.Task[None]
    ) -> None:
        content, rest = answer.content, answer.rest
        is_export = rest is not None and not rest.is_file
        self.room.take(transfer, EXPORT_BYTES if is_export else len(content))
        while not left.done():
            for start in range(0, len(content), PIECE_BYTES):
                piece = content[start : start + PIECE_BYTES]
                message = {"type": "http.response.body", "body": piece, "more_body": True}
                await transfer.wait(send(message), self.stall_s)
            if rest is None or rest.ended:
                await transfer.wait(send({"type": "http.response.body"}), self.stall_s)
                return
            content = await self.threads.run(Lane.EXPORTS if is_export else Lane.READS, rest.read)
            self.room.take(transfer, max(0, len(content) - transfer.size_bytes))


async def _until_disconnected(receive: Receive) -> None:
    while (await receive())["type"] != "http.disconnect":
        pass
