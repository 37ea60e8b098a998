"""Small invented files in each agency's layout. Every first channel holds WAVE."""

import pytest

from response_sim.readers import read_record
from response_sim.record import RecordError

WAVE = [0.0, 12.5, -150.0, -120.0, 140.0, 80.0, -40.0, 60.0, 30.0, -20.0, 10.0, -2.5]  # cm/s2
WAVE_M_S2 = [value / 100 for value in WAVE]
THREE = [(value, value / 2, -value / 5) for value in WAVE]


def refused(text, **options):
    with pytest.raises(RecordError) as caught:
        read_record(text.encode() if isinstance(text, str) else text, **options)
    return caught.value


def read(text, **options):
    return read_record(text.encode(), **options)


def block(values, form, per_line):
    cells = [format(value, form) for value in values]
    return "".join("".join(cells[i : i + per_line]) + "\n" for i in range(0, len(cells), per_line))


def peer(
    component="090",
    sizes="NPTS=     12, DT=   .0100 SEC,",
    quantity="ACCELERATION TIME SERIES IN UNITS OF G",
):
    title = f"PEER NGA STRONG MOTION DATABASE RECORD\nInvented, 1/1/2000, Nowhere, {component}"
    return f"{title}\n{quantity}\n{sizes}\n" + block([v / 980.665 for v in WAVE], "15.7E", 5)


def esm(stream="HNE", kind="ACCELERATION", units="cm/s^2", creator="ESM working group"):
    return (
        "EVENT_NAME: INVENTED\nEVENT_DATE_YYYYMMDD: 20000101\nMAGNITUDE_L: \nSTATION_CODE: NOW\n"
        f"SAMPLING_INTERVAL_S: 0.010000\nNDATA: 12\nSTREAM: {stream}\nUNITS: {units}\n"
        f"PGA_CM/S^2: -150.000000\nDATA_TYPE: {kind}\nDATA_CREATOR: {creator}\nUSER1: \n"
    ) + block(WAVE, ".6f", 1)


def afad_txt():
    return (
        "STRONG GROUND MOTION RECORDS OF TURKIYE\nPLACE                   : HİÇBİR YER\n"
        "NUMBER OF DATA          : 12\nSAMPLING INTERVAL (sec) : 0.01\n"
        "RAW PGA VALUES (gal)    : (N-S) 150.0 (E-W) 75.0 (U-D) 30.0\n"
        "       N-S          E-W          U-D\n"
    ) + block([value for row in THREE for value in row], "13.6f", 3)


def knet(direction="N-S"):
    return (
        "Origin Time       2000/01/01 00:00:00\nStation Code      NOW001\n"
        "Station Height(m) 10\nSampling Freq(Hz) 100Hz\nDuration Time(s)  0.12\n"
        f"Dir.              {direction}\nScale Factor      2000(gal)/8000\n"
        "Max. Acc. (gal)   150.000\nMemo.             \n"
    ) + block([f"{4 * value + 5000:8.0f} " for value in WAVE], "s", 8)


def jma():
    return (
        "SITE CODE= 000架空観測点,0.0,0.0\n LAT.= 0.1\n LON.= 0.1\n SAMPLING RATE= 100Hz\n"
        " UNIT  = gal(cm/s/s)\nINITIAL TIME = 2000 01 01 00 00 00\n NS,EW,UD\n"
    ) + "".join(f"{ns:.3f},{ew:.3f},{ud:.3f}\n" for ns, ew, ud in THREE)


def cwa():
    rows = [value for i, (n, e, u) in enumerate(THREE) for value in (i / 100, u, n, e)]
    return (
        "#Earthquake Information\n\n#StationCode: NOW\n#RecordLength(sec): 0.12\n"
        "#SampleRate(Hz): 100\n#AmplitudeUnit:  gal. DCoffset(corr)\n"
        "#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3 \n"
    ) + block(rows, "10.3f", 4)


def csmip(names=("90 Deg", "Up", "360 Deg"), units=", in cm/sec2. (8f10.5)"):
    return "".join(
        f"Corrected accelerogram   00000-X      Chan  {number}: {name}     from\n"
        "Uncorrected Accelerogram Data\nInvented earthquake\n"
        "Station No. 00000   (3 Chns of  3 at Sta)\n"
        "    12 points of instrument- and baseline-corrected accel, veloc and displ data\n"
        "Peak acceleration =  -150.000    cm/sec/sec  at     .020   sec.\n    1  100    1\n"
        f"    12 points of accel data equally spaced at  .010 sec{units}\n"
        + block(WAVE, "10.5f", 8).replace(" 140.00000", "140.000000")
        + "    12 points of veloc data equally spaced at  .010 sec, in cm/sec.  (8f10.7)\n"
        + block([1] * 12, "10.7f", 8)
        + f"/&  ----------  End of data for channel  {number}  ----------\n"
        for number, name in enumerate(names, start=1)
    )


