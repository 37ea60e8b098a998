"""The soak's ordinary clients, and their note of all that the server has acknowledged."""

import http.client
import json
import random
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cache
from io import BytesIO
from typing import Any
from uuid import uuid4

from load_clients import inspection
from PIL import Image
from soak_stalls import Server

PATIENCE_S = 300
TAG_POLL_S = 0.2

Json = dict[str, Any]


class Failure(Exception):
    """The server did something that it must not."""


@dataclass
class Ledger:
    inspections: set[str] = field(default_factory=set)
    photos: set[str] = field(default_factory=set)
    resent: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Client:
    """One user of one campaign. Like a tablet, it sends again what got no answer."""

    server: Server
    campaign: str
    ledger: Ledger

    def path(self, route: str) -> str:
        return f"/api/v1/campaigns/{self.campaign}/{route}"

    def ask(self, method: str, route: str, body: object = None) -> bytes:
        content = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        deadline_s = time.monotonic() + PATIENCE_S
        while time.monotonic() < deadline_s:
            link = http.client.HTTPConnection("127.0.0.1", self.server.port, timeout=PATIENCE_S)
            try:
                with closing(link):
                    link.request(method, self.path(route), content, self.server.headers(None))
                    answer = link.getresponse()
                    status, text = answer.status, answer.read()
            except (OSError, http.client.HTTPException) as error:
                self.ledger.resent.append(type(error).__name__)
            else:
                if status < 300:
                    return text
                if status != 503:
                    raise Failure(f"{method} {route} got {status}: {text[:300]!r}")
                self.ledger.resent.append("503")
            time.sleep(0.5)
        raise Failure(f"{method} {route} got no answer in {PATIENCE_S} s.")

    def get(self, route: str) -> Any:
        return json.loads(self.ask("GET", route))

    def send(self, document: Json) -> None:
        self.ask("POST", "inspections/", document)
        self.ledger.inspections.add(document["id"])

    def send_batch(self, documents: Sequence[Json]) -> list[bool]:
        """Whether each was stored."""
        items = json.loads(self.ask("POST", "inspections/", documents))["results"]
        self.ledger.inspections.update(item["id"] for item in items if item["status"] < 300)
        return [item["status"] < 300 for item in items]

    def send_photo(self, document: Json, content: bytes) -> None:
        id = str(uuid4())
        self.ask("POST", f"inspections/{document['id']}/photos/", {"photos": [{"id": id}]})
        self.ask("PUT", f"photos/{id}/", content)
        self.ledger.photos.add(id)


def red(building: str | None = None) -> Json:
    return {
        "id": str(uuid4()),
        "building": {"id": building or str(uuid4())},
        "inspected_at": "2026-02-20T12:00:00+03:00",
        "survey": {"hazards": {"structural": "severe"}},
    }


@cache
def photo(width_px: int, height_px: int) -> bytes:
    content, grain = BytesIO(), Image.effect_noise((width_px // 8, height_px // 8), 40)
    grain.resize((width_px, height_px)).convert("RGB").save(content, "JPEG", quality=85)
    return content.getvalue()


def inspect_a_building(client: Client, chance: random.Random) -> None:
    client.send(document := inspection(chance))
    if chance.random() < 0.1:
        client.send_photo(document, photo(1600, 1200))


def time_a_red_tag(client: Client) -> tuple[float, float]:
    """Seconds until it is stored, and until it stands."""
    document, started_s = red(), time.monotonic()
    client.send(document)
    stored_s = time.monotonic() - started_s
    while client.get(f"buildings/{document['building']['id']}/")["tag"] != "red":
        if time.monotonic() - started_s > PATIENCE_S:
            raise Failure(f"A red tag did not stand after {PATIENCE_S} s.")
        time.sleep(TAG_POLL_S)
    return stored_s, time.monotonic() - started_s


@dataclass
class Mirror:
    """Another system's copy of the tags, kept only from the change feed."""

    client: Client
    cursor: str = "0"
    tags: dict[str, str] = field(default_factory=dict)

    def catch_up(self) -> None:
        more = True
        while more:
            page = self.client.get(f"changes/?cursor={self.cursor}")
            self.tags |= {each["id"]: each["tag"] or "" for each in page["results"]}
            self.cursor, more = page["cursor"], page["more"]
