"""A marker is planted in a private column, and looked for on every route in every role."""

import io
import zipfile
from urllib.parse import urlencode

import pytest
from django.test import Client

from inspections.buildings.services import correct_details
from inspections.campaigns.services import private_attributes
from inspections.core.selectors.buildings import buildings_of
from inspections.exports.download import FORMATS, INSPECTION_FORMATS
from inspections.forecast.refreshing import refresh
from inspections.forecast.register import read_register
from inspections.models.buildings import Building
from tests.inspections.test_every_route import address, call, routes
from tests.support.documents import inspection
from tests.support.furnished import furnish
from tests.support.town import run_jobs

COLUMN, MARKER, OPEN = "KİRACI Zqcolumn", "Zqmarker", "Zqopen"
PLANTED = {COLUMN: MARKER, "roof": OPEN}
TABLET = {"HTTP_X_QUAKETAG_USER": "town-coordinator"}


def make_private(town, *names):
    answer = town.api("coordinator").patch(town.api_url, {"private_attributes": names})
    assert answer.status_code == 200
    town.campaign.refresh_from_db()
    return answer.json()["private_attributes"]


def unpacked(body):
    if not body.startswith(b"PK"):
        return body.lower()
    with zipfile.ZipFile(io.BytesIO(body)) as archive:
        return b"".join(archive.read(name) for name in archive.namelist()).lower()


def addresses(name, pattern, things, nearby):
    if "export/" in pattern:
        formats = INSPECTION_FORMATS if "inspections" in name else FORMATS
        return [address(pattern, things | {"export": each}) for each in formats]
    url = address(pattern, things).replace("<path:name>", "main.js")
    return [f"{url}?id={nearby}" if name == "api:field-buildings" else url]


def test_no_route_gives_a_private_column_to_those_who_may_not_read_it(town):
    things = furnish(town) | {"app": "release"}
    near = {"latitude": 37.0001, "longitude": 37.0, **PLANTED}
    neighbour = town.inspect("green", building=near)
    town.inspect("red", building={"id": str(neighbour.uuid)})
    town.campaign.buildings.filter(pk=neighbour.pk).update(review_reason="conflict")
    for building in buildings_of(town.campaign):
        details = {"attributes": PLANTED}
        correct_details(building=building, user=town.user("coordinator"), details=details)
    for each in town.campaign.inspections.all():
        document = each.document | {"building": each.document["building"] | PLANTED}
        type(each)._base_manager.filter(pk=each.pk).update(document=document)
    refresh(town.campaign)
    make_private(town, "kiracı zqCOLUMN")

    clients = {
        role: town.client(role) for role in ("viewer", "inspector", "reviewer", "coordinator")
    }
    clients["signed out"] = Client()
    found = {role: {MARKER: set(), "Zqcolumn": set(), OPEN: set()} for role in clients}
    for name, pattern in routes():
        if name in ("logout", "api-schema"):
            continue
        for url in addresses(name, pattern, things, neighbour.uuid):
            for role, client in clients.items():
                writes = role == "inspector" and name.startswith("api:")
                for method in ["GET", "POST", "PATCH"] if writes else ["GET"]:
                    body = unpacked(call(client, method, url).body)
                    for word, names in found[role].items():
                        names.update([(name, url)] * (word.lower().encode() in body))

    for role in ("viewer", "inspector", "signed out"):
        assert found[role][MARKER] == found[role]["Zqcolumn"] == set(), role
    for role in ("reviewer", "coordinator"):
        # So the marker is there to be found, wherever an open column is.
        assert found[role][MARKER] >= found["viewer"][OPEN]
        assert not [name for name, _url in found[role][MARKER] if "field" in name]
    assert len(found["viewer"][OPEN]) >= 18


def test_it_cannot_be_probed_changed_or_erased(town):
    sent = inspection("green", building=PLANTED)
    town.send(sent)
    make_private(town, COLUMN.lower())
    api, page = town.api("inspector"), town.client("inspector")
    details = f"{town.api_url}buildings/{sent['building']['id']}/details/"

    for guess in (MARKER, "wrong", None):
        for name in (COLUMN, "kiraci zqcolumn"):
            assert api.patch(details, {"attributes": {name: guess}}).status_code == 403
        query = urlencode({"attribute": COLUMN, "value": guess or ""})
        for path in ("buildings/", "export/csv/"):
            assert api.get(f"{town.api_url}{path}?{query}").status_code == 403
        assert page.get(f"{town.url}buildings/?{query}").status_code == 403
        again = sent | {"building": sent["building"] | {COLUMN: guess}}
        assert api.post(f"{town.api_url}inspections/", again).status_code == 200
    assert api.get(f"{town.api_url}buildings/?q={MARKER}").json()["results"] == []

    town.inspect("green", building={"id": sent["building"]["id"], COLUMN: "other"})
    assert api.patch(details, {"attributes": {"roof": None}}).json()["attributes"] == {}
    assert town.building(sent).attributes == {COLUMN: MARKER}


