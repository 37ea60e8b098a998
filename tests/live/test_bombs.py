"""Every kind of upload is sent bombs, on a server whose memory and processor time are capped.

A process that passes a cap fails to allocate or is killed, so the expected refusal never comes.
"""

import json
import sys
import urllib.error
import urllib.request
import zipfile
from uuid import uuid4

import pytest
from django.core.files.base import ContentFile
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart

from tests.response_sim.readers.layouts import grid
from tests.support import bombs
from tests.support.bombs import LAUGHS, MIB, SHEET, STYLES, sheet, strings, workbook
from tests.support.documents import inspection
from tests.support.photos import picture
from tests.support.services import wait_for

MEMORY_MIB = 1536
PROCESSOR_S = 240
API = "/api/v1/campaigns/town/"
UNPACKS, DAMAGED = "unpacks to more", "damaged, or holds XML entities"
NOT_A_PICTURE = "not a whole JPEG"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")


class Capped:
    def __init__(self, installation):
        self.installation = installation
        installation.run("add_campaign", "town")
        self.token = installation.token("ana", role="coordinator")
        # These reserve memory for each of the machine's cores.
        installation.environment |= {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "1"}
        caps = (
            f'ulimit -c 0 && ulimit -d {MEMORY_MIB * 1024} && ulimit -t {PROCESSOR_S} && exec "$@"'
        )
        installation.command = ["sh", "-c", caps, "sh", *installation.command]
        installation.serve("web")

    def send(self, path, body, kind="application/json", method="POST"):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": kind}
        url = self.installation.url + (path if path.startswith("/") else API + path)
        try:
            answer = urllib.request.urlopen(
                urllib.request.Request(url, body, headers, method=method), timeout=600
            )
        except urllib.error.HTTPError as refusal:
            answer = refusal
        with answer:
            text = answer.read().decode()
        assert answer.status < 500, self.installation.log
        return text

    def upload(self, path, content, field="file", **fields):
        body = encode_multipart(BOUNDARY, fields | {field: ContentFile(content, "bomb")})
        return self.send(path, body, MULTIPART_CONTENT)

    def imported(self, kind, content):
        """What is said of the file: at once, or by the worker."""
        answer = json.loads(self.upload("imports/", content, kind=kind, start="true"))
        if "id" not in answer:
            return json.dumps(answer)
        url = f"imports/{answer['id']}/"
        wait_for(
            lambda: json.loads(self.send(url, None, method="GET"))["status"] != "running",
            "the import",
            timeout_s=600,
        )
        return self.send(url, None, method="GET") + self.send(f"{url}rows/", None, method="GET")


@pytest.fixture
def server(embedded):
    yield Capped(embedded)
    assert embedded.is_up()
    assert all(process.poll() is None for process in embedded.processes)
    assert "ERROR" not in embedded.log


def cheap_tables(secret_file):
    parts = bombs.workbook_parts()
    cell = b'<row><c t="inlineStr"><is><t>&e9;</t></is></c></row>'
    outside = b'<!DOCTYPE a [<!ENTITY e9 SYSTEM "%s">]>' % secret_file.as_uri().encode()
    yield UNPACKS, bombs.with_spaces(parts, SHEET, honest=True)
    yield DAMAGED, bombs.archive(parts, zipfile.ZIP_BZIP2)
    yield DAMAGED, workbook({SHEET: sheet(cell, LAUGHS)})
    yield DAMAGED, workbook({SHEET: sheet(cell, outside)})
    yield DAMAGED, workbook({STYLES: LAUGHS + b"<styleSheet>&e9;</styleSheet>"})
    yield "32 levels", bombs.features(b"[" * MIB)
    yield "over the limit of 16 MiB", bombs.features(b"[%s]" % (b"1," * 9 * MIB))
    yield "131072 characters", b"address\n" + b"x" * 20 * MIB


def costly_tables():
    yield UNPACKS, bombs.endless_directory()
    styles = b"<styleSheet %s><cellXfs>%s</cellXfs></styleSheet>"
    yield UNPACKS, workbook({STYLES: styles % (bombs.NAMESPACE, b"<xf/>" * 3_000_000)})
    yield UNPACKS, workbook(strings(b"<si/>" * 25_000_000))
    yield UNPACKS, workbook({SHEET: sheet((b'<row r="1"/>' + b"<a/>" * 500_000) * 60)})
    long_text = strings(b"<si><t> %s</t></si>" % (b"x" * 130_000))
    rows = (b"<row>%s</row>" % (b'<c t="s"><v>0</v></c>' * 250)) * 1000
    yield UNPACKS, workbook(long_text | {SHEET: sheet(rows)})


