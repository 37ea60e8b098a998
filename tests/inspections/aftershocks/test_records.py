from datetime import timedelta

import pytest

from inspections.aftershocks import forms
from inspections.aftershocks.selectors import record_names
from inspections.aftershocks.services import waiting_uploads
from inspections.lib.errors import Invalid
from inspections.models.records import MotionRecord
from response_sim import G_M_S2
from tests.inspections.aftershocks.samples import (
    HARSH,
    add_record,
    damaged,
    grid,
    one_column,
    start,
    two_columns,
    upload,
)
from tests.support.town import Town, stored_files


def test_an_uploaded_record_has_its_trace_and_spectrum(town):
    added = add_record(town, "").data
    assert (added["name"], added["format"]) == ("station", "two_column")
    assert added["channels"][0]["pga_m_s2"] == pytest.approx(0.3 * G_M_S2)
    assert record_names(town.campaign) == ["wave_s", "wave_l", "station"]

    (plot,) = (
        town.api("viewer").get(f"{town.api_url}records/{added['id']}/").data["plot"]["channels"]
    )
    assert max(map(abs, plot["acceleration_g"])) == 0.3
    # A sine of 0.35 rad a step of 0.02 s has a period of 0.36 s.
    assert max(zip(plot["spectrum_g"], plot["periods_s"], strict=True))[1] == pytest.approx(
        0.36, 0.05
    )
    for path in (f"records/{added['id']}/", "waves/wave_l/"):
        assert "record-plot" in town.client("viewer").get(f"{town.url}aftershocks/{path}").text


def test_the_page_asks_for_what_the_file_leaves_out_and_keeps_the_file(town):
    url, client = f"{town.url}aftershocks/records/new/", town.client()
    asked = client.post(url, {"name": "", "file": upload(one_column(), "Kobe.txt")})
    assert set(asked.context["form"].errors) == {"units", "dt_s"}
    kept = {name: asked.context["form"][name].value() for name in ("ticket", "file_name")}

    again = client.post(url, kept | {"units": "g"})
    assert set(again.context["form"].errors) == {"dt_s"}
    assert 'name="units"' in again.text
    assert 'type="file"' not in again.text

    other = Town("other")
    answers = kept | {"units": "g", "dt_s": "0,02"}
    assert (
        "Choose a file" in other.client().post(f"{other.url}aftershocks/records/new/", answers).text
    )

    assert client.post(url, answers).status_code == 302
    record = MotionRecord.objects.get()
    assert (record.name, record.summary["channels"][0]["dt_s"]) == ("Kobe", 0.02)
    assert len(stored_files()) == 1


def test_the_api_names_the_answers_that_it_needs(town):
    error = add_record(town, content=one_column(), units="g").data["error"]
    assert (error["code"], error["problems"][0]["path"]) == ("options_needed", "dt_s")
    assert add_record(town, content=one_column(), units="g", dt_s=0.02).status_code == 201


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"content": b"\0\1\2" * 50}, "file"),
        ({"content": grid()}, "file"),
        ({"name": "wave_s"}, "name"),
        ({"name": " taken "}, "name"),
        ({"name": "a\0"}, "name"),
        ({"units": "furlongs"}, "units"),
        ({"dt_s": "nan"}, "dt_s"),
        ({"dt_s": "0.5"}, "dt_s"),
    ],
)
def test_a_refused_upload_names_the_field_and_stores_nothing(town, fields, path):
    add_record(town, "taken")
    answer = add_record(town, **fields)
    assert (answer.status_code, answer.data["error"]["problems"][0]["path"]) == (400, path)
    assert len(stored_files()) == MotionRecord.objects.count() == 1


def test_a_file_over_the_limit_is_not_read():
    with pytest.raises(Invalid, match="over the limit"):
        forms.content_of(upload(two_columns()), "file", 100)


@pytest.mark.parametrize("use", ["check", "scenario", "campaign", None])
def test_only_an_unused_record_can_be_removed(town, django_capture_on_commit_callbacks, use):
    url, api = f"{town.api_url}records/{add_record(town).data['id']}/", town.api("coordinator")
    if use == "check":
        town.send(damaged(HARSH | {"record": "station"}))
    elif use == "scenario":
        start(town, record="station", scale=1)
    elif use == "campaign":
        api.put(f"{town.api_url}aftershock-check/", {"record": "station", "scale": 1})
    with django_capture_on_commit_callbacks(execute=True):
        assert api.delete(url).status_code == (409 if use else 204)
    assert len(stored_files()) == MotionRecord.objects.count() == bool(use)


def test_abandoned_uploads_are_discarded(town, monkeypatch):
    waiting_uploads.discard_abandoned()
    ticket = waiting_uploads.keep(town.campaign, b"1")
    waiting_uploads.discard_abandoned()
    assert waiting_uploads.fetch(town.campaign, ticket) == b"1"
    monkeypatch.setattr(waiting_uploads, "KEPT_FOR", timedelta(hours=-1))
    waiting_uploads.discard_abandoned()
    assert waiting_uploads.fetch(town.campaign, ticket) is None
