import pytest

from response_sim.readers import read_record
from tests.response_sim.readers import layouts
from tests.response_sim.readers.layouts import FILES, WAVE, WAVE_M_S2, read, refused

SAVED_AS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 unmarked": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "turkish": lambda text: text.encode("cp1254", errors="replace"),
    "japanese": lambda text: text.encode("cp932", errors="replace"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "padded": lambda text: text.encode() + b"\n\n\x1a\x1a\x00",
    "titled": lambda text: f"\nOur copy\n\n{text}".encode(),
    "typeset minus": lambda text: text.replace(" -", " −").encode(),
}


@pytest.mark.parametrize("saved_as", SAVED_AS)
@pytest.mark.parametrize("name", FILES)
def test_each_layout_however_it_was_saved(name, saved_as):
    record = read_record(SAVED_AS[saved_as](FILES[name]))
    assert (record.format, record.warnings) == (name, ())
    assert record.horizontal[0].dt_s == pytest.approx(0.01)
    assert record.horizontal[0].acceleration_m_s2 == pytest.approx(WAVE_M_S2)


@pytest.mark.parametrize(
    ("name", "channels", "vertical"),
    [
        ("afad_txt", ["N-S", "E-W", "U-D"], "U-D"),
        ("jma_csv", ["NS", "EW", "UD"], "UD"),
        ("cwa", ["U", "N", "E"], "U"),
        ("csmip_v2", ["90 Deg", "Up", "360 Deg"], "Up"),
        ("geonet_v1a", ["N10E", "N80W", "Up"], "Up"),
    ],
)
def test_channels_keep_their_order_and_know_the_vertical(name, channels, vertical):
    record = read(FILES[name])
    assert [channel.name for channel in record.channels] == channels
    assert [channel.name for channel in record.channels if channel.vertical] == [vertical]


def test_the_name_of_the_file_plays_no_part(tmp_path):
    path = tmp_path / "record.AT2"
    path.write_text(layouts.knet())
    assert read_record(path).format == read_record(str(path)).format == "knet"


@pytest.mark.parametrize("sizes", ["NPTS=  12, DT= .01000 SEC", "12    0.0100    NPTS, DT"])
def test_older_peer_headers(sizes):
    quantity = "ACCELERATION TIME HISTORY IN UNITS OF G. FILTER POINTS: HP=0.1 Hz"
    (channel,) = read(layouts.peer("140 (OWNER, STATION 9)", sizes, quantity)).channels
    assert (channel.name, channel.dt_s, channel.points) == ("140", 0.01, 12)
    assert channel.pga_m_s2 == pytest.approx(1.5)


def test_peer_may_fill_its_last_line_with_zeros():
    assert read(layouts.peer() + " .0 .0 .0\n").channels[0].points == 12
    assert refused(layouts.peer() + " .1\n").code == "values_surplus"


@pytest.mark.parametrize(
    "text",
    [
        *(layouts.peer(name) for name in ("UP", "DWN", "V", "UD", "HNZ", "Z", "UP (OWNER)")),
        *(layouts.esm(stream) for stream in ("HNZ", "HNU")),
        *(layouts.knet(direction) for direction in ("U-D", "6")),
        *(layouts.peer(name) for name in ("BHZ00", "HNZ2C", "00HNZ", "CNZ", "HNZ--", "XX.A..HLZ")),
        layouts.two_column("time,UD (gal)\n"),
        layouts.two_column("time,HNZ (gal)\n"),
        layouts.two_column("Channel: ENZ\ntime,acc (gal)\n"),
        layouts.two_column("# XX.NOW.00.HNZ\ntime,acc (gal)\n"),
        *(layouts.cosmos("Othr", 401), layouts.cosmos("Up", -999)),
        *(layouts.smc(name="1", from_up=0), layouts.smc(name="UP", from_up=-32768)),
        layouts.slist("HNZ"),
    ],
)
def test_a_lone_vertical_is_read_with_a_warning(text):
    record = read(text)
    assert record.horizontal == ()
    assert [warning.code for warning in record.warnings] == ["vertical_only"]


@pytest.mark.parametrize("name", ["000", "360", "N", "E", "L", "T", "NS", "HN2", "N76W", "BHE00"])
def test_peer_horizontals(name):
    assert read(layouts.peer(name)).horizontal[0].name == name


def test_cosmos_keeps_each_channels_acceleration_and_skips_its_velocity():
    velocity = layouts.cosmos(kind="Velocity data", units="cm/sec(05)")
    record = read(layouts.cosmos("Radl", 500) + velocity + layouts.cosmos("Up", 400))
    assert [(each.name, each.vertical) for each in record.channels] == [
        ("Radl", False),
        ("Up", True),
    ]


