import re
import stat
import tarfile
from uuid import uuid4

import pytest
from django.apps import apps
from django.core.management import CommandError
from django.db.models import CharField, FileField, FilePathField, TextField

from inspections.aftershocks.services import waiting_uploads
from inspections.core.documents import PhotoNote
from inspections.core.services.decisions import decide
from inspections.lib.errors import Stale
from inspections.models.buildings import Building
from inspections.models.jobs import Job
from inspections.models.photos import Photo
from inspections.operations.backup import files, rows
from inspections.people.services.tokens import issue_token
from inspections.photos import files as photo_files
from inspections.photos.services import announce_photos, store_photo
from tests.support import whole_campaign as whole
from tests.support.documents import inspection
from tests.support.photos import picture

LEFT_OUT = {
    "answers to sent forms, which only a live session can ask for again": {
        "inspections.submission"
    },
    "made again by migrating": {
        *("auth.permission", "auth.group_permissions", "auth.user_user_permissions"),
        "contenttypes.contenttype",
    },
    "counted again from the buildings": {
        *("inspections.buildingdelta", "inspections.cellcount", "inspections.groupcount"),
        *("inspections.inspectioncount", "inspections.searchentry"),
    },
    "made again by the next forecast": {"inspections.buildingforecast", "inspections.chances"},
    "true only of the running server": {
        *("inspections.device", "inspections.heartbeat", "axes.accessattempt"),
        *("axes.accessattemptexpiration", "axes.accessfailurelog", "axes.accesslog"),
    },
}


@pytest.fixture
def backup(tmp_path):
    return tmp_path / "backup.tar"


def add_photo(town):
    sent = town.inspect().inspections.get()
    announce_photos(inspection=sent, photos=[PhotoNote(id=str(uuid4()), member="")])
    store_photo(photo=sent.photos.get(), content=picture(), actor=sent.inspector)
    return sent.photos.get()


def test_every_row_file_and_answer_comes_back(town, quaketag, backup, start_afresh, monkeypatch):
    monkeypatch.setattr(rows, "PART_BYTES", 1000)
    token = whole.build(town)["token"]
    questions = (*whole.QUESTIONS, "statistics/", "map/bounds/")
    answers = whole.answers(token, questions)
    before, stored = whole.every_row(), whole.every_file()
    unfilled = [label for label, table in before.items() if not table]
    assert not unfilled, "give each a row in whole_campaign.build"

    made = quaketag("backup", backup)
    start_afresh()
    restored = quaketag("restore", backup)

    assert made == restored
    assert (made["files"], made["missing_files"], made["warning"]) == (len(stored), 0, "")
    assert whole.as_restored(whole.every_row()) == whole.as_restored(before)
    assert whole.every_file() == stored
    assert whole.as_restored(whole.answers(token, questions)) == whole.as_restored(answers)
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600
    with tarfile.open(backup) as archive:
        assert "tables/inspections.result/000002.jsonl.gz" in archive.getnames()


def test_every_model_is_backed_up_or_left_out_on_purpose(db):
    models = {model._meta.label_lower for model in apps.get_models(include_auto_created=True)}
    assert models - set(whole.kept_models()) == set().union(*LEFT_OUT.values())


def test_every_column_that_names_a_stored_file_is_checked():
    as_uploaded = {("inspections.import", "file_name"), ("inspections.motionrecord", "file_name")}
    naming = {
        (model._meta.label_lower, field.name)
        for model in apps.get_app_config("inspections").get_models()
        for field in model._meta.concrete_fields
        if isinstance(field, FileField | FilePathField)
        or (isinstance(field, CharField | TextField) and re.search("path|file|thumb", field.name))
    }
    assert naming - as_uploaded == set(files.NAMED_BY)


def test_nothing_else_is_kept_beside_the_folder_that_is_backed_up():
    """A new kind of file belongs under MEDIA_ROOT. These keep keys, the database and restarts."""
    sources = [*(whole.ROOT / "inspections").rglob("*.py"), *(whole.ROOT / "config").rglob("*.py")]
    reaching_out = {
        path.relative_to(whole.ROOT).as_posix()
        for path in sources
        for line in path.read_text().splitlines()
        if re.search(r"\bDATA_DIR\b|data_dir\(\)|Storage\(|STORAGES", line)
        and "Authority(settings.DATA_DIR)" not in line
    }
    assert reaching_out == {"config/settings.py", "config/environment.py", "config/restarts.py"}


