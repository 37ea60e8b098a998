import json
import zipfile
from io import BytesIO
from pathlib import Path
from random import Random
from uuid import uuid4

import pytest

from inspections.lib.errors import Refusal
from inspections.models.audit import AuditEntry
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.sync import outbox_file
from inspections.sync.services.outbox import import_outbox
from tests.support.documents import inspection
from tests.support.photos import picture
from tests.support.town import run_jobs

RELEASED = Path(__file__).parents[2] / "browser/field/released"


def archive(files, method=zipfile.ZIP_DEFLATED):
    content = BytesIO()
    with zipfile.ZipFile(content, "w", method) as packed:
        for name, data in files.items():
            packed.writestr(name, data)
    return content.getvalue()


def listing(*items, **changes):
    fields = {"format": "quaketag-outbox", "version": 1, "campaign": "town", "items": items}
    return json.dumps(fields | {"user": "town-inspector"} | changes)


def item(document, *photo_ids):
    return {"kind": "inspection", "inspection": document, "photos": [{"id": i} for i in photo_ids]}


@pytest.fixture
def post(town):
    town.user("inspector")
    client, url = town.api("coordinator"), f"{town.api_url}outbox-imports/"
    return lambda content: client.post(url, content, content_type="application/zip")


def test_the_first_releases_file_imports_once_and_credits_its_inspector(town, post):
    """The fixture is never edited: a later format adds its own beside it."""
    content = (RELEASED / "outbox-1.zip").read_bytes()
    first, second = post(content).json(), post(content).json()
    for kind in ("inspections", "photos", "postings"):
        assert first[kind] == {"stored": 1, "already_here": 0, "refused": 0}
        assert second[kind] == {"stored": 0, "already_here": 1, "refused": 0}
    run_jobs()
    stored = Inspection.objects.get()
    assert (stored.inspector.username, stored.photos.get().owed) == ("town-inspector", False)
    assert (stored.building.tag, stored.building.posted_tag) == ("red", "red")
    assert AuditEntry.objects.filter(action="outbox.imported")[0].actor == town.user("coordinator")


def test_each_item_stands_alone(post):
    good, absent, bad, vast = (str(uuid4()) for _ in range(4))
    items = [
        item(inspection(survey={"storey_count": -1})),
        "words",
        {"kind": "posting", "id": good, "building": absent, "tag": "red"},
        item(inspection(), good, absent, bad, vast),
    ]
    files = {
        "outbox.json": listing(*items),
        f"photos/{good}.jpg": picture(),
        f"photos/{bad}.jpg": b"words",
        f"photos/{vast}.jpg": bytes(16 * 2**20),
    }
    report = post(archive(files)).json()
    assert [(r["item"], r["error"]["code"]) for r in report["refusals"]] == [
        *((1, "invalid"), (2, "invalid"), (3, "not_found")),
        *((4, "not_found"), (4, "invalid"), (4, "too_large")),
    ]
    assert report["refusals"][0]["error"]["problems"][0]["path"] == "survey.storey_count"
    assert [photo.owed for photo in Photo.objects.order_by("pk")] == [False, True, True, True]


def test_a_broken_character_refuses_its_item_alone(post):
    items = [item(inspection(notes="\0")), item(inspection(building={"\ud800": None}))]
    report = post(archive({"outbox.json": listing(*items, item(inspection()))})).json()
    paths = [each["error"]["problems"][0]["path"] for each in report["refusals"]]
    assert (paths, Inspection.objects.count()) == (["notes", "building.?"], 1)


def test_a_file_that_was_unpacked_and_packed_again_gives_the_same(post):
    photo = str(uuid4())
    files = {
        "day 1/outbox.json": listing(item(inspection(), photo)).encode("utf-16"),
        "__MACOSX/day 1/._outbox.json": b"\0",
        f"day 1\\photos\\{photo}.jpg": picture(),
    }
    report = post(archive(files)).json()
    assert (report["inspections"]["stored"], report["photos"]["stored"]) == (1, 1)


WHOLE = {"outbox.json": listing(item(inspection()))}
REFUSED = {
    "not an outbox file, or it is cut short": archive(WHOLE)[:-30],
    "not an outbox file from the field app": archive({"book.xml": "<x/>"}),
    "newer version": archive({"outbox.json": listing(version=2, novelty=True)}),
    "belongs to the campaign village": archive({"outbox.json": listing(campaign="village")}),
    "nobody, who is not an inspector": archive({"outbox.json": listing(user="nobody")}),
    "not valid JSON": archive({"outbox.json": "{"}),
    "several outboxes": archive({f"{n}/outbox.json": WHOLE["outbox.json"] for n in "ab"}),
    "over the limit of 16 MiB": archive({"outbox.json": b" " * 17 * 2**20}),
    "damaged or encrypted": archive(WHOLE, zipfile.ZIP_BZIP2),
    "at most 1500 files": archive(WHOLE | dict.fromkeys(map(str, range(1500)), b"")),
    "can hold at most": archive(WHOLE | {f"{n}{'x' * 60_000}": b"" for n in range(20)}),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(post, cause):
    answer = post(REFUSED[cause])
    assert answer.status_code in (400, 413)
    assert cause in answer.json()["error"]["message"]
    assert not Inspection.objects.exists()


def test_a_bomb_is_not_unpacked_past_the_limit(post, monkeypatch):
    monkeypatch.setattr(outbox_file, "MAX_FILE_BYTES", 3 * 2**20)
    ids = [str(uuid4()) for _ in range(5)]
    files = {f"{id}.jpg": picture() + bytes(2**20) for id in ids}
    report = post(archive({"outbox.json": listing(item(inspection(), *ids))} | files)).json()
    assert report["photos"] == {"stored": 2, "already_here": 0, "refused": 3}


def test_no_damaged_byte_gives_a_crash(town):
    town.user("inspector")
    whole, random, refusals = (RELEASED / "outbox-1.zip").read_bytes(), Random(5), 0
    for _ in range(300):
        damaged = bytearray(whole)
        damaged[random.choice([random.randrange(60), -random.randrange(1, 200)])] ^= 0xFF
        try:
            import_outbox(
                campaign=town.campaign, file=BytesIO(damaged), actor=town.user("coordinator")
            )
        except Refusal:
            refusals += 1
    assert refusals > 50
    assert Inspection.objects.count() == 1


def test_the_page_explains_a_refusal_and_is_for_coordinators(town):
    url = f"{town.url}imports/outbox/"
    assert "Choose an outbox file." in town.client().post(url).text
    answer = town.client().post(url, {"file": BytesIO(b"words")})
    assert (answer.status_code, "not an outbox file" in answer.text) == (400, True)
    assert town.client("inspector").post(url).status_code == 403


@pytest.mark.parametrize("other", ["second/outbox.json", "second\\outbox.json"])
def test_one_outbox_never_hides_another_in_the_archive(post, other):
    files = {name: listing(item(inspection("red"))) for name in ("outbox.json", other)}
    assert "several outboxes" in post(archive(files)).json()["error"]["message"]
    assert not Inspection.objects.exists()
