"""A refused restore says why, exits with 2, and leaves the installation as it was."""

import errno
import gzip
import hashlib
import json
import tarfile
from random import Random

import pytest
from django.core.management import CommandError

from inspections.models.rollups import BuildingDelta
from inspections.operations.backup import archive, manifest, schema
from inspections.people.services.members import create_user
from tests.support import whole_campaign as whole

GOOD = whole.ROOT / "tests" / "fixtures" / "backup-0.1.0.tar"
BUILDINGS = "tables/inspections.building/000001.jsonl.gz"
TOKENS = "tables/inspections.token/000001.jsonl.gz"


@pytest.fixture
def refused(empty, quaketag, tmp_path):
    def check(content, why):
        def state():
            around = whole.every_file(tmp_path)
            return (
                around,
                whole.every_row(),
                schema.applied_migrations(),
                BuildingDelta.objects.count(),
            )

        (tmp_path / "backup.tar").write_bytes(content)
        before = state()
        with pytest.raises(CommandError, match=why) as refusal:
            quaketag("restore", tmp_path / "backup.tar")
        assert refusal.value.returncode == 2
        assert state() == before

    return check


def members():
    with tarfile.open(GOOD) as good:
        return {each.name: good.extractfile(each).read() for each in good if each.name != "SHA256"}


def framed(name, content, **header):
    info = tarfile.TarInfo(name)
    info.size, info.mode = len(content), 0o600
    for key, value in header.items():
        setattr(info, key, value)
    return info.tobuf(tarfile.USTAR_FORMAT) + content + bytes(-len(content) % 512)


def sealed(contents, extra=b""):
    """With a right checksum, as docs/administrators/backup.md describes it."""
    body = b"".join(framed(name, content) for name, content in contents.items()) + extra
    return body + framed("SHA256", f"{hashlib.sha256(body).hexdigest()}\n".encode()) + bytes(1024)


def listed():
    return json.loads(gzip.decompress(members()[manifest.NAME]))


def with_manifest(**changes):
    content = gzip.compress(json.dumps(listed() | changes).encode())
    return sealed(members() | {manifest.NAME: content})


def with_token(**changes):
    rows = [json.loads(line) for line in gzip.decompress(members()[TOKENS]).splitlines()]
    for name, value in changes.items():
        rows[-1][listed()["tables"]["inspections.token"]["fields"].index(name)] = value
    return sealed(members() | {TOKENS: gzip.compress("\n".join(map(json.dumps, rows)).encode())})


def test_these_tests_frame_an_archive_as_the_product_does():
    assert sealed(members()) == GOOD.read_bytes()


def test_cut_short_or_lengthened(refused):
    good = GOOD.read_bytes()
    for size in (0, 100, 512, 4096, len(good) // 2, len(good) - 2048, len(good) - 1):
        refused(good[:size], "damaged")
    refused(good + b"\0", "damaged")


def test_one_bit_flipped_anywhere(refused):
    good, random = GOOD.read_bytes(), Random(8)
    for place in (0, 600, len(good) - 1500, len(good) - 1, *random.sample(range(len(good)), 12)):
        flipped = bytearray(good)
        flipped[place] ^= 1 << random.randrange(8)
        refused(flipped, "damaged")


def test_a_member_taken_out(refused):
    photo = next(name for name in members() if name.startswith("files/photos/"))
    refused(GOOD.read_bytes().replace(framed(photo, members()[photo]), b""), "checksum")
    for gone, why in ((TOKENS, "number of rows"), (BUILDINGS, "do not fit together")):
        refused(sealed({name: each for name, each in members().items() if name != gone}), why)


def test_names_and_links_that_lead_out_of_the_folder(refused, tmp_path):
    for name in (
        *("files/../escaped", "files/photos/../../../escaped", "../escaped", "files//escaped"),
        *("escaped", "files/..\\escaped", "files/C:escaped", "files/.restoring/escaped"),
        *("files/./escaped", "tables/inspections.device/000001.jsonl.gz"),
    ):
        refused(sealed(members(), framed(name, b"content")), "not a name that a backup may hold")
    for kind in (tarfile.SYMTYPE, tarfile.LNKTYPE, tarfile.FIFOTYPE, tarfile.XHDTYPE):
        link = framed("files/link", b"", type=kind, linkname="..")
        refused(sealed(members(), link), "not a plain file")
    refused(sealed(members(), framed("files/twice", b"") * 2), "twice")


def test_bombs(refused):
    bomb = gzip.compress(b"\n" * 2**24)
    assert len(bomb) * archive.MAX_EXPANSION < 2**24
    for name in (manifest.NAME, TOKENS):
        refused(sealed(members() | {name: bomb}), "unpacks to more")
    refused(sealed(members(), framed("files/vast", b"", size=2**32)), "cut short")
    deep = gzip.compress(b"[" * 100_000, 0)
    refused(sealed(members() | {TOKENS: deep}), "cannot be stored")
    refused(sealed(members() | {manifest.NAME: deep}), "cannot be read")


def test_rows_that_the_tables_cannot_hold(refused):
    for change in ({"id": 1}, {"id": 2**70}, {"user": "1"}, {"uuid": "x"}, {"name": None}):
        refused(with_token(**change), "inspections.token.* cannot be stored")
    refused(with_token(user=999), "do not fit together")
    refused(sealed(members() | {TOKENS: b"not gzip"}), "cannot be unpacked")
    refused(sealed(members() | {TOKENS: gzip.compress(b"[1]\n")}), "one value a column")
    refused(with_manifest(tables={}), "not those of its release")
    refused(with_manifest(migrations=[]), "not those of its release")


def test_a_newer_version(refused):
    later = [*listed()["migrations"], ["inspections", "9999_later"]]
    for change in ({"format_version": 999}, {"release": "999.0.0"}, {"migrations": later}):
        refused(with_manifest(**change), "newer quaketag.*Upgrade")


def test_another_kind_of_file(refused, quaketag, tmp_path):
    refused(b"id,address\n" * 1000, "not a quaketag backup")
    for source, why in ((tmp_path, "is not a file"), (tmp_path / "absent", "No such file")):
        with pytest.raises(CommandError, match=why) as refusal:
            quaketag("restore", source)
        assert refusal.value.returncode == 2


def test_an_installation_with_so_much_as_a_user(refused):
    create_user(username="admin", password=None)
    refused(GOOD.read_bytes(), "not empty")


def test_a_different_file_in_the_way(refused, settings):
    photo = [name for name in members() if name.startswith("files/photos/")][-1]
    path = settings.MEDIA_ROOT / photo.removeprefix("files/")
    path.parent.mkdir(parents=True)
    path.write_bytes(b"another picture")
    refused(GOOD.read_bytes(), "not empty")


def test_a_disk_that_fills_meanwhile(refused, monkeypatch):
    room = iter(range(3))

    def fsync(handle):
        if next(room, None) is None:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("os.fsync", fsync)
    refused(GOOD.read_bytes(), "No space left")
