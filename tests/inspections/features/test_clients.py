"""Real clients, against our own server on loopback."""

import pytest
from owslib.ogcapi.features import Features

from inspections.models.buildings import Building
from inspections.people.services.tokens import issue_token
from tests.support.gdal import features, gdal


@pytest.fixture
def service(transactional_db, live_server, town, monkeypatch):
    """The service's address, and the header that lets a viewer in."""
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")
    token = issue_token(user=town.user("viewer"))[1]
    return f"{live_server.url}{town.api_url}features/", f"Bearer {token}"


def test_gdal_and_owslib_page_filter_and_see_a_tag_change(town, service, caplog):
    url, bearer = service
    harbour = town.campaign.districts.create(name="Harbour")
    Building.objects.bulk_create(
        Building(campaign=town.campaign, latitude=36, longitude=37 + n / 100, district=harbour)
        for n in range(25)
    )
    source, access = f"OAPIF:{url}", {"GDAL_HTTP_HEADERS": f"Authorization: {bearer}"}
    summary = gdal("ogrinfo", "-so", source, "buildings", **access)
    for line in ("Feature Count: 25", "Geometry: Point", "r_index: Real", "dwellings: Integer"):
        assert line in summary
    assert len(features(source, "-where", "district = 'Harbour'", **access)) == 25
    assert len(features(source, "-spat", 37.005, 35, 37.125, 37, **access)) == 12
    assert features(source, "-where", "tag = 'red'", **access) == []

    last = Building.objects.latest("pk")
    town.inspect("red", building={"id": str(last.uuid)})
    [red] = features(source, "-where", "tag = 'red'", **access)
    assert red["properties"]["quaketag_id"] == str(last.uuid)

    client = Features(url, headers={"Authorization": bearer})
    assert client.feature_collections() == ["buildings"]
    assert any(each.endswith("/core") for each in client.conformance()["conformsTo"])
    assert "/collections/buildings/items" in client.api()["paths"]
    page = client.collection_items("buildings", bbox=[37.005, 35, 38, 37], limit=5)
    assert (page["numberMatched"], page["numberReturned"]) == (24, 5)
    assert client.collection_item("buildings", str(last.uuid))["properties"]["tag"] == "red"
    assert "Bad Request" not in caplog.text
