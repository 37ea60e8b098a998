"""Small files, and a way to import them as the command does."""

import io
import json
import tempfile

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from inspections.models.buildings import Building
from tests.support.town import run_jobs


def run(town, content, *options):
    with tempfile.NamedTemporaryFile() as file:
        file.write(content.encode() if isinstance(content, str) else content)
        file.flush()
        out = io.StringIO()
        slug = town.campaign.slug
        call_command(
            "import_buildings", file.name, "--campaign", slug, "--json", *options, stdout=out
        )
    return json.loads(out.getvalue())


def districts(town, *features, options=()):
    return run(town, collection(*features), "--kind", "districts", *options)


def forms(town, content, *options):
    user = town.user("coordinator").username
    report = run(town, content, "--kind=forms", "--user", user, *options)
    run_jobs()
    return report


def form_rows(*rows):
    """Each row is a register number, an address and the tag that its hazards earn."""
    head = "external_id,address,structural,inspected_at,collapse,leaning,falling,ground,neighbour\n"
    damage = {"green": "none", "yellow": "moderate", "red": "severe"}
    return head + "".join(
        f"{number},{address},{damage[tag]},2026-03-01{',none' * 5}\n"
        for number, address, tag in rows
    )


def undo(town, report):
    url = f"{town.api_url}imports/{report['id']}/undo/"
    answer = town.api("coordinator").post(url, {"reason": "Wrong file"})
    assert answer.status_code == 201, answer.json()
    run_jobs()
    return [(each["name"], each["why"]) for each in answer.json()["skipped"]]


def live(*fields):
    return list(Building.objects.live().order_by("pk").values_list(*fields, flat=len(fields) == 1))


def refusal(town, content, *options):
    before = Building.objects.count()
    with pytest.raises(CommandError) as caught:
        run(town, content, *options)
    assert caught.value.returncode == 2
    assert Building.objects.count() == before
    return str(caught.value)


def stored(*fields):
    return list(Building.objects.order_by("pk").values_list(*fields, flat=len(fields) == 1))


def codes(notes):
    return [(item["row"], item["code"]) for item in notes]


def changes(report):
    return report["added"], report["updated"], report["unchanged"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def feature(kind, coordinates, **properties):
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def square(west, south, side, **properties):
    east, north = west + side, south + side
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return feature("Polygon", [ring], **properties)


def collection(*features, **members):
    return json.dumps({"type": "FeatureCollection", **members, "features": features})
