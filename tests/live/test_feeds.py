from inspections.webhooks.hosts import VARIABLE
from tests.support.documents import inspection
from tests.support.gdal import features, gdal
from tests.support.receiver import receiving
from tests.support.services import wait_for

API = "/api/v1/campaigns/town/"
# Invented, in UTM zone 37 north, whose central meridian is 39° east.
REGISTER = "name,x,y\nDeğirmen,500000,4000000\nMill,500100,4000100\n"


def test_gdal_and_a_webhook_get_the_tags_of_a_register_from_a_projected_shapefile(
    install, tmp_path
):
    (table := tmp_path / "register.csv").write_text(REGISTER, encoding="utf-8")
    shapes = tmp_path / "register.shp.zip"
    options = "-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo KEEP_GEOM_COLUMNS=NO"
    gdal(
        "ogr2ogr", shapes, table, *options.split(), "-a_srs", "EPSG:32637", "-lco", "ENCODING=UTF-8"
    )
    with receiving() as receiver:
        server = install(**{VARIABLE: receiver.host})
        server.run("add_campaign", "town")
        token = server.token("chief", role="coordinator")
        server.run("import_buildings", shapes, "--campaign", "town")
        server.serve()
        assert server.request(f"{API}webhooks/", {"url": receiver.url}, token=token)[0] == 201

        def read(*arguments):
            source = f"OAPIF:{server.url}{API}features/"
            return features(source, *arguments, GDAL_HTTP_HEADERS=f"Authorization: Bearer {token}")

        assert [each["properties"].get("tag") for each in read()] == [None, None]
        [first] = read("-spat", 38.9999, 36.1446, 39.0001, 36.1448)
        sent = inspection("red", building={"id": first["properties"]["quaketag_id"]})
        receiver.answers = [503]
        assert server.request(f"{API}inspections/", sent, token=token)[0] == 201
        wait_for(lambda: len(receiver.received) == 3, "two messages and a retry", timeout_s=300)

        assert receiver.tags == [("Değirmen", None, "red")]
        tags = {each["properties"]["name"]: each["properties"].get("tag") for each in read()}
        assert tags == {"Değirmen": "red", "Mill": None}
