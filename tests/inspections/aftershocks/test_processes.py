"""Checks and scenarios in processes of their own, as they are installed."""

import json
import os
import signal
import sys

import psycopg

from tests.inspections.aftershocks.samples import HARSH, damaged, placed, two_columns
from tests.support.services import wait_for

API = "/api/v1/campaigns/town/"

WITHOUT_NUMBA = """
import json, sys
from pathlib import Path
import django
django.setup()
from django.core.management import call_command
from django.test.utils import setup_test_environment
from inspections.jobs import runner
from inspections.operations.database import prepare_database
from inspections.models.scenarios import Scenario
from tests.inspections.aftershocks import samples
from tests.support.town import Town

setup_test_environment()
prepare_database()
town = Town()
document = samples.damaged(samples.HARSH, building=samples.placed("b", 30.5))
Path("survey.json").write_text(json.dumps(samples.MINOR))
call_command("assess", "survey.json")
call_command("record", "wave_s")
api, client = town.api(), town.client()
assert api.post("/api/v1/assess/", document["survey"]).status_code == 200
assert api.post(town.api_url + "inspections/", document).status_code == 201
runner.drain("tags")
checks = f"{town.api_url}inspections/{document['id']}/aftershock-checks/"
assert api.post(checks, samples.GENTLE).status_code == 202
record = samples.add_record(town).data["id"]
samples.start(town, samples.grid())
scenario = Scenario.objects.get().get_absolute_url()
for page in (
    town.building(document).get_absolute_url(),
    f"{town.url}aftershocks/records/{record}/",
    scenario,
    scenario + "shaking.png?box=30,40,31,41",
):
    assert client.get(page).status_code == 200, page
assert "numba" not in sys.modules
runner.drain("aftershock")
assert "numba" in sys.modules
"""


def test_only_the_aftershock_queue_imports_numba(embedded, pytestconfig):
    embedded.command = [sys.executable, "-c"]
    embedded.run(WITHOUT_NUMBA, PYTHONPATH=str(pytestconfig.rootpath))


def test_record_and_capacity_need_no_data_folder(unused):
    (unused.folder / "a.csv").write_bytes(two_columns())
    building = ["--period", 0.3, "--yield-coefficient", 0.4, "--ultimate-ductility", 3]
    done = unused.run("capacity", "a.csv", *building, "--json")
    assert (json.loads(done.stdout)["r_dyn"], done.stderr) == (1, "")
    refused = unused.run("record", "a.csv", "--dt", "-1", check=False)
    assert refused.returncode == 2
    assert "--dt" in refused.stderr
    assert not (unused.folder / "data").exists()


def test_celery_runs_a_check_and_a_scenario_outlives_its_worker(production, postgres):
    production.run("add_campaign", "town")
    token = production.token("chief", role="coordinator")
    production.start("worker", "tags")
    production.serve("web")

    def call(path, body=None):
        return production.request(API + path, body, token=token)[1]

    checked = damaged(HARSH, building=placed("checked", 30.5))
    others = [damaged(building=placed("b", 30.5), survey={"storey_count": n}) for n in (2, 9, 20)]
    call("inspections/", [checked, *others])
    assert production.settled_summary(token)["tags"]["green"] == 4
    assert call(f"inspections/{checked['id']}/")["result"]["aftershock_status"] == "pending"

    scenario = f"scenarios/{call('scenarios/', {'scale': 1})['id']}/"
    with psycopg.connect(postgres) as database:
        # The worker can add rows, but stalls when it comes to store a chunk's margins.
        database.execute(
            "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql AS "
            "'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NEW; END';"
            "CREATE TRIGGER stall BEFORE UPDATE ON inspections_scenariobuilding "
            "FOR EACH ROW EXECUTE FUNCTION stall(); SELECT pg_advisory_lock(1)"
        )
        database.commit()
        worker = production.start("worker", "aftershock")
        stalled = (
            "SELECT 1 FROM pg_locks JOIN pg_database ON oid = database "
            "WHERE datname = current_database() AND objid = 1 AND NOT granted"
        )
        wait_for(lambda: database.execute(stalled).fetchone(), "a chunk", timeout_s=300)
        os.killpg(worker.pid, signal.SIGKILL)
        worker.wait()
    assert call(f"buildings/{checked['building']['id']}/")["tag"] == "yellow"
    assert (call(scenario)["status"], call(scenario)["done"]) == ("analysing", 0)

    production.start("worker", "aftershock")
    wait_for(lambda: call(scenario)["status"] == "done", "the scenario", timeout_s=300)
    margins = [row["margin"] for row in call(f"{scenario}buildings/")["results"]]
    assert len(margins) == call(scenario)["done"] == 4

    again = json.loads(production.run("scenario", "wave_s", "--campaign", "town", "--json").stdout)
    assert [row["margin"] for row in again["buildings"]] == margins
