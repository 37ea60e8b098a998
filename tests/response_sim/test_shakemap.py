import numpy as np
import pytest

from response_sim.record import RecordError
from response_sim.shakemap import Event, is_shakemap, read_shakemap
from tests.response_sim.readers.layouts import grid, peer

GRID = grid()
NORTH = "30.0 41 10 20\n31.0 41 20 40\n32.0 41 40 80\n"


@pytest.mark.parametrize(
    "data",
    [
        GRID.encode(),
        grid(fields=("LON", "LAT", "MMI", "PGA", "PSA03"), units="%g").encode(),
        grid(fields=("psa03", "lat", "pga", "lon")).encode(),
        GRID.replace(NORTH, "").replace("</grid_data>", NORTH + "</grid_data>").encode(),
        GRID.replace(" xmlns=", " other=").encode(),
        ("\n" + GRID).replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_bilinear_values(data):
    shakemap = read_shakemap(data)
    assert is_shakemap(data)
    # At 40.25 N 31.5 E: 0.75 x (60 + 80) / 2 + 0.25 x (20 + 40) / 2 = 60 %g.
    places = [41, 40, 40.5, 40.25], [30, 32, 30.5, 31.5]
    assert shakemap.pga_g(*places) == pytest.approx([0.1, 0.8, 0.3, 0.6])
    assert shakemap.psa03_g(*places) == pytest.approx([0.2, 1.6, 0.6, 1.2])


def test_event_bounds_and_nodes():
    shakemap = read_shakemap(GRID.encode())
    assert shakemap.event == Event("x1", "Invented", "", 6.5, 40.5, 31, 10)
    assert shakemap.bounds == (30, 40, 32, 41)
    assert shakemap.pga_nodes_g[0] == pytest.approx([0.3, 0.6, 0.8])


def test_outside_is_not_a_number():
    latitudes, longitudes = (
        [39.99, 41.01, 40.5, 40.5, np.nan, 40.5],
        [31, 31, 29.99, 32.01, 31, None],
    )
    assert np.isnan(read_shakemap(GRID.encode()).pga_g(latitudes, longitudes)).all()


@pytest.mark.parametrize(
    "text",
    [
        grid(fields=("LON", "LAT", "PGA")),
        grid(fields=("LON", "LAT", "PGA", "MMI")).replace(" 7\n", " 0\n").replace("MMI", "PSA03"),
    ],
)
def test_psa03_absent_or_never_computed(text):
    shakemap = read_shakemap(text.encode())
    assert not shakemap.has_psa03
    assert np.isnan(shakemap.psa03_g(40.5, 31))
    assert shakemap.pga_g(40.5, 31) == pytest.approx(0.4)


def test_psa03_alone():
    shakemap = read_shakemap(grid(fields=("LON", "LAT", "PSA03")).encode())
    assert (shakemap.has_pga, shakemap.has_psa03) == (False, True)
    assert shakemap.psa03_g(40.5, 31) == pytest.approx(0.8)
    assert np.isnan(shakemap.pga_g([40.5, 41], 31)).tolist() == [True, True]


@pytest.mark.parametrize("longitudes", [[179, 180, 181], [179, -180, -179], [-181, -180, -179]])
def test_across_the_antimeridian(longitudes):
    shakemap = read_shakemap(grid(longitudes[0], longitudes).encode())
    assert shakemap.bounds == (179, 40, 181, 41)
    assert shakemap.pga_g(40, [179.5, -179.5, 0]) == pytest.approx([0.45, 0.7, np.nan], nan_ok=True)


FAULTS = [
    ("not_shakemap", peer()),
    ("not_shakemap", GRID.replace("<grid_data>", "<a>" * 20_000)),
    ("xml_invalid", GRID[:-40]),
    (
        "xml_forbidden",
        GRID.replace("<shakemap_grid", '<!DOCTYPE x [<!ENTITY a "b">]><shakemap_grid'),
    ),
    ("grid_incomplete", GRID.replace('"PGA"', '"STDPGA"').replace('"PSA03"', '"STDPSA03"')),
    ("grid_incomplete", GRID.replace('index="4"', 'index="3"')),
    ("grid_incomplete", GRID.replace('nlat="2"', 'nlat="1"')),
    ("grid_too_large", GRID.replace('nlat="2"', 'nlat="1000000"')),
    ("grid_units", grid(units="ln(g)")),
    ("grid_node_count", GRID.replace(NORTH, "")),
    ("grid_node_invalid", GRID.replace("41 10 20", "41 nan 20")),
    ("grid_node_invalid", GRID.replace("41 10 20", "41 -10 20")),
    ("grid_node_invalid", GRID.replace("41 10 20", "41 10")),
    ("grid_irregular", GRID.replace("31.0 41", "30.0 41")),
    ("grid_irregular", grid(longitudes=[30, 30.6, 32])),
]


@pytest.mark.parametrize(("code", "text"), FAULTS, ids=[code for code, _ in FAULTS])
def test_faults(code, text):
    with pytest.raises(RecordError) as caught:
        read_shakemap(text.encode())
    assert caught.value.code == code


def test_other_files_are_not_grids():
    assert not any(is_shakemap(data) for data in (b"", b"PK\x03\x04", b"<kml/>", peer().encode()))


def test_loma_prieta_at_santa_cruz_san_jose_and_oakland(reference_data):
    shakemap = read_shakemap(reference_data / "data" / "motions" / "lomaprieta-grid.xml")
    pga_g = shakemap.pga_g([36.9741, 37.3382, 37.8044], [-122.0308, -121.8863, -122.2712])
    assert pga_g == pytest.approx([0.47589, 0.23717, 0.20075], abs=1e-4)