def test_a_new_kind_of_file_is_taken_but_a_photo_in_the_writing_is_not(
    town, quaketag, backup, start_afresh, settings
):
    for name in ("plans/ground floor ş.pdf", f"photos/{photo_files.INCOMING}/half.jpg"):
        (settings.MEDIA_ROOT / name).parent.mkdir(parents=True)
        (settings.MEDIA_ROOT / name).write_bytes(b"content")
    quaketag("backup", backup)
    start_afresh()
    quaketag("restore", backup)
    assert list(whole.every_file()) == ["plans/ground floor ş.pdf"]


def test_the_id_of_a_deleted_row_is_not_given_out_again(town, quaketag, backup, start_afresh):
    done = Job.objects.create(campaign=town.campaign, kind="done")
    last_id = done.pk
    done.delete()
    quaketag("backup", backup)
    Job.objects.create(campaign=town.campaign, kind="later").delete()
    start_afresh()
    quaketag("restore", backup)
    assert Job.objects.create(campaign=town.campaign, kind="next").pk == last_id + 1


def test_clients_that_saw_a_later_state_notice_the_restore(town, quaketag, backup, start_afresh):
    building, untouched = town.inspect("green"), town.inspect("green")
    reviewer, token = town.user("reviewer"), issue_token(user=town.user("inspector"))[1]

    def ask(question):
        return whole.answers(token, [question])[question]

    ask("changes/")
    quaketag("backup", backup)
    seen = town.inspect("yellow", building=building.uuid)
    stamp, cursor = ask("field/worklist/")["stamps"][str(seen.uuid)], ask("changes/")["cursor"]

    start_afresh()
    quaketag("restore", backup)
    changes = ask(f"changes/?cursor={cursor}")["results"]
    assert {each["id"]: each["tag"] for each in changes} == {
        str(building.uuid): "green",
        str(untouched.uuid): "green",
    }
    # As many changes as were rolled back, which would make the same revision again.
    town.send(inspection("red", building=building.uuid))
    assert ask("field/worklist/")["stamps"][str(seen.uuid)] != stamp
    with pytest.raises(Stale):
        ruling = {"kind": "override", "tag": "green", "reason": "Saw no red"}
        decide(building=seen, reviewer=reviewer, revision=seen.revision, **ruling)
    assert Building.objects.get(pk=building.pk).tag == "red"


def test_files_that_are_already_in_place_are_accepted(
    town, quaketag, backup, start_afresh, settings
):
    add_photo(town)
    quaketag("backup", backup)
    folder, stored = settings.MEDIA_ROOT, whole.every_file()
    start_afresh()
    settings.MEDIA_ROOT = folder
    quaketag("restore", backup)
    assert (whole.every_file(), Photo.objects.count()) == (stored, 1)


def test_a_file_that_is_removed_meanwhile_starts_the_backup_again(
    town, quaketag, backup, monkeypatch
):
    ticket, add_file = waiting_uploads.keep(town.campaign, b"content"), files.add_file

    def too_late(*arguments):
        waiting_uploads.discard(town.campaign, ticket)
        return add_file(*arguments)

    monkeypatch.setattr(files, "add_file", too_late)
    assert quaketag("backup", backup)["files"] == 0
    with tarfile.open(backup) as archive:
        assert archive.getnames().count("quaketag-backup.json.gz") == 1


def test_a_missing_photo_is_reported_by_both_commands(
    town, quaketag, backup, start_afresh, settings
):
    (settings.MEDIA_ROOT / add_photo(town).file_name).unlink()
    made = quaketag("backup", backup)
    start_afresh()
    for report in (made, quaketag("restore", backup)):
        assert (report["files"], report["missing_files"]) == (1, 1)
        assert "missing" in report["warning"]


def test_only_a_backup_is_replaced_and_only_by_a_good_one(
    town, quaketag, backup, start_afresh, settings, tmp_path
):
    def refused(target, why):
        with pytest.raises(CommandError, match=why) as refusal:
            quaketag("backup", target)
        assert refusal.value.returncode == 2

    quaketag("backup", backup)
    add_photo(town)
    assert quaketag("backup", backup)["files"] == 2
    good, notes = backup.read_bytes(), tmp_path / "notes.txt"
    notes.write_text("mine")

    refused(notes, "is not a backup")
    refused(tmp_path, "is not a backup")
    refused(tmp_path / "absent" / "backup.tar", "No such file")
    refused(settings.MEDIA_ROOT / "backup.tar", "which it copies")
    settings.MEDIA_ROOT = tmp_path / "another folder"
    refused(backup, "none of its files")
    start_afresh()
    refused(backup, "no campaign")
    assert (backup.read_bytes(), notes.read_text()) == (good, "mine")
    assert not list(tmp_path.glob("*.partial"))
