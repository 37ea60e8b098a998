"""Damage inside a sound wrapper, which reaches further than a damaged byte of a ZIP or of JSON."""

import io
import random
import re
import zipfile

import pytest
from django.core.management import CommandError

from tests.inspections.imports.files import collection, feature, run, workbook
from tests.inspections.imports.test_districts_and_forms import SOUND, typed
from tests.support.bombs import archive

ROUNDS = 120
PIECES = [b"", b"0", b"-1", b"1e999", b"nan", b"9" * 400, b"s", b"b", b"d", b"e", b"ZZZ9", b"&#0;"]
PIECES += ["٣".encode(), b"0001-01-01", b"9999-12-31T23:59:59-23:00", b"2958466", b"1,5"]


def is_imported(town, content, kind):
    try:
        report = run(town, content, "--kind", kind, "--user", town.user("coordinator").username)
    except CommandError as error:
        assert error.returncode == 2
        return False
    assert report["imported"] + len(report["rejected"]) == report["rows"]
    return report["imported"] > 0


@pytest.mark.parametrize("kind", ["buildings", "forms"])
def test_workbooks(town, kind):
    rows = [["id", "address", "lat", "lon", "occupants"], [1, "1 Mill Lane", 40.5, 20.5, 3]]
    form = SOUND | {"address": "1 Mill Lane", "latitude": 40.5, "longitude": 20.5}
    sound = workbook(Register=rows) if kind == "buildings" else typed(town, form)
    with zipfile.ZipFile(io.BytesIO(sound)) as packed:
        parts = {name: packed.read(name) for name in packed.namelist()}
    chance, imported = random.Random(kind), 0
    for _ in range(ROUNDS):
        name = chance.choice([*parts, *["xl/worksheets/sheet1.xml"] * 30])
        xml = parts[name]
        start = max(0, xml.find(b'<row r="2"')) if chance.random() < 0.8 else 0
        values = re.compile(rb'(?<==")[^"]*|(?<=>)[^<]+')
        found = chance.choice(list(values.finditer(xml, start))[:60])
        damaged = xml[: found.start()] + chance.choice(PIECES) + xml[found.end() :]
        imported += is_imported(town, archive(parts | {name: damaged}), kind)
    assert 10 < imported < ROUNDS


@pytest.mark.parametrize("kind", ["buildings", "districts"])
def test_geometries(town, kind):
    chance = random.Random(kind)
    depths = {"Point": 0, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}

    def coordinates(depth):
        if chance.random() < 0.02:
            return chance.choice([[], None, "x", [1e308, 1], [20], [[]], [20, 40, 1, 1]])
        if not depth:
            return [20 + chance.randrange(4) / 10_000, 40 + chance.randrange(4) / 10_000]
        count = chance.randint(3, 6) if depth == 1 else chance.randint(1, 2)
        return [coordinates(depth - 1) for _ in range(count)]

    def shape():
        name = chance.choice([*depths, "Polygon", "Polygon"])
        made = feature(name, coordinates(depths[name]), name=chance.choice("AB"))
        if chance.random() < 0.2:
            inside = [made["geometry"], shape()["geometry"]]
            made["geometry"] = {"type": "GeometryCollection", "geometries": inside}
        return made

    files = [collection(shape(), shape(), shape()) for _ in range(ROUNDS)]
    assert sum(is_imported(town, content, kind) for content in files) > 10
