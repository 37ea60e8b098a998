"""Every later version must open each backup in tests/fixtures/. Never change one to pass."""

import json
from io import BytesIO

import pytest
from django.test import Client
from PIL import Image

from inspections.models.buildings import Building
from inspections.models.jobs import Job
from inspections.models.scenarios import Scenario
from inspections.operations.backup import restoring
from inspections.operations.backup.manifest import FORMAT_VERSION, read_manifest
from tests.support import whole_campaign as whole
from tests.support.photos import RED, is_about
from tests.support.town import run_jobs

RELEASED = sorted((whole.ROOT / "tests" / "fixtures").glob("backup-*.tar"))
REDONE_BY_AN_UPGRADE = {"inspections.job", "inspections.policymove"}


def ids(rows):
    """Or whatever else a table has as its first column."""
    return {next(iter(row.values())) for row in rows}


def known_part(found, recorded):
    """A later release may add to an answer."""
    if isinstance(found, dict) and isinstance(recorded, dict):
        return {key: known_part(found[key], recorded[key]) for key in recorded if key in found}
    if isinstance(found, list) and isinstance(recorded, list) and len(found) == len(recorded):
        return list(map(known_part, found, recorded))
    return found


def test_the_present_format_has_a_kept_backup():
    with RELEASED[-1].open("rb") as file:
        assert read_manifest(file).format_version == FORMAT_VERSION


@pytest.mark.parametrize("backup", RELEASED, ids=lambda path: path.stem)
def test_a_released_backup_opens_whole_and_its_work_goes_on(
    backup, empty, quaketag, settings, monkeypatch
):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.PBKDF2PasswordHasher"]
    facts = json.loads(backup.with_suffix(".json").read_text())
    token = facts["token"]
    loaded, upgrade = {}, restoring.prepare_database
    monkeypatch.setattr(
        restoring, "prepare_database", lambda: (loaded.update(whole.every_row()), upgrade())
    )
    assert quaketag("restore", backup)["missing_files"] == 0

    assert (
        known_part({label: len(rows) for label, rows in loaded.items()}, facts["rows"])
        == facts["rows"]
    )
    upgraded = whole.every_row()
    lost = [label for label, rows in loaded.items() if not ids(rows) <= ids(upgraded[label])]
    assert set(lost) <= REDONE_BY_AN_UPGRADE
    assert whole.every_file() == facts["files"]
    answers = whole.answers(token, facts["answers"])
    trail = answers["audit/"]["results"]
    trail[:] = [entry for entry in trail if "rules_version" not in (entry["after"] or {})]
    # Scoring a building again is a change to it.
    recorded = whole.without(facts["answers"], "updated_at")
    assert known_part(answers, recorded) == recorded

    browser = Client()
    assert "Limited entry" in browser.get(f"/p/{facts['placard']}/").text
    sign_in = {name: facts[name] for name in ("username", "password")}
    assert browser.post("/accounts/login/", sign_in).status_code == 302
    photo = browser.get(f"{whole.API}photos/{facts['photo']}/").getvalue()
    assert is_about(Image.open(BytesIO(photo)).getpixel((0, 0)), RED)

    run_jobs()
    assert not Job.objects.exists()
    assert Building.objects.get(name="Unscored").tag == "red"
    assert Building.objects.get(name="Depot").assignee.username == "town-inspector"
    assert set(Scenario.objects.values_list("status", flat=True)) == {"done"}
    assert whole.answers(token, ["summary/"])["summary/"]["tags"]["red"] == 2