def test_registers_districts_and_paper_forms(server, tmp_path):
    server.installation.start("worker", "bulk")
    (secret_file := tmp_path / "secret").write_text("address")
    for cause, content in cheap_tables(secret_file):
        for kind in ("buildings", "districts", "forms"):
            assert cause in server.imported(kind, content)
    for cause, content in costly_tables():
        assert cause in server.imported("buildings", content)

    # These are harmless if no more is held than is needed.
    understated = bombs.with_spaces(bombs.workbook_parts(), STYLES, honest=False)
    assert '"done"' in server.imported("buildings", understated)
    hollow = bombs.features(*[b"[%s[]]" % (b"[]," * 1_000_000)] * 25)
    assert '"draft"' in server.upload("imports/", hollow)

    assert "sides cross" in server.imported("districts", bombs.features(bombs.scribble(20_000)))
    combs = bombs.features(bombs.comb(5000, turned=False), bombs.comb(5000, turned=True))
    assert "sides cross" in server.imported("districts", combs)


def pictures():
    yield "million pixels", bombs.png(40_000, 40_000)
    yield NOT_A_PICTURE, bombs.png(1, 4_000_000)
    yield NOT_A_PICTURE, bombs.png_of_endless_text()
    yield NOT_A_PICTURE, bombs.jpeg_of_endless_scans()
    yield NOT_A_PICTURE, LAUGHS + b'<svg xmlns="http://www.w3.org/2000/svg">&e9;</svg>'


def documents():
    yield "nests more than 32", b"[" * 15 * MIB
    yield "too many digits", b"9" * 15 * MIB
    yield "more than 1000000 values", b'{"storeys":[%s{}]}' % (b"{}," * 4_000_000)
    member = dict.fromkeys(map(str, range(198)), 0)
    storeys = [{"level": 1, "members": [member] * 1000}] * 5
    yield "fields are wrong", json.dumps({"storeys": storeys}).encode()
    yield "characters", json.dumps({"judgement": {"tag": "red", "reason": '",' * MIB}}).encode()


def test_photos_outboxes_and_json(server):
    document, photo_id = inspection(), str(uuid4())
    server.send("inspections/", json.dumps(document).encode())
    announced = {"photos": [{"id": photo_id}]}
    server.send(f"inspections/{document['id']}/photos/", json.dumps(announced).encode())
    item = {"kind": "inspection", "inspection": document, **announced}
    listing = {"format": "quaketag-outbox", "version": 1, "campaign": "town", "user": "ana"}
    parts = {"outbox.json": json.dumps(listing | {"items": [item]}).encode()}
    photo = f"photos/{photo_id}.jpg"

    def put(content):
        return server.send(f"photos/{photo_id}/", content, "application/octet-stream", "PUT")

    def outbox(content):
        return server.send("outbox-imports/", content, "application/zip")

    for cause, content in pictures():
        assert cause in put(content)
        in_outbox = outbox(bombs.archive(parts | {photo: content}))
        assert cause in in_outbox or "at most 5 million pixels" in in_outbox
    for name in ("outbox.json", photo):
        whole = parts | {photo: picture()}
        assert "over the limit" in outbox(bombs.with_spaces(whole, name, honest=True))
    assert '"already_here":1' in outbox(bombs.with_spaces(parts, "outbox.json", honest=False))
    assert "damaged or encrypted" in outbox(bombs.archive(parts, zipfile.ZIP_BZIP2))
    assert "at most 1500 files" in outbox(bombs.endless_directory())
    assert "nests more" in outbox(bombs.archive({"outbox.json": b"[" * 15 * MIB}))
    assert '"width_px":2560' in put(bombs.png(5000, 5000))

    for cause, content in documents():
        assert cause in server.send("/api/v1/assess/", content)
        inside = json.dumps(inspection() | {"survey": "?"}).encode().replace(b'"?"', content)
        assert cause in server.send("inspections/", inside)


def test_records_and_grids(server):
    packed = bombs.with_spaces({"a": b"1"}, "a", honest=True)
    for cause, content in (
        ("archive", packed),
        ("600000", b"0\n" * 15_000_000),
        ("2000", b"0 " * 15_000_000),
        ("500000", b"0.12345678901234567890123456789\n" * 590_000),
    ):
        assert cause in server.upload("records/", content, units="g", dt_s=0.01)

    start, root, rest = grid().encode().partition(b"<shakemap_grid")

    def holding(text):
        return start + root + rest.replace(b"<grid_data>", b"<grid_data>" + text)

    for cause, content in (
        ("archive", packed),
        ("entities", holding(b"&e9;").replace(root, LAUGHS + root)),
        ("not a ShakeMap", holding(b"<a>" * 10_000_000)),
        ("2000000", holding(b"0 0 0 0\n" * 12_000_000)),
        ("2000000", holding(b"").replace(b'nlon="3"', b'nlon="900000000"')),
        ("Node 1 ", holding(b"0 " * 49_000_000)),
    ):
        assert cause in server.upload("scenarios/", content, "grid")
