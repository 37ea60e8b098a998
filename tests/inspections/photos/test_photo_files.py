import os
import shutil
from types import SimpleNamespace
from uuid import uuid4

import pytest
from django.db import OperationalError

from inspections.core.documents import PhotoNote
from inspections.jobs.kinds import periodic_tasks
from inspections.lib.errors import Unavailable
from inspections.photos import files as photo_files
from inspections.photos.services import announce_photos, store_photo
from tests.support.photos import picture
from tests.support.town import stored_files

MIB = 2**20


@pytest.fixture
def store(town):
    sent = town.inspect().inspections.get()
    announce_photos(inspection=sent, photos=[PhotoNote(id=str(uuid4()), member="")])
    return lambda: store_photo(photo=sent.photos.get(), content=picture(), actor=sent.inspector)


@pytest.mark.parametrize(
    ("total_mib", "reserved_mib"), [(500_000, 200), (100, 25)], ids=["large", "small"]
)
def test_the_last_of_the_disk_is_kept_for_answers(store, monkeypatch, total_mib, reserved_mib):
    usage = SimpleNamespace(total=total_mib * MIB, free=reserved_mib * MIB - 1)
    monkeypatch.setattr(shutil, "disk_usage", lambda path: usage)
    with pytest.raises(Unavailable, match="disk may be full"):
        store()
    usage.free += 1
    assert store() is True
    usage.free = 0
    assert store() is False


def test_a_photo_whose_row_cannot_be_written_leaves_no_file(store, monkeypatch):
    def away(*arguments, **details):
        raise OperationalError

    monkeypatch.setattr("inspections.photos.services.record_event", away)
    with pytest.raises(OperationalError):
        store()
    assert stored_files() == []


def test_what_a_killed_server_was_writing_is_cleared_later(store, settings):
    photo_files.discard_abandoned()
    store()
    kept, incoming = stored_files(), settings.MEDIA_ROOT / "photos" / photo_files.INCOMING
    for name in ("old.jpg", "new.jpg"):
        (incoming / name).write_bytes(b"half")
    for path in (incoming / "old.jpg", *kept):
        os.utime(path, (0, 0))
    assert photo_files.discard_abandoned in periodic_tasks()
    photo_files.discard_abandoned()
    assert set(stored_files()) == {*kept, incoming / "new.jpg"}
