"""Clients that sync as docs/developers/api.md says, and a check of what a server told them."""

import http.client
import json
import sqlite3
import threading
import time
from collections import Counter
from contextlib import closing
from dataclasses import dataclass
from io import BytesIO
from random import Random
from uuid import uuid4

import psycopg
from PIL import Image

from tests.support.documents import inspection
from tests.support.photos import is_about, picture
from tests.support.services import wait_for

API = "/api/v1/campaigns/town/"
MILDEST_FIRST = ["green", "yellow", "red"]
# Each tablet visits the same buildings, and they often disagree.
TAG_WEIGHTS = (6, 2, 1)
TABLETS = 3
MOST_ROUNDS = 500
PAUSE_S = 0.2


@dataclass(frozen=True)
class Photo:
    id: str
    inspection: str
    colour: tuple


def query(installation, sql, wait_s=60):
    if url := installation.environment.get("DATABASE_URL"):
        database = psycopg.connect(url, autocommit=True)
    else:
        path = f"{installation.environment['QUAKETAG_DATA_DIR']}/quaketag.sqlite3"
        database = sqlite3.connect(f"file:{path}?mode=ro", uri=True, timeout=wait_s)
    with closing(database):
        return database.execute(sql).fetchall()


class Tablets:
    """What the server has acknowledged is never sent again, so any loss shows."""

    def __init__(self, installation, token):
        self.installation, self.token = installation, token
        self.made, self.photos = {}, {}
        self.acknowledged, self.photos_acknowledged = set(), set()
        # (method, status, code), with no status where there was no answer.
        self.failures = []
        self._buildings = [str(uuid4()) for _ in range(4 * MOST_ROUNDS)]
        self._stop_making, self._abandon = threading.Event(), threading.Event()
        self._threads = [threading.Thread(target=self._work, args=[n]) for n in range(TABLETS)]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self._abandon.set()
        for thread in self._threads:
            thread.join()

    def wait_for_answers(self, count=12):
        wanted = len(self.acknowledged) + count
        wait_for(lambda: len(self.acknowledged) >= wanted, "inspections to be acknowledged")

    def wait_for_progress(self):
        wanted = len(self.photos_acknowledged) + 2
        self.wait_for_answers()
        wait_for(lambda: len(self.photos_acknowledged) >= wanted, "photos to be acknowledged")

    def wait_for_failure(self, *failure):
        seen = len(self.failures)
        wait_for(
            lambda: any(each[: len(failure)] == failure for each in self.failures[seen:]),
            f"a request to fail with {failure}",
        )

    def finish(self):
        """Empty every outbox."""
        self._stop_making.set()
        wait_for(lambda: not any(thread.is_alive() for thread in self._threads), "empty outboxes")
        assert self.acknowledged == set(self.made)
        assert self.photos_acknowledged == set(self.photos)
        assert {each[1:] for each in self.failures} <= {(None, None), (503, "unavailable")}

    def finish_and_check(self):
        self.finish()
        check_server(self.installation, self, self.acknowledged, self.photos_acknowledged)

    def _work(self, number):
        random, buildings = Random(number), iter(self._buildings)
        batches, photos, rounds = [], [], 0
        while not self._abandon.is_set():
            if rounds < MOST_ROUNDS and not self._stop_making.is_set():
                rounds += 1
                batches.append(
                    [self._inspect(random, buildings) for _ in range(1 + 3 * (rounds % 2))]
                )
                colour = tuple(random.randrange(256) for _ in range(3))
                photos.append(Photo(str(uuid4()), batches[-1][0]["id"], colour))
                self.photos[photos[-1].id] = photos[-1]
            elif not (batches or photos):
                return
            while batches and self._send_answers(batches[0]):
                self.acknowledged.update(each["id"] for each in batches.pop(0))
            while photos and photos[0].inspection in self.acknowledged and self._send(photos[0]):
                self.photos_acknowledged.add(photos.pop(0).id)
            time.sleep(PAUSE_S)

    def _inspect(self, random, buildings):
        (tag,) = random.choices(MILDEST_FIRST, TAG_WEIGHTS)
        document = inspection(tag, building=next(buildings))
        self.made[document["id"]] = (document, tag)
        return document

    def _send_answers(self, batch):
        if len(batch) == 1:
            return self._ask("POST", "inspections/", batch[0]).get("id") == batch[0]["id"]
        results = self._ask("POST", "inspections/", batch).get("results", [])
        stored = [each["id"] for each in results if each["status"] in (200, 201)]
        return stored == [each["id"] for each in batch]

    def _send(self, photo):
        notes = {"photos": [{"id": photo.id}]}
        if not self._ask("POST", f"inspections/{photo.inspection}/photos/", notes):
            return False
        content = picture((320, 240), left=photo.colour)
        return self._ask("PUT", f"photos/{photo.id}/", content).get("id") == photo.id

    def _ask(self, method, path, body):
        try:
            status, content = exchange(self.installation, self.token, method, path, body)
        except (OSError, http.client.HTTPException):
            self.failures.append((method, None, None))
            return {}
        if status in (200, 201):
            return json.loads(content)
        code = json.loads(content)["error"]["code"] if content.startswith(b"{") else content
        self.failures.append((method, status, code))
        return {}


