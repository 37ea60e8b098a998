"""Many clients at once, each on its own connection, with requests that were made beforehand."""

import asyncio
import json
import random
import re
import time
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from assess import SURVEY
from city import CENTRE, place_name

_LENGTH = re.compile(rb"content-length: (\d+)", re.IGNORECASE)
# The damage classes that a building shows: most are lightly damaged, and a few badly.
_DAMAGE = [("0", "0", "I")] * 3 + [("0", "I", "II"), ("I", "II", "III"), ("II", "III", "IV", "V")]


@dataclass
class Answers:
    stored: int = 0
    waits_s: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def inspection(chance: random.Random) -> dict[str, Any]:
    """Of a building that is not yet known, with 40 member rows and P25."""
    survey, classes = json.loads(json.dumps(SURVEY)), chance.choice(_DAMAGE)
    for storey in survey["storeys"]:
        for member in storey["members"]:
            member |= {"damage": chance.choice(classes), "count": chance.randint(1, 4)}
            member["size_x_mm"] += 10 * chance.randrange(10)
    return {
        "id": str(uuid4()),
        "building": {
            "id": str(uuid4()),
            "address": f"{place_name(chance.randrange(10_000))} Sokak {chance.randint(1, 50)}",
            "longitude": CENTRE[0] + chance.uniform(-0.004, 0.004),
            "latitude": CENTRE[1] + chance.uniform(-0.004, 0.004),
            "use": "residential",
        },
        "inspected_at": "2026-02-20T12:00:00+03:00",
        "survey": survey,
    }


def request(path: str, token: str, content: object) -> bytes:
    body = json.dumps(content, separators=(",", ":")).encode()
    return (
        f"POST {path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n"
        f"Content-Type: application/json\r\nContent-Length: {len(body)}\r\n\r\n"
    ).encode() + body


def send_all(port: int, requests_by_client: list[list[bytes]], timeout_s: float) -> Answers:
    answers = Answers()

    async def run() -> None:
        async with asyncio.timeout(timeout_s):
            await asyncio.gather(*(_send(port, each, answers) for each in requests_by_client))

    asyncio.run(run())
    return answers


async def _send(port: int, requests: list[bytes], answers: Answers) -> None:
    """Nothing is sent twice, so that no error can hide behind a retry."""
    try:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        for each in requests:
            started_s = time.perf_counter()
            writer.write(each)
            head = await reader.readuntil(b"\r\n\r\n")
            length = _LENGTH.search(head)
            body = await reader.readexactly(int(length[1]) if length else 0)
            answers.waits_s.append(time.perf_counter() - started_s)
            if head[9:12] == b"201":
                answers.stored += 1
            elif head[9:12] == b"200" and b'"error"' not in body:
                answers.stored += body.count(b'"status":201')
            else:
                answers.errors.append(f"{head[9:12].decode()} {body[:300]!r}")
        writer.close()
    except (OSError, asyncio.IncompleteReadError) as error:
        answers.errors.append(repr(error))
