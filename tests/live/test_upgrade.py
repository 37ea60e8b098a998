"""An installation that the last release of policy 1 really made, opened by this one."""

import json
import shutil
import signal
import zlib
from pathlib import Path

import pytest

from tests.support import whole_campaign as whole
from tests.support.services import wait_for
from tests.support.tablets import query

RELEASED = Path(__file__).parents[1] / "fixtures" / "policy_1"
FACTS = json.loads((RELEASED / "facts.json").read_text())

# Each building's standing tag, and whether a reviewer must look. `campaigns.py` has the histories.
STANDING = {
    "town": {
        "Sound": ("green", False),
        "Wide crack": ("red", True),
        "Cracked masonry": ("red", True),
        "Mostly II masonry": ("yellow", False),
        "Seen from outside": ("green", True),
        "Detailed": ("yellow", False),
        "Red placard": ("red", True),
        "Corrected": ("yellow", False),
        "Merged": ("red", True),
        "Posted again": ("yellow", False),
        "Overridden, no news": ("green", False),
        "Overridden, stricter": ("red", False),
        "Overridden, new finding": ("yellow", False),
        "Accepted, no news": ("green", False),
        "Accepted, new finding": ("yellow", False),
        "Removed": ("", False),
        "Repaired": ("green", False),
        "Check pending": ("yellow", False),
    },
    "own": {"Tilted": ("yellow", False), "Wide crack": ("red", False)},
    "halfway": dict.fromkeys(("Reached", "Queued", "Not reached"), ("yellow", False)),
}
POLICIES = [
    ("halfway", "standard", 1, 1),
    ("halfway", "Hill", 2, 1),
    ("halfway", "Hill", 3, 2),
    ("own", "standard", 1, 1),
    ("own", "Harbour", 2, 1),
    ("own", "Harbour", 3, 2),
    ("town", "standard", 1, 1),
    ("town", "standard", 2, 2),
]
KILLED_AT = """
import os, signal
from unittest.mock import patch
from django.core.management import call_command
from inspections.campaigns.services import policy_upgrade

calls = []
def or_die(*arguments):
    calls.append(1)
    if len(calls) == {call}:
        os.kill(os.getpid(), signal.SIGKILL)
    return original(*arguments)

policy_upgrade.INSPECTIONS_A_PIECE = 4
dying = patch("{function}", or_die)
original = dying.get_original()[0]
with dying:
    call_command("migrate")
"""


@pytest.fixture
def laptop(unused):
    shutil.unpack_archive(RELEASED / "data.tar.xz", unused.folder, filter="data")
    return unused


def rows(installation, columns, table, rest=""):
    """With the campaign's short name first."""
    source = f"inspections_{table} AS t JOIN inspections_campaign AS c ON c.id = t.campaign_id"
    return query(installation, f"SELECT c.slug, {columns} FROM {source} {rest}")


def stored_results(installation):
    found = query(
        installation, "SELECT id, policy_id, tag, data, sensitivity FROM inspections_result"
    )
    return {row[0]: row[1:] for row in found}


def check_upgraded(installation):
    standing = {slug: {} for slug in STANDING}
    live = "WHERE merged_into_id IS NULL AND t.name <> 'Pending'"
    for slug, name, tag, review in rows(
        installation, "t.name, tag, review_reason", "building", live
    ):
        standing[slug][name] = (tag, bool(review))
    assert standing == STANDING
    in_order = "ORDER BY c.slug, version"
    assert (
        rows(installation, "t.name, version, rules_version", "policyversion", in_order) == POLICIES
    )

    joined = "JOIN inspections_policymove AS m ON m.building_id = t.id"
    upgrade = "JOIN inspections_policychange AS p ON p.id = m.change_id AND p.created_by_id IS NULL"
    moves = rows(
        installation, "t.name, m.before, m.after, effect", "building", f"{joined} {upgrade}"
    )
    tightened = [
        (slug, name, before, STANDING[slug][name][0], "tightens")
        for slug, campaign in FACTS["campaigns"].items()
        for name, before in campaign["tags"].items()
        if name != "Pending" and before != STANDING[slug][name][0]
    ]
    waiting = [
        ("town", "Cracked masonry", "red", "green", "review"),
        ("town", "Seen from outside", "green", "", "review"),
    ]
    assert sorted(moves) == sorted(tightened + waiting)


