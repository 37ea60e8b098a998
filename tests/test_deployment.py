"""What can be read from the deployment's files. tests/live/test_compose.py runs them."""

import re
import subprocess
import sys

import pytest

from config import security
from config.celery import QUEUES
from tests.support import compose
from tests.support.compose import ROOT

FILES = ("docker-compose.yml", "docker-compose.hosts.yml")
SECRETS = ("POSTGRES_PASSWORD", "REDIS_PASSWORD", "QUAKETAG_SECRET_KEY")
REQUIRED = {name: f"<{name}>" for name in (*SECRETS, "QUAKETAG_DOMAIN")}
# One process of ours passes these to another.
INTERNAL = {"QUAKETAG_SUPERVISED", "QUAKETAG_LOCAL_NETWORK"}


def services(**variables):
    return compose.load(REQUIRED | variables)["services"]


def test_the_files_follow_the_compose_schema(tmp_path):
    def check(*files):
        command = ["-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", *files]
        return subprocess.run([sys.executable, *command], cwd=ROOT, capture_output=True, text=True)

    assert (done := check(*FILES)).returncode == 0, done.stdout
    misspelt = tmp_path / "compose.yml"
    misspelt.write_text((ROOT / FILES[0]).read_text().replace("cap_drop", "cap_dorp"))
    assert "cap_dorp" in check(misspelt).stdout


@pytest.mark.parametrize("name", REQUIRED)
def test_nothing_secret_has_a_default(name):
    with pytest.raises(KeyError, match=name):
        compose.load({other: "x" for other in REQUIRED if other != name})
    assert f"${{{name}:-" not in (ROOT / FILES[0]).read_text()
    assert name not in (ROOT / "Dockerfile").read_text()


@pytest.mark.parametrize("name", services())
def test_each_service_is_checked_restarted_and_not_root(name):
    service = services()[name]
    image = dict(compose.stage(service["build"]["target"])) if "build" in service else {}
    assert service.get("user", image.get("USER", "root")) not in ("root", "0")
    assert service["cap_drop"] == ["ALL"]
    assert "no-new-privileges:true" in service["security_opt"]
    assert service["healthcheck"]["test"][0] in ("CMD", "CMD-SHELL")
    assert service["restart"] == "unless-stopped"
    assert ("ports" in service) == (name == "proxy")


def test_what_must_last_is_on_a_volume():
    mounts = {name: service.get("volumes") for name, service in services().items()}
    assert mounts.pop("postgres") == ["database:/var/lib/postgresql/data"]
    assert mounts.pop("proxy") == ["certificates:/data"]
    del mounts["redis"]
    assert all(volumes == ["data:/data"] for volumes in mounts.values())
    assert ("ENV", "QUAKETAG_DATA_DIR=/data") in compose.stage("app")
    assert set(compose.load(REQUIRED)["volumes"]) == {"database", "certificates", "data"}


def test_each_queues_workers_scale_by_count_and_across_hosts():
    counts = {"TAG_WORKERS": "7", "AFTERSHOCK_WORKERS": "8", "BULK_WORKERS": "9"}
    first_host = {"POSTGRES_HOST": "first", "REDIS_HOST": "first", "DATA_VOLUME": "/mnt/shared"}
    scaled = services(**counts, **first_host)
    for queue, count in zip(QUEUES, counts.values(), strict=True):
        worker = scaled[f"worker-{queue}"]
        assert worker["command"] == ["quaketag", "worker", queue]
        assert worker["deploy"]["replicas"] == count
        assert not {"container_name", "hostname", "ports"} & set(worker)
        assert all("@first/" in worker["environment"][url] for url in ("DATABASE_URL", "REDIS_URL"))
        assert worker["volumes"] == ["/mnt/shared:/data"]
    opened = compose.load({"PRIVATE_ADDRESS": "first"}, FILES[1])["services"]
    assert opened == {
        "postgres": {"ports": ["first:5432:5432"]},
        "redis": {"ports": ["first:6379:6379"]},
    }


def test_the_manual_lists_exactly_the_variables_that_are_read():
    read = {f"QUAKETAG_RATE_{name.upper()}" for name in security.RATE_LIMITS}
    for package in ("config", "inspections", "scoring", "response_sim"):
        for path in (ROOT / package).rglob("*.py"):
            read |= set(re.findall(r'"(QUAKETAG_[A-Z_]+|[A-Z]+_URL)"', path.read_text()))
    read |= {name for file in FILES for name in compose.variables_of(file)}
    page = (ROOT / "docs/administrators/operations.md").read_text()
    table = page.partition("## Environment variables")[2]
    rows = dict(re.findall(r"^\| `([A-Z_]+)` \| (.*?) \|", table, re.M))
    assert set(rows) == read - INTERNAL

    source = (ROOT / "config/security.py").read_text()
    defaults = {
        **{f"QUAKETAG_RATE_{name.upper()}": str(n) for name, n in security.RATE_LIMITS.items()},
        **dict(re.findall(r'whole_number\("(\w+)", (\d+)', source)),
        **dict(re.findall(r"(\w+_WORKERS):-(\d+)", (ROOT / FILES[0]).read_text())),
    }
    assert {name: rows[name] for name in defaults} == defaults