def exchange(installation, token, method, path, body=None):
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "image/jpeg"}
    if isinstance(body, dict | list):
        body, headers["Content-Type"] = json.dumps(body).encode(), "application/json"
    with closing(http.client.HTTPConnection("127.0.0.1", installation.port, timeout=90)) as server:
        server.request(method, API + path, body, headers)
        answer = server.getresponse()
        return answer.status, answer.read()


def check_server(installation, tablets, inspections, photos):
    """It has at least these, each once, and every tag follows from what it has.

    Gives the ids of those of the tablets' inspections that it has.
    """

    def get(path):
        status, content = exchange(installation, tablets.token, "GET", path)
        assert status == 200, (path, content)
        return content

    def listed(name):
        page = json.loads(get(f"{name}/?limit=500"))
        yield from page["results"]
        while page["next"]:
            page = json.loads(get(page["next"].partition(API)[2]))
            yield from page["results"]

    # Only the workers run the later queues, so this shows that they too have recovered.
    jobs = "SELECT kind, status, error FROM inspections_job"
    wait_for(lambda: all(job[1] == "failed" for job in query(installation, jobs)), "jobs to end")
    assert query(installation, jobs) == []

    everything, buildings = list(listed("inspections")), list(listed("buildings"))
    stored = [each for each in everything if each["id"] in tablets.made]
    ids = {each["id"] for each in stored}
    assert len(stored) == len(ids)
    assert ids >= inspections
    for table in ("result", "auditentry WHERE action = 'inspection.received'"):
        count = query(installation, f"SELECT COUNT(*) FROM inspections_{table}")
        assert count == [(len(everything),)], table

    visits = {}
    for each in stored:
        document, tag = tablets.made[each["id"]]
        assert (each["survey"], each["result"]["tag"]) == (document["survey"], tag)
        visits.setdefault(document["building"]["id"], []).append(tag)
    assert any(len(set(tags)) > 1 for tags in visits.values())
    assert {
        each["id"]: (each["tag"], each["inspection_count"])
        for each in buildings
        if each["id"] in visits
    } == {id: (max(tags, key=MILDEST_FIRST.index), len(tags)) for id, tags in visits.items()}

    tags = Counter(each["tag"] for each in buildings)
    summary = json.loads(get("summary/"))
    assert summary["tags"] == {"none": 0, **{tag: tags[tag] for tag in MILDEST_FIRST}}
    assert (summary["inspections"], summary["pending"]) == (len(everything), 0)

    received = query(installation, "SELECT uuid FROM inspections_photo WHERE file_name <> ''")
    held = {str(uuid).replace("-", "") for (uuid,) in received}
    whole = {photo for photo in tablets.photos.values() if photo.id.replace("-", "") in held}
    assert {photo.id for photo in whole} >= photos
    for photo in whole:
        for size in ("", "?size=thumbnail"):
            image = Image.open(BytesIO(get(f"photos/{photo.id}/{size}")))
            assert is_about(image.getpixel((10, 239)), photo.colour)
    return ids
