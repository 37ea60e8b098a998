"""Backups that an earlier release, or a wrong clock, has left its mark on."""

from django.db import connection

from inspections.core.services.withdrawal import withdraw
from inspections.models.inspections import Inspection
from inspections.operations.backup import rows
from inspections.sync.services import feed
from tests.support.documents import inspection

SEEN_AT = "2026-03-01T09:00:00+03:00"


def test_characters_that_only_sqlite_could_store(
    town, quaketag, start_afresh, tmp_path, monkeypatch
):
    town.send(sent := inspection("red", building={"KEY": None}, notes="\\u0000 \N{HOUSE BUILDING}"))
    other = town.inspect(building={"name": "a NAME"})
    parts_of = rows.parts_of

    def as_sqlite_had_them(model):
        for part in parts_of(model):
            marked = part.replace(SEEN_AT.encode(), SEEN_AT.encode() + rb"\\u0000")
            yield marked.replace(b"KEY", rb"\\ud800").replace(b'"a NAME"', rb'"a \u0000"')

    monkeypatch.setattr(rows, "parts_of", as_sqlite_had_them)
    quaketag("backup", tmp_path / "old.tar")
    start_afresh()
    quaketag("restore", tmp_path / "old.tar")

    nul, half = "\ufffd\ufffd" if connection.vendor == "postgresql" else "\0\ud800"
    stored = Inspection.objects.get(uuid=sent["id"])
    building = {"id": sent["building"]["id"], half: None}
    assert stored.document == sent | {"inspected_at": SEEN_AT + nul, "building": building}
    other.refresh_from_db()
    assert other.name == f"a {nul}"
    # Python reads a time that ends in NUL, so on SQLite this is still the same inspection.
    resent = town.api().post(f"{town.api_url}inspections/", sent)
    assert resent.status_code == (200 if nul == "\0" else 409)
    withdraw(inspection=stored, actor=town.user("reviewer"), reason="Next door.", move_to=other)
    assert stored.copies.get().inspected_at == stored.inspected_at


def test_the_feed_goes_on_though_the_clock_is_behind_its_cursors(
    town, quaketag, start_afresh, tmp_path, monkeypatch
):
    def changes(cursor):
        return town.api().get(f"{town.api_url}changes/?cursor={cursor}").json()

    monkeypatch.setattr(feed.time, "time_ns", lambda: 0)
    town.send(inspection(), inspection())
    cursor = changes(0)["cursor"]
    quaketag("backup", tmp_path / "early.tar")
    town.inspect()
    cursor = changes(cursor)["cursor"]
    start_afresh()
    quaketag("restore", tmp_path / "early.tar")
    assert len(changes(cursor)["results"]) == 2
