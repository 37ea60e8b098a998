"""Installed from a wheel, the product must carry everything that the checkout has."""

import json
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path

from tests.support.services import wait_for

ROOT = Path(__file__).parents[2]
UV = [sys.executable, "-m", "uv", "--quiet"]


def test_the_demo_runs_from_a_wheel_outside_the_checkout(install, tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    left_out = shutil.ignore_patterns(".?*", "node_modules", "vendor", "__pycache__", "*.mo")
    shutil.copytree(ROOT, source, ignore=left_out)
    shutil.copy(ROOT / ".gitignore", source)
    subprocess.run([*UV, "build", "--wheel", "--out-dir", tmp_path, source], check=True)
    [wheel] = tmp_path.glob("*.whl")
    subprocess.run(
        [*UV, "pip", "install", "--python", sys.executable, "--no-deps", "--target", site, wheel],
        check=True,
    )
    shutil.rmtree(source)
    installed = install(PYTHONPATH=str(site))
    installed.command = [str(site / "bin/quaketag")]
    where = installed.run("shell", "-v0", "-c", "import config; print(config.__file__)").stdout
    assert where.startswith(str(site))

    installed.serve("demo", "--json")
    line = wait_for(lambda: [t for t in installed.log.splitlines() if "password" in t], "sign-in")
    told = json.loads(line[0])
    assert (told["url"], told["username"]) == (f"{installed.url}/", "demo")
    summary = installed.settled_summary(installed.token(campaign="demo"), "demo")
    assert summary["buildings"] > 300
    assert min(summary["tags"].values()) > 10
    for path in (
        "/accounts/login/",
        "/api/docs/",
        "/static/shared/base.css",
        "/static/vendor/preact.js",
        "/static/vendor/licences/leaflet.txt",
    ):
        with urllib.request.urlopen(installed.url + path) as answer:
            assert answer.read()
