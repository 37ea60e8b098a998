import pytest

from tests.inspections.imports.files import codes, collection, feature, refusal, run, stored


def table(*positions):
    return "lat,lon\n" + "".join(f"{latitude},{longitude}\n" for latitude, longitude in positions)


def test_a_bad_position_is_never_stored(town):
    rows = [
        "42.3,13.4",
        "42.31,13.4",
        "0,0",
        "4689000,368000",
        "95,200",
        "42.3,",
        "x,y",
        "13.4,42.3",
    ]
    faults = [
        "zero_position",
        "projected",
        "out_of_range",
        "half_position",
        "bad_position",
        "swapped",
    ]
    assert codes(run(town, "lat,lon\n" + "\n".join(rows))["rejected"]) == list(enumerate(faults, 4))
    addressed = "".join(f"{row},Via Roma {n}\n" for n, row in enumerate(rows))
    report = run(town, "lat,lon,address\n" + addressed)
    assert (report["imported"], report["located"]) == (8, 2)
    assert codes(report["warnings"]) == list(enumerate(faults, 4))


def test_a_projected_file_is_refused(town):
    assert "projected" in refusal(town, "x,y,address\n368000.5,4689000.1,Via Roma 1\n")
    assert "projected" in refusal(town, collection(feature("Point", [368000, 4689000])))
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6677"}}
    assert "EPSG:6677" in refusal(town, collection(feature("Point", [12, 35]), crs=crs))


@pytest.mark.parametrize("position", [(139.7, 35.6), (85.3, 27.7)])
def test_a_file_that_cannot_lie_where_it_says_is_asked_about(town, position):
    content = table(position, position)
    assert "--coordinates swap" in refusal(town, content)
    run(town, content, "--coordinates", "swap")
    assert stored("longitude", "latitude") == [position, position]


def test_the_campaigns_buildings_show_a_swapped_file(town):
    run(town, table((42.35, 13.4)))
    assert "look swapped" in refusal(town, table((13.5, 42.3)))
    assert run(town, table((13.5, 42.3)), "--coordinates", "as_given")["located"] == 1


def test_the_campaigns_time_zone_shows_a_swapped_file(town):
    town.campaign.time_zone = "Europe/Rome"
    town.campaign.save()
    assert "look swapped" in refusal(town, table((13.5, 42.3)))


def test_towns_whose_latitude_is_like_their_longitude(town):
    report = run(town, table(*[(37.58, 36.93)] * 9, (36.93, 37.58)))
    assert codes(report["rejected"]) == [(11, "swapped")]
    assert run(town, table((37.06, 37.38), (36.2, 36.16), (38.35, 38.3)))["located"] == 3


def test_unlabelled_coordinates_are_asked_about(town):
    assert "does not say which" in refusal(town, "A,42.35011,13.40022\n")
    content = "A,35.60011,139.70022\nB,35.60111,139.70122\n"
    assert "--coordinates" in refusal(town, content)
    assert run(town, content, "--coordinates", "as_given")["located"] == 2