def test_cosmos_takes_the_recorders_step_only_when_it_has_no_other():
    assert read(layouts.cosmos(step_ms=-999)).channels[0].dt_s == 0.005


def test_slist_and_tspair_of_several_channels():
    record = read(layouts.slist("HN1", pairs=True) + layouts.slist("HNZ", "mm/s/s"))
    assert [(each.name, each.pga_m_s2) for each in record.channels] == [("HN1", 1.5), ("HNZ", 0.15)]
    assert refused(layouts.slist(units="")).needed == ("units",)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (layouts.slist(units="M/S"), "velocity"),
        (layouts.slist(units="nm/s"), "velocity"),
        (layouts.slist(units="M"), "displacement"),
        (layouts.slist(units="Counts"), "units_unknown"),
        (layouts.slist(units="G"), "units_conflict"),
        (layouts.one_column("# Units: cm/s\n# Invented\n# Nowhere at all\n"), "velocity"),
        (layouts.one_column("Data units = counts\nNowhere at all\n"), "units_unknown"),
        (layouts.cosmos(kind="Raw acceleration counts", units="counts(50)"), "units_unknown"),
        (layouts.cosmos(kind="Displacement data", units="cm(06)"), "displacement"),
        (layouts.cosmos(kind="Response spectra"), "spectrum"),
        (layouts.cosmos()[:-40], "truncated"),
        (layouts.smc("3 VELOCITY"), "velocity"),
        (layouts.smc("5 RESPONSE SPECTRA"), "spectrum"),
        (layouts.smc("1 UNCORRECTED ACCELEROGRAM", rate_hz=1.7e38), "uneven_samples"),
    ],
)
def test_what_a_file_states_is_believed_over_the_options(text, code):
    assert refused(text, units="gal", dt_s=0.01).code == code


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("miniSEED", b"000001D NOW  00HNEXX\x07\xd0\x00\x01" + bytes(488)),
        ("SAC", bytes(304) + b"\x06\0\0\0" + bytes(132) + b"NOW     -12345  " + bytes(300)),
        ("SAC", b"0.01 -1 1\n" + b"     -12345.00" * 10 + b"\n1\n2\n"),
        ("GSE", b"BEGIN GSE2.0\nWID2 2000/01/01 00:00:00.000 NOW\nDAT2\n1\n2\n"),
        ("Seismic Handler ASCII", b"DELTA: 1.0e-02\nLENGTH: 2\n1\n2\n"),
        ("UNAM ASA", b"****\nARCHIVO ESTANDAR DE ACELERACION:\n1\n2\n"),
        ("StationXML", b'<?xml version="1.0"?>\n<FDSNStationXML></FDSNStationXML>'),
    ],
)
def test_a_known_format_that_is_not_read_is_refused_by_name(name, content):
    error = refused(content, units="gal", dt_s=0.01)
    assert (error.code, error.params) == ("unread_format", {"name": name})


def test_kiknet_sensors():
    borehole, surface = read(layouts.knet("2")), read(layouts.knet("5"))
    assert borehole.channels[0].name == surface.channels[0].name == "E-W"
    assert ([w.code for w in borehole.warnings], surface.warnings) == (["borehole"], ())


def test_older_csmip_in_capitals():
    record = read(layouts.csmip(units=".  (UNITS: CM/SEC/SEC)").upper())
    assert [channel.vertical for channel in record.channels] == [False, True, False]
    assert record.channels[2].acceleration_m_s2 == pytest.approx(WAVE_M_S2)


def test_csmip_channels_of_one_direction_are_told_apart():
    record = read(layouts.csmip(names=["90 Deg"] * 3))
    assert [channel.name for channel in record.channels] == ["90 Deg", "90 Deg (2)", "90 Deg (3)"]


def test_csmip_channel_published_alone():
    assert [w.code for w in read(layouts.csmip(names=["H1"])).warnings] == ["some_channels"]


def test_geonet_values_that_touch_and_a_step_finer_than_its_text():
    channel = read(layouts.geonet(wave=[10 * value for value in WAVE], dt_s=0.0025)).channels[0]
    assert (channel.dt_s, channel.pga_m_s2) == (0.0025, 15)


def test_jma_saved_by_a_spreadsheet():
    text = layouts.jma().replace("\n", ",,,,\n").replace("SAMPLING RATE", "Sampling Freq")
    assert [channel.pga_m_s2 for channel in read(text).channels] == pytest.approx([1.5, 0.75, 0.3])


def test_names_survive_their_code_page():
    assert "架空観測点" in read_record(layouts.jma().encode("cp932")).description
    assert read_record(layouts.afad_txt().encode("cp1254")).description == "HİÇBİR YER"


def test_jma_is_known_by_its_columns_when_the_first_line_is_edited():
    assert read(layouts.jma().replace("SITE CODE=", "Station")).format == "jma_csv"
