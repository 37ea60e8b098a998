import errno
import struct
import zlib
from io import BytesIO
from uuid import uuid4

import pytest
from django.test import Client
from PIL import Image

from inspections.models.photos import Photo
from inspections.photos import pictures
from inspections.photos.services import store_photo
from tests.support.documents import inspection
from tests.support.photos import BLUE, CAMERA, RED, TURN_RIGHT, is_about, picture
from tests.support.town import Town, stored_files


class Sender:
    def __init__(self, town):
        self.town, self.client, self.id = town, town.api(), str(uuid4())
        self.document = inspection()
        town.send(self.document, scored=False)
        self.list_url = f"{town.api_url}inspections/{self.document['id']}/photos/"
        self.url = f"{town.api_url}photos/{self.id}/"

    def announce(self, *photos):
        return self.client.post(self.list_url, {"photos": photos or [{"id": self.id}]})

    def put(self, content):
        return self.client.put(self.url, content, content_type="image/jpeg")

    def owed(self):
        return [photo["owed"] for photo in self.client.get(self.list_url).json()["photos"]]


@pytest.fixture
def sender(town):
    sender = Sender(town)
    assert sender.announce().json()["id"] == sender.document["id"]
    return sender


def png_claiming(width, height):
    content = bytearray(picture(format="PNG"))
    content[16:24] = struct.pack(">II", width, height)
    content[29:33] = struct.pack(">I", zlib.crc32(content[12:29]))
    return bytes(content)


def test_a_photo_is_owed_until_it_arrives_and_a_resend_changes_nothing(sender):
    assert sender.owed() == [True]
    assert sender.client.get(sender.url).status_code == 404
    answers = [sender.put(picture()), sender.put(picture()), sender.put(picture(left=BLUE))]
    assert [answer.status_code for answer in answers] == [201, 200, 409]
    assert answers[0].json()["id"] == answers[1].json()["id"] == sender.id
    assert sender.announce().status_code == 200
    assert sender.owed() == [False]
    assert len(stored_files()) == 2


@pytest.mark.parametrize("format", pictures.FORMATS)
def test_it_is_kept_upright_as_a_jpeg_with_no_metadata(sender, format):
    sent = picture((900, 600), orientation=TURN_RIGHT, format=format) + b"<script>"
    assert CAMERA.encode() in sent
    sender.put(sent)
    for query, size in {"": (600, 900), "?size=thumbnail": (267, 400)}.items():
        answer = sender.client.get(sender.url + query, HTTP_ACCEPT="image/jpeg")
        content = answer.getvalue()
        image = Image.open(BytesIO(content))
        assert (answer["Content-Type"], image.format, image.size) == ("image/jpeg", "JPEG", size)
        assert is_about(image.getpixel((100, 50)), RED)
        assert not image.getexif()
        assert CAMERA.encode() not in content
        assert b"<script>" not in content


@pytest.mark.parametrize(
    ("content", "status", "code"),
    [
        pytest.param(b"", 400, "malformed", id="empty"),
        pytest.param(b"<svg onload='alert(1)'/>", 400, "invalid", id="svg"),
        pytest.param(picture(format="GIF"), 400, "invalid", id="gif"),
        pytest.param(picture((400, 400))[:-600], 400, "invalid", id="cut short"),
        pytest.param(png_claiming(6000, 5000), 413, "too_large", id="many pixels"),
        pytest.param(png_claiming(100_000, 100_000), 413, "too_large", id="pixel bomb"),
        pytest.param(picture() + bytes(pictures.MAX_BYTES), 413, "too_large", id="many bytes"),
    ],
)
def test_it_is_checked_by_content(sender, content, status, code):
    answer = sender.put(content)
    assert (answer.status_code, answer.json()["error"]["code"]) == (status, code)
    assert (sender.owed(), stored_files()) == ([True], [])


def test_a_body_that_the_link_cut_short_is_not_called_a_bad_picture(sender):
    whole = picture()
    short = {"wsgi.input": BytesIO(whole[:100])}
    answer = sender.client.put(sender.url, whole, content_type="image/jpeg", **short)
    assert answer.json()["error"]["code"] == "malformed"


def test_a_full_disk_gives_503_and_loses_nothing(sender, monkeypatch):
    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr("os.fsync", full)
        assert sender.put(picture()).status_code == 503
    assert (sender.owed(), stored_files()) == ([True], [])
    assert sender.put(picture()).status_code == 201


def test_of_two_copies_that_race_one_is_kept(sender, town):
    copies = [Photo.objects.get(), Photo.objects.get()]
    actor = town.user("inspector")
    assert [store_photo(photo=c, content=picture(), actor=actor) for c in copies] == [True, False]
    assert len(stored_files()) == 2


def test_only_members_see_it_and_only_its_inspector_adds_to_it(sender, town):
    reviewer = town.api("reviewer")
    assert reviewer.put(sender.url, picture(), content_type="image/jpeg").status_code == 403
    assert reviewer.post(sender.list_url, {"photos": []}).status_code == 403
    sender.put(picture())
    page_url, village = Photo.objects.get().thumbnail_url, Town("village")
    seen = town.client("viewer").get(page_url)
    assert Image.open(BytesIO(seen.getvalue())).format == "JPEG"
    assert "private" in seen["Cache-Control"]
    assert Client().get(page_url).status_code == 302
    assert village.client().get(page_url).status_code == 404
    assert village.api().get(sender.url).status_code == 404
    assert village.api().get(f"{village.api_url}photos/{sender.id}/").status_code == 404


def test_a_bad_announcement_stores_none_of_it(sender, town):
    other = Sender(town)
    assert other.announce({"id": other.id}, {"id": sender.id}).status_code == 409
    refused = other.announce({"id": other.id, "member": 5}).json()["error"]
    assert refused["problems"][0]["path"] == "photos[0].member"
    assert other.put(picture()).status_code == 404
    assert sender.announce(*({"id": str(uuid4())} for _ in range(100))).status_code == 400
    assert Photo.objects.count() == 1