def geonet(corrected=True, names=("N10E", "N80W", "Up"), wave=WAVE, dt_s=0.01):
    later = 12 if corrected else 0
    title, step = (
        ("Corrected", f"Instrument corrected data at {dt_s:.3f} sec intervals")
        if corrected
        else ("Uncorrected", f"Raw readings in units of 1.00 mm/s/s  at intervals of {dt_s:.3f} s")
    )
    return "".join(
        f"{title} accelerogram 20000101_NOWS GNS Science\nSite NOWS\n\n"
        f"Number of points  12    Duration 0.11 sec\n{step}\nComponent {name}  Axis\n"
        "Acceleration:  peak  -1500.0 mm/s/s at  0.02 sec\n"
        + block([0] * 33 + [12, later, later] + [0] * 4, "8d", 10)
        + block([0] * 25 + [dt_s] + [0] * 34, "8.4f", 10)
        + block([10 * value for value in wave], "8.1f", 10)
        + 2 * block([1] * later, "8.2f", 10)
        for name in names
    )


def cosmos(
    name="90 Deg", azimuth=90, kind="Corrected acceleration", units="cm/sec2(04)", step_ms=10
):
    integers, reals = [-999] * 100, [-999] * 100
    integers[53], reals[33], reals[61] = azimuth, 0.005, step_ms
    return (
        f"{kind}    (Format v01.20 with 13 text lines)\nRecord of an invented earthquake\n"
        f"Statn No: 00-000000 Code:XX-NOW\nSta Chan   1: {name} (Rcrdr Chan  1) Location:\n"
        " 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + block(integers, "8d", 10)
        + " 100 Real-header values follow on  17 lines, Format= (6F13.6)\n"
        + block(reals, "13.6f", 6)
        + '   1 Comment line(s) follow, each starting with a "|":\n| 40 pts were padded\n'
        + f"      12 {kind.split()[-1]} pts, approx 0 secs, units={units},Format=(8F10.5)\n"
        + block(WAVE, "10.5f", 8).replace(" 140.00000", "140.000000")
        + "End-of-data for NOW\n"
    )


def smc(kind="2 CORRECTED ACCELEROGRAM", name="360", from_up=90, rate_hz=100):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[12], integers[15], integers[16], reals[1] = from_up, 1, 12, rate_hz
    return (
        f"{kind}\n*\nNOW\n     2000  01  01    0000 Invented\n\n"
        f"station = Nowhere        component=    {name}\n*\n*\n*\n*\n*\n"
        + block(integers, "10d", 8)
        + block(reals, "15.7E", 5)
        + "| 1 comment\n"
        + block(WAVE, "10.3E", 8)
    )


def slist(name="HNE", units="CM/S**2", pairs=False):
    form = "TSPAIR" if pairs else "SLIST"
    rows = [f"2000-01-01T00:00:00.{i:02}0000  {value:+.4e}\n" for i, value in enumerate(WAVE)]
    return (
        f"TIMESERIES XX_NOW_00_{name}_D, 12 samples, 100 sps, 2000-01-01T00:00:00.000000, "
        f"{form}, FLOAT, {units}\n"
    ) + ("".join(rows) if pairs else block([f"{value:+.4e}\t" for value in WAVE], "s", 3))


def two_column(heading="time (s),acc (cm/s2)\n"):
    return heading + "".join(f"{i / 100:.2f},{value:.2f}\n" for i, value in enumerate(WAVE))


def one_column(heading="dt = 0.01 s\nacc (gal)\n"):
    return heading + block(WAVE, ".2f", 1)


FILES = {
    "peer_at2": peer(),
    "esm_ascii": esm(),
    "afad_asc": "A_FIRST_LINE_WITH_NO_COLON\n" + esm(kind="Acceleration", creator="AFAD"),
    "afad_txt": afad_txt(),
    "knet": knet(),
    "jma_csv": jma(),
    "cwa": cwa(),
    "csmip_v2": csmip(),
    "geonet_v2a": geonet(),
    "geonet_v1a": geonet(corrected=False),
    "cosmos": cosmos(),
    "usgs_smc": smc(),
    "slist": slist(),
    "two_column": two_column(),
    "one_column": one_column(),
}


def grid(west=30.0, longitudes=None, fields=("LON", "LAT", "PGA", "PSA03"), units="pctg"):
    """Three nodes by two, a degree apart. PGA is 10, 20, 40 %g in the north, 30, 60, 80 below."""
    longitudes = longitudes or [west, west + 1, west + 2]
    nodes = [
        {"LON": longitude, "LAT": latitude, "PGA": pga, "PSA03": 2 * pga, "MMI": 7}
        for latitude, row in ((41, (10, 20, 40)), (40, (30, 60, 80)))
        for longitude, pga in zip(longitudes, row, strict=True)
    ]
    return (
        '<?xml version="1.0" encoding="US-ASCII" standalone="yes"?>\n'
        '<shakemap_grid xmlns="http://earthquake.usgs.gov/eqcenter/shakemap" event_id="x1">\n'
        '<event magnitude="6.5" depth="10" lat="40.5" lon="31" event_description="Invented"/>\n'
        f'<grid_specification lon_min="{west}" lon_max="{longitudes[-1]}" nlon="3" nlat="2"/>\n'
        + "".join(
            f'<grid_field index="{index}" name="{name}" units="{units}"/>\n'
            for index, name in enumerate(fields, start=1)
        )
        + "<grid_data>\n"
        + "".join(" ".join(str(node[name.upper()]) for name in fields) + "\n" for node in nodes)
        + "</grid_data>\n</shakemap_grid>\n"
    )
