import json

from django.core.files.uploadedfile import SimpleUploadedFile

from inspections.imports.readers import tables
from inspections.imports.tasks import run_import
from inspections.models.imports import Import
from inspections.models.jobs import Job
from tests.inspections.imports.files import collection, square, stored
from tests.inspections.imports.test_districts_and_forms import SOUND, typed
from tests.support.town import Town, run_jobs

REGISTER = "what,lat,lon\n<b>Mill</b>,40,20\nlost,,\n"


def file(content):
    return SimpleUploadedFile("list.txt", content.encode() if isinstance(content, str) else content)


def test_the_api_previews_corrects_and_imports(town, settings):
    api = town.api("coordinator")
    answer = api.post(f"{town.api_url}imports/", {"file": file(REGISTER)}, format="multipart")
    url = f"{town.api_url}imports/{answer.json()['id']}/"
    assert api.put(f"{url}options/", {"columns": {"colour": "what"}}).status_code == 400
    assert api.put(f"{url}options/", {"columns": {"name": "what"}}).status_code == 200
    assert api.get(f"{url}preview/").json()["rows"][0]["name"] == "<b>Mill</b>"
    assert [api.post(f"{url}start/").status_code for _ in range(2)] == [202, 409]
    job = Job.objects.get(kind="import")
    run_jobs()
    run_import([job])
    report = api.get(url).json()["report"]
    assert (report["rows"], report["added"], report["rejected"]) == (2, 1, 1)
    assert [item["row"] for item in api.get(f"{url}rows/").json()["results"]] == [3]
    assert stored("name") == ["<b>Mill</b>"]
    assert list((settings.MEDIA_ROOT / "imports").iterdir()) == []
    assert (api.delete(url).status_code, api.get(f"{url}preview/").status_code) == (409, 404)
    assert town.api("reviewer").get(url).status_code == 403
    other = Town("other")
    assert other.api("coordinator").get(url.replace("/town/", "/other/")).status_code == 404


def test_a_fault_beyond_the_preview_returns_the_import_to_a_draft(town, monkeypatch):
    monkeypatch.setattr(tables, "SAMPLE_ROWS", 1)
    body = {
        "file": file(REGISTER + "a,40,20\n" * 300 + '"open'),
        "start": True,
        "options": json.dumps({}),
    }
    api = town.api("coordinator")
    api.post(f"{town.api_url}imports/", body, format="multipart")
    run_jobs()
    (found,) = api.get(f"{town.api_url}imports/").json()["results"]
    assert (found["status"], found["fault"]["code"]) == ("draft", "open_quote")
    assert "row 304" in town.client().get(Import.objects.get().get_absolute_url()).text
    assert stored("name") == []


def upload(town, content, kind="buildings"):
    body = {"file": file(content), "kind": kind}
    return town.client().post(f"{town.url}imports/", body, follow=True)


def test_the_page_asks_and_takes_the_answer(town):
    page = upload(town, "name,lat,lon\n<b>A</b>,139,35\n<b>B</b>,139,35\n,,\nC,,\n")
    assert "look swapped" in page.text
    assert "<b>" not in page.text
    url, client = Import.objects.get().get_absolute_url(), town.client()
    answers = {"column_name": "name", "column_latitude": "lat", "column_longitude": "lon"}
    answers |= {"coordinates": "swap", "start": ""}
    assert "35.000000" in client.post(url, answers, follow=True).text
    assert "<progress" in client.post(url, answers, follow=True).text
    run_jobs()
    assert stored("latitude") == [35, 35]
    listed = b"".join(client.get(f"{url}report/").streaming_content).decode("utf-8-sig")
    assert listed.splitlines()[1].startswith("5,Rejected,")


def test_districts_and_forms_are_previewed_and_can_be_discarded(town):
    assert "Şişli" in upload(town, collection(square(20, 40, 1, name="Şişli")), "districts").text
    form = SOUND | {"address": "Mill 1", "posted_tag": "Green"}
    assert "Mill 1" in upload(town, typed(town, form), "forms").text
    for source in Import.objects.all():
        town.client().post(source.get_absolute_url(), {"discard": ""})
    assert not Import.objects.exists()


def test_an_unreadable_file_is_refused_at_once(town):
    page = upload(town, b"%PDF-1.4")
    assert (page.status_code, Import.objects.count()) == (400, 0)
    assert "not a CSV, XLSX or GeoJSON" in page.text
