"""Backups between real installations, on both databases."""

import json
import shutil
from contextlib import ExitStack

import pytest

from tests.support import services
from tests.support import whole_campaign as whole
from tests.support.tablets import Tablets, check_server, query

RELEASED = whole.ROOT / "tests" / "fixtures" / "backup-0.1.0.tar"
LATER_SETTINGS = """
from config.settings import *

MIGRATION_MODULES = {"inspections": "later_migrations"}
"""
LATER_MIGRATION = """
from django.db import migrations, models


def fill(apps, editor):
    apps.get_model("inspections", "Building").objects.filter(tag="red").update(cordon_m=15)


class Migration(migrations.Migration):
    dependencies = [("inspections", %r)]
    operations = [
        migrations.AddField("building", "cordon_m", models.IntegerField(default=0)),
        migrations.RenameField("decision", "reason", "grounds"),
        migrations.DeleteModel("DeliveredPosting"),
        migrations.RunPython(fill),
    ]
"""


@pytest.fixture
def install_on(install):
    """Makes an installation on the named database."""
    with ExitStack() as stack:

        def make(database, name, **environment):
            if database == "postgresql":
                if not services.postgres_url():
                    pytest.skip("PostgreSQL was not found; set QUAKETAG_TEST_POSTGRES_URL")
                environment["DATABASE_URL"] = stack.enter_context(services.scratch_database())
            return install(name, **environment)

        yield make


def test_a_campaign_moves_from_a_laptop_to_a_server_and_back(install_on, tmp_path):
    facts = json.loads(RELEASED.with_suffix(".json").read_text())
    backup, states = RELEASED, []
    for name, database in (("laptop", "sqlite"), ("server", "postgresql"), ("back", "sqlite")):
        installation = install_on(database, name)
        installation.run("restore", backup)
        states.append(whole.call(installation, "state", facts["token"]))
        installation.run("backup", backup := tmp_path / f"{name}.tar")

    laptop, server, back = states
    assert laptop["files"] == facts["files"]
    assert laptop == server == back
    again = installation.run("restore", backup, check=False)
    assert (again.returncode, "not empty" in again.stderr) == (2, True)


@pytest.mark.parametrize(("old", "new"), [("sqlite", "postgresql"), ("postgresql", "sqlite")])
def test_a_backup_made_while_tablets_sync(install_on, tmp_path, old, new):
    source, target = install_on(old, "source"), install_on(new, "target")
    source.run("add_campaign", "town")
    token = source.token()
    # With no workers, every inspection's job is still owed.
    source.serve("web", "--processes", 1)
    with Tablets(source, token) as tablets:
        tablets.wait_for_progress()
        inspections, photos = set(tablets.acknowledged), set(tablets.photos_acknowledged)
        source.run("backup", tmp_path / "live.tar")
        tablets.wait_for_progress()
        tablets.finish()
    assert not tablets.failures
    source.stop()

    # A deployment is already running when it is given its campaign.
    for queue in ("tags", "bulk"):
        target.start("worker", queue)
    target.serve("web", "--processes", 1)
    restored = json.loads(target.run("restore", tmp_path / "live.tar", "--json").stdout)
    kept = check_server(target, tablets, inspections, photos)
    assert (restored["inspections"], restored["missing_files"]) == (len(kept), 0)

    # The tablets send everything again, under the tokens that they had.
    documents = [document for document, _tag in tablets.made.values()]
    for start in range(0, len(documents), 500):
        batch = documents[start : start + 500]
        answer = target.request(f"{whole.API}inspections/", batch, token=token)[1]
        expected = [200 if document["id"] in kept else 201 for document in batch]
        assert [each["status"] for each in answer["results"]] == expected
    assert kept < check_server(target, tablets, tablets.acknowledged, photos)
    target.stop()


@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_an_older_backup_is_upgraded_by_a_later_release(install_on, embedded, tmp_path, database):
    migrations = tmp_path / "later" / "later_migrations"
    shutil.copytree(whole.ROOT / "inspections" / "migrations", migrations)
    latest = max(path.stem for path in migrations.glob("0*.py"))
    (migrations / "9999_later.py").write_text(LATER_MIGRATION % latest)
    (migrations.parent / "later_settings.py").write_text(LATER_SETTINGS)
    settings = {"PYTHONPATH": str(migrations.parent), "DJANGO_SETTINGS_MODULE": "later_settings"}
    later = install_on(database, "upgraded", **settings)
    # As a deployment does on its first start, so the tables are already of the later shape.
    later.run("migrate")

    later.run("restore", RELEASED)

    cordoned = "SELECT name FROM inspections_building WHERE cordon_m = 15"
    assert query(later, cordoned) == [("Depot",)]
    assert query(later, "SELECT grounds FROM inspections_decision") == [("Propped",)]
    facts = json.loads(RELEASED.with_suffix(".json").read_text())
    counted = whole.call(later, "answers", facts["token"], ["summary/"])["summary/"]
    assert counted["tags"] == facts["answers"]["summary/"]["tags"]

    later.run("backup", tmp_path / "later.tar")
    refusal = embedded.run("restore", tmp_path / "later.tar", check=False)
    assert (refusal.returncode, "newer quaketag" in refusal.stderr) == (2, True)
