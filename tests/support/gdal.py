"""GDAL's own programs, as a reader that shares no code with ours."""

import json
import os
import shutil
import subprocess

import pytest


def gdal(program, *arguments, **environment):
    """What the program prints. A warning fails the test."""
    if not shutil.which(program):
        pytest.skip("GDAL's programs were not found; install gdal-bin")
    done = subprocess.run(
        [program, *map(str, arguments)],
        env=os.environ | {"no_proxy": "localhost,127.0.0.1"} | environment,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.returncode, done.stderr) == (0, ""), done.stderr
    return done.stdout


def features(source, *arguments, **environment):
    text = gdal("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", source, *arguments, **environment)
    return json.loads(text)["features"]
