"""Surveys, records and grids for the aftershock tests."""

import math

from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.models.inspections import Inspection
from tests.support.documents import inspection

# Ten flexural columns, five in class II: R = 87.5, minor damage, and green by itself.
COLUMNS = [
    {"kind": "column", "count": 5, "damage": damage, "failure_mode": "flexure"}
    for damage in ("II", "0")
]
MINOR = {"access": "full", "storey_count": 4, "storeys": [{"level": 1, "members": COLUMNS}]}
# With minor damage, a margin under 1.5 is yellow.
HARSH = {"record": "wave_s", "scale": 1.0, "yield_coefficient": 0.1}
GENTLE = {"record": "wave_s", "scale": 0.05, "yield_coefficient": 0.5}


def damaged(aftershock=None, *, survey=None, **fields):
    asked = {"aftershock": aftershock} if aftershock else {}
    return inspection(survey=MINOR | asked | (survey or {}), **fields)


def placed(name, longitude, latitude=40.5):
    return {"name": name, "longitude": longitude, "latitude": latitude}


def stored(document):
    return Inspection.objects.get(uuid=document["id"])


def current(document):
    return stored(document).results.latest("pk").data


def one_column(peak=0.3):
    """Eight seconds at 0.02 s, with neither units nor time step."""
    samples = [math.sin(n * 0.35) * math.sin(math.pi * n / 400) for n in range(400)]
    scale = peak / max(map(abs, samples))
    return "".join(f"{sample * scale:.6f}\n" for sample in samples).encode()


def two_columns(peak=0.3):
    rows = [f"{n * 0.02:.2f},{line}\n" for n, line in enumerate(one_column(peak).decode().split())]
    return ("time (s),acceleration (g)\n" + "".join(rows)).encode()


def grid(*, psa03=True, west_g=0.1, time="2026-03-02T06:00:00UTC"):
    """30 to 31° E, 40 to 41° N. The peak rises eastwards to 0.5 g, and PSA03 is twice it."""
    names = [("LON", "dd"), ("LAT", "dd"), ("PGA", "pctg"), *[("PSA03", "pctg")] * psa03]
    fields = "".join(
        f'<grid_field index="{index}" name="{name}" units="{units}" />'
        for index, (name, units) in enumerate(names, 1)
    )
    nodes = "\n".join(
        " ".join(map(str, [lon, lat, 100 * peak, 200 * peak][: len(names)]))
        for lat in (41, 40)
        for lon, peak in ((30, west_g), (31, 0.5))
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<shakemap_grid event_id="test">
<event magnitude="6" lat="40.5" lon="31" event_timestamp="{time}" event_description="East bay" />
<grid_specification lon_min="30" lat_min="40" lon_max="31" lat_max="41" nlon="2" nlat="2" />
{fields}<grid_data>
{nodes}
</grid_data></shakemap_grid>
""".encode()


def upload(content, name="station.csv"):
    return SimpleUploadedFile(name, content)


def add_record(town, name="station", content=None, **fields):
    body = {"file": upload(content or two_columns()), "name": name, **fields}
    return town.api("coordinator").post(f"{town.api_url}records/", body, format="multipart")


def start(town, content=None, **fields):
    """The address of a new scenario in the API."""
    body = fields | ({"grid": upload(content, "grid.xml")} if content else {})
    answer = town.api("coordinator").post(
        f"{town.api_url}scenarios/", body, format="multipart" if content else "json"
    )
    assert answer.status_code == 202, answer.data
    return f"{town.api_url}scenarios/{answer.data['id']}/"


def ranked(town, url, order="margin"):
    answer = town.api("viewer").get(f"{url}buildings/?order={order}&limit=500")
    assert answer.status_code == 200, answer.data
    return answer.data["results"]
