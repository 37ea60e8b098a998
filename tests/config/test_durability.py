"""macOS is imitated: it alone has F_FULLFSYNC."""

import errno
import fcntl
import sqlite3
from contextlib import closing

import pytest

from config import environment
from inspections.lib import disk

FULL = 51


@pytest.fixture
def macos(monkeypatch):
    calls = []
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", FULL, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", lambda handle, request: calls.append(request))
    monkeypatch.setattr("os.fsync", lambda handle: calls.append("fsync"))
    return calls


def failing_with(number):
    def fail(*_):
        raise OSError(number, "")

    return fail


def test_files_and_folders_are_flushed_through_the_drive(macos, tmp_path):
    disk.write_new(tmp_path / "photo", [b"x"])
    disk.sync_folder(tmp_path)
    assert macos == [FULL, FULL]


def test_only_a_disk_that_lacks_it_falls_back(macos, tmp_path, monkeypatch):
    monkeypatch.setattr(fcntl, "fcntl", failing_with(errno.ENOTSUP))
    disk.write_new(tmp_path / "on-a-share", [b"x"])
    monkeypatch.setattr(fcntl, "fcntl", failing_with(errno.EIO))
    with pytest.raises(OSError):
        disk.write_new(tmp_path / "on-a-bad-disk", [b"x"])
    assert macos == ["fsync"]


def test_sqlite_is_asked_for_the_same(tmp_path):
    database = environment.database(tmp_path)
    with closing(sqlite3.connect(database["NAME"])) as connection:
        connection.executescript(database["OPTIONS"]["init_command"])
        assert connection.execute("PRAGMA fullfsync").fetchone() == (1,)