def test_a_reader_filters_and_corrects_it_but_not_from_a_tablet(town):
    sent = inspection("green", building=PLANTED)
    town.send(sent)
    make_private(town, COLUMN)
    api, query = town.api("coordinator"), urlencode({"attribute": COLUMN, "value": MARKER})
    assert len(api.get(f"{town.api_url}buildings/?{query}").json()["results"]) == 1
    for page in ("buildings", "dispatch"):
        assert town.client().get(f"{town.url}{page}/?{query}").status_code == 200
    changed = sent | {"building": sent["building"] | {COLUMN: "new"}}
    assert api.post(f"{town.api_url}inspections/", changed).status_code == 409
    details = f"{town.api_url}buildings/{sent['building']['id']}/details/"
    assert api.patch(details, {"attributes": {COLUMN: "new"}}).json()["attributes"][COLUMN] == "new"
    assert api.patch(details, {"name": "Mill"}, **TABLET).json()["attributes"] == {"roof": OPEN}


def test_a_copy_that_follows_the_feed_drops_the_column(town, monkeypatch):
    monkeypatch.setattr(private_attributes, "BATCH_SIZE", 2)
    town.send(*(inspection(building=each) for each in (PLANTED, {"roof": OPEN}, PLANTED)))
    api = town.api("viewer")
    cursor = api.get(f"{town.api_url}changes/").json()["cursor"]
    make_private(town, COLUMN)
    run_jobs()
    again = api.get(f"{town.api_url}changes/?cursor={cursor}").json()["results"]
    assert [each["attributes"] for each in again] == [{"roof": OPEN}] * 2


def test_the_forecast_does_not_learn_from_it(town):
    Building.objects.bulk_create(
        Building(campaign=town.campaign, attributes={COLUMN: "ab"[n % 2]}) for n in range(8)
    )
    refresh(town.campaign)
    page = town.client("viewer")
    assert COLUMN in page.get(f"{town.url}forecast/").text
    make_private(town, COLUMN)
    assert COLUMN not in page.get(f"{town.url}forecast/").text
    assert read_register(town.campaign).features == {}


@pytest.mark.parametrize("wrong", ["owner", None, [""], [["a"]], ["a\0"], {"a": 1}])
def test_only_a_list_of_names_is_taken(town, wrong):
    answer = town.api("coordinator").patch(town.api_url, {"private_attributes": wrong})
    assert answer.status_code == 400
    assert answer.json()["error"]["problems"][0]["path"].startswith("private_attributes")


def test_the_list_starts_empty_and_outlives_other_settings(town):
    api = town.api("coordinator")
    assert api.get(town.api_url).json()["private_attributes"] == []
    assert make_private(town, "Owner", " OWNER ", "phone") == ["Owner", "phone"]
    assert api.patch(town.api_url, {"name": "Hill"}).json()["private_attributes"] != []
    assert make_private(town) == []
    new = {"slug": "hill", "name": "Hill", "private_attributes": ["owner"]}
    assert api.post("/api/v1/campaigns/", new).json()["private_attributes"] == ["owner"]


def test_an_old_settings_page_makes_public_only_what_was_unticked_on_it(town):
    town.inspect(building=PLANTED)
    make_private(town, "owner")
    client, url = town.client(), f"{town.url}settings/"
    assert client.get(url).context["private_form"].names == ["owner", COLUMN, "roof"]
    make_private(town, "owner", "phone")
    form = {"were_private": "owner", "private_attributes": COLUMN, "another": "e-mail"}
    assert client.post(url, form | {"action": "private"}).status_code == 302
    town.campaign.refresh_from_db()
    assert town.campaign.private_attributes == ["phone", COLUMN, "e-mail"]
    assert town.campaign.audit.filter(action="campaign.changed").count() == 3
