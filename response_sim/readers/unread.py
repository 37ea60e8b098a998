"""Formats that seismologists use and we do not read, so that a refusal can name them."""

import re

from response_sim.readers.messages import refusal

_MARKS = {
    "miniSEED": rb"\A(?:[\d ]{6}[DRQM][ \0].{12,40}?[\0-\x08]|MS\x03)",
    "SEED": rb"\A\d{6}V[ *]0(?:05|08|10)",
    # Its header's version is at byte 304. In the text form, most of the header is -12345.
    "SAC": rb"\A.{304}(?:[\x06\x07]\0\0\0|\0\0\0[\x06\x07]).*-12345|(?:-12345(?:\.0*)?\s+){8}",
    "GSE": rb"(?m)^WID[12] +\d",
    "Kinemetrics EVT": rb"\AK.{15}KMI",
    "Seismic Handler ASCII": rb"\ADELTA: .*\nLENGTH: ",
    "SESAME ASCII": rb"\ASESAME ASCII data format",
    "UNAM ASA": rb"ARCHIVO ESTANDAR DE ACELERACION",
    "BHRC": rb"\A\* VOL\dDS FILE",
    "HDF5": rb"\A\x89HDF\r\n",
    "MATLAB": rb"\AMATLAB \d\.\d MAT-file",
    "NumPy": rb"\A\x93NUMPY",
    "StationXML": rb"<FDSNStationXML\b",
    "QuakeML": rb"<(?:\w+:)?quakeml\b",
}


def refuse_unread_format(data: bytes) -> None:
    for name, mark in _MARKS.items():
        if re.search(mark, data[:2000], re.DOTALL):
            raise refusal("unread_format", name=name)
