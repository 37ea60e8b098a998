import pickle

import pytest

from tests.response_sim.readers import layouts
from tests.response_sim.readers.layouts import read, refused

BARE = "0\n0.5\n-0.5\n"


@pytest.mark.parametrize(
    ("spellings", "m_s2"),
    [
        (["g", " G "], 9.80665),
        (["gal", "Gal", "cm/s2", "cm/s^2", "cm/s²", "cm/s/s", "CM/SEC/SEC", "cm s⁻²"], 0.01),
        (["m/s2", "m/s**2", "m/sec^2", "m_s2"], 1),
        (["mm/s2"], 0.001),
        (["in/s2", "inch/s^2"], 0.0254),
        (["ft/s2"], 0.3048),
        (["mg", "milli-g"], 0.00980665),
        (["%g"], 0.0980665),
    ],
)
def test_spellings_of_units(spellings, m_s2):
    for units in spellings:
        assert read(BARE, units=units, dt_s=0.01).channels[0].pga_m_s2 == pytest.approx(m_s2 / 2)


@pytest.mark.parametrize(
    ("options", "code", "needed"),
    [
        ({}, "units_and_dt_needed", ("units", "dt_s")),
        ({"units": "g"}, "dt_needed", ("dt_s",)),
        ({"dt_s": 0.01}, "units_needed", ("units",)),
    ],
)
def test_what_is_missing_is_asked_for(options, code, needed):
    error = pickle.loads(pickle.dumps(refused(BARE, **options)))
    assert (error.code, error.needed) == (code, needed)


def test_an_agency_file_without_its_unit_asks_too():
    assert refused(layouts.esm(units="")).needed == ("units",)


def test_options_that_agree_with_the_header_change_nothing():
    assert read(layouts.esm(), units="gal", dt_s=0.01).channels[0].pga_m_s2 == 1.5


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"units": "g"}, "units_conflict"),
        ({"units": "cm/s"}, "units_unknown"),
        ({"dt_s": 0.02}, "dt_conflict"),
        *(({"dt_s": dt_s}, "dt_impossible") for dt_s in (0, -0.01, 100, float("nan"))),
    ],
)
def test_wrong_options(options, code):
    assert refused(layouts.esm(), **options).code == code


def test_an_impossible_peak_keeps_its_template_for_translation():
    error = pickle.loads(pickle.dumps(refused(layouts.two_column(""), units="g")))
    assert "{peak_g}" in error.template
    assert str(error).startswith("In g, channel unnamed peaks at 150 g.")


@pytest.mark.parametrize(
    ("text", "options", "code"),
    [
        ("0\n3\n-3\n", {"units": "g", "dt_s": 0.01}, "peak_high"),
        (BARE, {"units": "gal", "dt_s": 0.01}, "peak_low"),
        ("1\n1.1\n0.9\n", {"units": "g", "dt_s": 0.01}, "offset"),
        (BARE, {"units": "g", "dt_s": 0.1}, "dt_coarse"),
        (layouts.esm().replace(": -150", ": -130"), {}, "peak_differs"),
    ],
)
def test_doubts(text, options, code):
    assert [warning.code for warning in read(text, **options).warnings] == [code]
