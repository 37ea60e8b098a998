import pytest

from tests.response_sim.readers.layouts import WAVE, WAVE_M_S2, one_column, read, refused
from tests.response_sim.readers.layouts import two_column as csv

ROWS = csv("")
EUROPEAN = ROWS.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "text",
    [
        "Zaman (sn);İvme (cm/sn²)\n" + EUROPEAN,
        "時間(s),加速度（gal）\n" + ROWS,
        "time\tacc [gal]\n" + EUROPEAN.replace(";", "\t"),
        "t (s)  a (cm/s/s)\n" + EUROPEAN.replace(";", "  "),
        '"time","acc (gal)"\n' + "".join(f'"{r}"\n'.replace(";", '","') for r in EUROPEAN.split()),
        "time,acceleration\ns,cm/s^2\n" + ROWS,
        "time_s,acc_cm_s2\n" + ROWS,
        "# Invented, PGA (g): 0.15\n# Units: gal\n" + ROWS + "# end\n",
        "Shear-wave velocity 300 m/s\n,,\n,time,acc (gal),\n," + ROWS.replace("\n", ",\n,"),
        "time (ms),acc (gal)\n" + "".join(f"{10 * i},{v}\n" for i, v in enumerate(WAVE)),
        "acc (gal),time\n" + "".join(f"{v},{5 + i / 100}\n" for i, v in enumerate(WAVE)),
        one_column().replace(".", ","),
        one_column("Sampling rate: 100 Hz\nAcceleration in gal\n"),
        one_column("dt = 10 ms\nacc (gal)\n"),
    ],
)
def test_tables_as_people_write_them(text):
    (channel,) = read(text).channels
    assert (channel.name, channel.dt_s) == ("unnamed", 0.01)
    assert channel.acceleration_m_s2 == pytest.approx(WAVE_M_S2)


@pytest.mark.parametrize(
    "heading",
    ["", "t,acc\n", "PGA (g): 0.15\n", "t,acc (0.001 g)\n", "t,acc (g) x 1000\n", "(g) or (gal)\n"],
)
def test_a_unit_is_never_guessed(heading):
    assert refused(csv(heading)).needed == ("units",)


def test_times_rounded_in_print_are_even():
    text = "".join(f"{i / 128:.3f} {(-1) ** i}\n" for i in range(1281))
    assert read(text, units="m/s2").channels[0].dt_s == 1 / 128


@pytest.mark.parametrize(
    ("text", "code", "line"),
    [
        (csv().replace("0.05,80.00\n", ""), "uneven_time", 7),
        (csv().replace("0.04,", "0.03,0\n0.04,"), "uneven_time", 6),
        (csv().replace("0.05,", "0.051,"), "uneven_time", 7),
        (csv().replace("80.00", "NaN"), "not_finite", 7),
        (csv().replace("80.00", "8_0"), "not_a_number", 7),
        (csv().replace("80.00", ""), "ragged_row", 7),
        (csv().replace("0.00,0.00", "0.00,"), "ragged_row", 2),
        (csv().replace("0.00,0.00", "oops,0.00"), "not_a_number", 2),
        (one_column().replace("\n0.00", "\n#DIV/0!"), "not_a_number", 3),
        (one_column().replace("80.00", "#N/A"), "not_a_number", 8),
        (csv().replace("\n", ",note\n"), "too_many_columns", 2),
        (csv().replace(",", ";").replace("80.00", "1,080"), "mixed_decimals", 7),
        (csv("time,velocity\n"), "velocity", 1),
        (csv("t (s),x (cm/s)\n"), "velocity", 1),
        (csv("t (s),x (cm)\n"), "displacement", 1),
        (csv("Period (s),Sa (g)\n"), "spectrum", 1),
        (csv("Acceleration response spectrum (g)\n"), "spectrum", 1),
    ],
)
def test_a_faulty_table_is_refused_at_its_line(text, code, line):
    error = refused(text)
    assert (error.code, error.params["line"]) == (code, line)


def test_a_column_of_times_alone():
    assert refused("".join(f"{i / 100}\n" for i in range(20))).code == "only_times"


def test_a_gap_in_a_single_column_is_pointed_out():
    (warning,) = read(one_column().replace("80.00", "")).warnings
    assert (warning.code, warning.params) == ("blank_rows", {"line": 9})
