import csv

import pytest

from response_sim.readers import read_record
from response_sim.record import G_M_S2
from response_sim.shakemap import read_shakemap
from tests.response_sim.readers.layouts import refused


def test_every_indexed_file(reference_data):
    folder = reference_data / "data" / "motions"
    rows = list(csv.DictReader((folder / "INDEX.csv").read_text(encoding="utf-8").splitlines()))
    assert rows
    for row in rows:
        path = folder / row["file"]
        if row["expect"] == "refuse":
            assert refused(path).code in ("velocity", "spectrum")
            continue
        if row["format"] == "shakemap_grid":
            nodes_g = read_shakemap(path).pga_nodes_g
            points, pga_m_s2 = nodes_g.size, nodes_g.max() * G_M_S2
        else:
            answers = {"units": "g", "dt_s": float(row["dt_s"])}
            needed = refused(path).needed if row["expect"] == "ask_units" else ()
            record = read_record(path, **{name: answers[name] for name in needed})
            first = record.horizontal[0]
            assert (record.format, len(record.channels)) == (row["format"], int(row["channels"]))
            assert (first.name, first.dt_s) == (row["first_channel"], float(row["dt_s"]))
            points, pga_m_s2 = first.points, first.pga_m_s2
        assert points == int(row["points"])
        assert pga_m_s2 == pytest.approx(float(row["pga_m_s2"]), rel=1e-5)


@pytest.mark.parametrize(
    ("name", "channel", "vertical", "dt_s", "pga_g"),
    [
        ("peer-vertical-bhz00.AT2", "BHZ00", True, 0.01, 0.18),
        ("cosmos-v2.V2c", "90 Deg", False, 0.01, 0.25),
        ("usgs-smc.smc", "360", False, 0.005, 0.15),
    ],
)
def test_files_laid_out_like_real_ones(reference_data, name, channel, vertical, dt_s, pga_g):
    record = read_record(reference_data / "inputs" / name)
    [found] = record.channels
    assert (found.name, found.vertical, found.points, found.dt_s) == (channel, vertical, 400, dt_s)
    assert found.pga_m_s2 == pytest.approx(pga_g * G_M_S2, rel=1e-3)
    assert [warning.code for warning in record.warnings] == ["vertical_only"] * vertical


@pytest.mark.parametrize("options", [{}, {"units": "m/s2", "dt_s": 0.01}])
def test_a_velocity_in_slist(reference_data, options):
    assert refused(reference_data / "inputs" / "slist-velocity.txt", **options).code == "velocity"
