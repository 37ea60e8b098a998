import gzip

import pytest

from response_sim.readers import MAX_RECORD_BYTES
from tests.response_sim.readers import layouts
from tests.response_sim.readers.layouts import FILES, refused

CASES = {
    "velocity": [
        layouts.peer(quantity="VELOCITY TIME SERIES IN UNITS OF CM/S"),
        layouts.esm(kind="VELOCITY", units="cm/s"),
        layouts.esm(kind="", units="cm/s"),
        layouts.jma().replace("gal(cm/s/s)", "cm/s"),
    ],
    "displacement": [
        layouts.peer(quantity="DISPLACEMENT TIME HISTORY IN UNITS OF CM"),
        layouts.esm(kind="DISPLACEMENT", units="cm"),
    ],
    "spectrum": [
        layouts.esm(kind="ACCELERATION RESPONSE SPECTRUM"),
        layouts.esm(kind="PSEUDO-VELOCITY RESPONSE SPECTRUM"),
        "Response and Fourier amplitude spectra for\n" + layouts.csmip(),
    ],
    "uncorrected": ["Uncorrected Accelerogram Data\nChan 1: 90 Deg\n 0.1 0.2\n"],
    "channels_missing": [layouts.csmip(names=["H1", "Up"]), layouts.geonet(names=["N10E"])],
    "values_missing": [layouts.esm().replace("80.000000\n", "")],
    "values_surplus": [layouts.esm() + "1.0\n"],
    "not_finite": [layouts.esm().replace("80.000000", "nan")],
    "header_invalid": [
        layouts.cwa().replace("): 100", "): 50"),
        layouts.knet().replace("/8000", "/0"),
    ],
    "header_missing": [layouts.knet().replace("Scale", "")],
    "units_unknown": [layouts.esm(units="counts")],
    "shakemap": [layouts.grid()],
    "empty": ["", " \n", "\ufeff", ",,\n"],
    "archive": [b"PK\x03\x04rest", gzip.compress(b"0\n1\n")],
    "binary": [b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", b"%PDF-1.7\n1\n2\n"],
    "unknown_format": ["<html>Not found</html>", "time,acc (g)\n"],
    "too_few_points": ["0.1\n"],
    "no_motion": ["t,a (g)\n0,0\n0.01,0\n"],
    "line_too_long": ["1 " * 1001],
    "too_many_lines": ["\n" * 600_001 + "1"],
    "too_many_points": ["1\n" * 500_001],
    "too_long": ["dt = 0.5\nacc (g)\n" + "1\n-1\n" * 3601],
}


@pytest.mark.parametrize(
    ("code", "index"), [(code, index) for code in CASES for index in range(len(CASES[code]))]
)
def test_the_reason_is_given(code, index):
    error = refused(CASES[code][index])
    assert error.code == code
    assert "{" not in str(error)


@pytest.mark.parametrize("name", sorted(FILES.keys() - {"jma_csv", "one_column", "two_column"}))
def test_a_file_that_counts_its_samples_is_refused_when_cut_at_any_line(name):
    lines = FILES[name].splitlines(keepends=True)
    lone_channel = len(lines) // 3 if name == "csmip_v2" else None
    for kept in set(range(1, len(lines))) - {lone_channel}:
        assert not refused("".join(lines[:kept])).code.endswith("needed")


@pytest.mark.parametrize("name", sorted(FILES.keys() - {"csmip_v2", "cosmos"}))
@pytest.mark.parametrize("lost", [1, 2, 3])
def test_a_cut_inside_the_last_number(name, lost):
    assert "truncated" in str(refused(FILES[name].rstrip()[:-lost]))


def test_the_size_limit_is_stated(tmp_path):
    with (tmp_path / "large").open("wb") as file:
        file.truncate(MAX_RECORD_BYTES + 1)
    assert str(refused(tmp_path / "large")) == "The file is larger than the limit of 32 MB."


def test_a_path_that_cannot_be_opened(tmp_path):
    assert refused(tmp_path / "absent").code == "unreadable"
