"""Whatever is done to a file, it is read soundly or refused with a reason."""

import random
import re

import numpy as np
import pytest

from response_sim.readers import read_record
from response_sim.record import RecordError
from response_sim.shakemap import read_shakemap
from tests.response_sim.readers.layouts import FILES, grid

ROUNDS = 300
PIECES = [
    *(bytes([byte]) for byte in b'\x00\xff\n\r\t",;|-.#({<&0'),
    *(b"", b"nan", b"-inf", b"1e999", b"1.7e308", b"-1.7e308", b"1e-320", b"-1", b"{line}"),
    *(piece * 900 for piece in (b"9", b" ", b"(", b"1 ", b"a")),
    "٣".encode(),
]

pytestmark = pytest.mark.filterwarnings("error")


def mutations(text, seed):
    chance = random.Random(seed)
    for _ in range(ROUNDS):
        data = text.encode()
        for _ in range(chance.randint(1, 3)):
            pattern = chance.choice([rb"[\d.]+", rb".*\n", rb"\w+", rb"(?s)."])
            spans = [match.span() for match in re.finditer(pattern, data)] or [(0, 0)]
            start, end = chance.choice(spans)
            piece = chance.choice([chance.choice(PIECES)] * 4 + [b"", 2 * data[start:end]])
            data = data[:start] + piece + (data[end:] if chance.random() < 0.9 else b"")
        yield data


@pytest.mark.parametrize("name", FILES)
def test_records(name):
    for data in mutations(FILES[name], seed=name):
        try:
            record = read_record(data)
        except RecordError as error:
            assert str(error).isprintable()
        else:
            assert all(str(warning).isprintable() for warning in record.warnings)
            assert all(c.points > 1 and c.dt_s > 0 and c.pga_m_s2 < 98.1 for c in record.channels)


@pytest.mark.parametrize("seed", range(3))
def test_grids(seed):
    for data in mutations(grid(), seed):
        try:
            shakemap = read_shakemap(data)
        except RecordError as error:
            assert str(error).isprintable()
        else:
            west, south, east, north = shakemap.bounds
            shaking_g = shakemap.pga_g if shakemap.has_pga else shakemap.psa03_g
            assert np.isfinite(shaking_g([south, north], [west, east])).all()
