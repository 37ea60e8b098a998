"""What goes wrong on the soak's bad day. A trouble that is mishandled raises Failure."""

import json
import random
import struct
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psutil
from frame import column
from load_clients import inspection
from load_site import wait_until
from soak_stalls import stalled_downloads, stalled_streams, stalled_uploads
from soak_traffic import Client, Failure, Json, photo, red

from inspections.web.api.paging import MAX_PAGE_BYTES
from scoring.survey.limits import MAX_MEMBER_ROWS

STALL_S = 10
BYTES_PER_S_ON_2G = 2000
HISTORY_A_ROUND = 500
CLOCK_STEP_S = 3 * 3600


@dataclass
class Troubles:
    """They come from one campaign, while another's tags are timed."""

    client: Client
    serve: psutil.Process
    clock_file: Path
    clock_offset_s: int = 0
    busy_building: str = field(default_factory=lambda: str(uuid4()))

    def each_round(self) -> list[Callable[[], None]]:
        return [
            *(self.stalled_uploads, self.broken_text, self.largest_surveys, self.aftershock_check),
            *(self.clock_set_back, self.long_history, self.large_photos, self.large_pages),
            *(self.stalled_downloads, self.clock_set_forward),
        ]

    def dead_and_hung_processes(self) -> None:
        """Only before the first round, since a restart would hide a leak."""
        children = {" ".join(each.cmdline()): each for each in self.serve.children()}
        next(each for line, each in children.items() if "config web" in line).kill()
        next(each for line, each in children.items() if "worker aftershock" in line).suspend()

        def is_mended() -> bool:
            time.sleep(1)
            status = self.client.get("status/")
            found = {(each["process"], each["cause"]) for each in status["restarts"]}
            return found >= {("web", "died"), ("worker aftershock", "hung")}

        wait_until(is_mended, "the restarts")

    def stalled_uploads(self) -> None:
        """And among them, one that is slow but alive."""
        server, path = self.client.server, self.client.path("inspections/")
        document = inspection(random.Random()) | {"notes": "n" * 14_000}
        body = json.dumps(document).encode()
        with (
            stalled_uploads(server, path, 500),
            stalled_streams(server, path, 500),
            server.begin("POST", path, len(body)) as slow,
        ):
            for start in range(0, len(body), BYTES_PER_S_ON_2G):
                time.sleep(1)
                slow.sendall(body[start : start + BYTES_PER_S_ON_2G])
            if (status := slow.recv(12)) != b"HTTP/1.1 201":
                raise Failure(f"A slow upload got {status!r}.")
            self.client.ledger.inspections.add(document["id"])

    def stalled_downloads(self) -> None:
        with stalled_downloads(self.client.server, self.client.path("export/csv/"), 20):
            time.sleep(STALL_S)

    def broken_text(self) -> None:
        broken = [red() | {"inspected_at": f"2026-02-20T12:00:00Z{bad}"} for bad in "\0\ud800"]
        broken += [red() | {"building": {"id": str(uuid4()), f"a{bad}": 1}} for bad in "\0\ud800"]
        if (stored := self.client.send_batch([*broken, red()])) != [False] * 4 + [True]:
            raise Failure(f"Of four broken items and a sound one, these were stored: {stored}.")

    def largest_surveys(self) -> None:
        for _ in range(9):
            self.client.send(red() | {"survey": _largest_survey()})

    def aftershock_check(self) -> None:
        document = red() | {"survey": _largest_survey()}
        self.client.send(document)
        check = {"record": "wave_l", "pga_g": 0.3}
        self.client.ask("POST", f"inspections/{document['id']}/aftershock-checks/", check)

    def clock_set_back(self) -> None:
        self._move_clock(-CLOCK_STEP_S)

    def clock_set_forward(self) -> None:
        self._move_clock(CLOCK_STEP_S)

    def long_history(self) -> None:
        for _ in range(HISTORY_A_ROUND // 100):
            if not all(self.client.send_batch([red(self.busy_building) for _ in range(100)])):
                raise Failure("An inspection of the busy building was refused.")

    def large_photos(self) -> None:
        self.client.send(document := red())
        with ThreadPoolExecutor(8) as tablets:
            list(tablets.map(self.client.send_photo, [document] * 8, [photo(6000, 4000)] * 8))

    def large_pages(self) -> None:
        """The first three pages, which hold the first round's largest surveys."""
        query = "limit=500"
        for _ in range(3):
            content = self.client.ask("GET", f"inspections/?{query}")
            page = json.loads(content)
            if len(content) > 1.01 * MAX_PAGE_BYTES and len(page["results"]) > 1:
                raise Failure(f"A page had {len(content):,} bytes.")
            if not (query := urlsplit(page["next"] or "").query):
                break

    def _move_clock(self, step_s: int) -> None:
        self.clock_offset_s += step_s
        with self.clock_file.open("r+b") as file:
            file.write(struct.pack("q", self.clock_offset_s))


def _largest_survey() -> Json:
    """Every row that a survey may hold, each with a section of its own."""
    storeys, rows = 5, MAX_MEMBER_ROWS // 5
    return {
        "storey_count": storeys,
        "plan_x_m": 32,
        "plan_y_m": 9,
        "site": {"sds_g": 0.7, "sd1_g": 0.5},
        "storeys": [
            {
                "level": level + 1,
                "height_m": 3.5,
                "members": [column(1, "II", 400 + (level * rows + n) / 50) for n in range(rows)],
            }
            for level in range(storeys)
        ],
    }