def wait_for_workers(installation):
    wait_for(lambda: not query(installation, "SELECT id FROM inspections_job"), "every job")


def test_serve_upgrades_a_data_folder(laptop):
    earlier, token = stored_results(laptop), FACTS["token"]
    laptop.serve()
    check_upgraded(laptop)
    assert "Campaign own now uses version 2 of the rules. Stricter tags: 1;" in laptop.log

    wait_for_workers(laptop)
    assert rows(laptop, "tag", "building", "WHERE t.name = 'Pending'") == [("town", "red")]
    results = stored_results(laptop)
    assert {pk: results.pop(pk) for pk in earlier} == earlier
    labels = [json.loads(zlib.decompress(data))["policy"] for _, _, data, _ in results.values()]
    assert {tuple(label.values()) for label in labels} == {
        ("standard", 2),
        ("Harbour", 3),
        ("Hill", 3),
    }

    _, old, new = laptop.request("/api/v1/campaigns/own/policies/", token=token)[1]["results"]
    assert (new["thresholds"], new["options"]) == (old["thresholds"], old["options"])
    assert (new["thresholds"]["tilt_yellow_rad"], new["options"]["hinge_table"]) == (
        0.01,
        "ito_2015",
    )
    changes = "/api/v1/campaigns/own/policy-changes/"
    _, draft, upgrade = laptop.request(changes, token=token)[1]["results"]
    assert (upgrade["is_upgrade"], upgrade["status"]) == (True, "applied")
    assert draft["counts"] == [
        {"effect": "tightens", "before": "yellow", "after": "red", "buildings": 1}
    ]

    documents = FACTS["campaigns"]["town"]["documents"]
    with_new_fields = [
        each | {"survey": each["survey"] | {"damage_grade": None}} for each in documents
    ]
    for resent in (documents, with_new_fields):
        answer = laptop.request(f"{whole.API}inspections/", resent, token=token)[1]
        assert [each["status"] for each in answer["results"]] == [200] * len(documents)

    assert whole.call(laptop, "faults_in_showing", token, module="tests.support.showing") == []
    confirmed = laptop.request(f"{changes}{draft['id']}/confirmation/", {}, token=token)[1]
    assert (confirmed["version"], confirmed["rules_version"]) == (4, 2)


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_restore_upgrades_a_backup_once(request, install, tmp_path, database):
    on_server = database == "postgresql"
    first = install(**{"DATABASE_URL": request.getfixturevalue("postgres")} if on_server else {})
    first.run("restore", RELEASED / "backup.tar")
    check_upgraded(first)

    first.run("backup", tmp_path / "upgraded.tar")
    second = install("second")
    second.run("restore", tmp_path / "upgraded.tar")
    check_upgraded(second)
    assert len(stored_results(second)) == len(stored_results(first))


def test_an_upgrade_that_is_killed_goes_on(laptop):
    for function, call in (
        ("django.db.migrations.executor.MigrationExecutor.record_migration", 1),
        ("inspections.campaigns.services.policy_upgrade.counts_with", 3),
    ):
        code = KILLED_AT.format(function=function, call=call)
        assert laptop.run("shell", "--command", code, check=False).returncode == -signal.SIGKILL
    assert rows(laptop, "done", "policychange", "WHERE c.slug = 'town'") == [("town", 8)]

    laptop.start("worker", "bulk")
    walking = "SELECT id FROM inspections_policychange WHERE status = 'applying'"
    wait_for(lambda: not query(laptop, walking), "the upgrade")
    check_upgraded(laptop)
