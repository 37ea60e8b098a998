"""The built-in records, `wave_s` and `wave_l`: simulated design earthquakes, short and long.

Their samples are kept, because a wave from another seed moves a margin by some 15 %.
`generate.py` made them.
"""

from importlib.resources import files

import numpy as np

from response_sim.errors import SimulationError
from response_sim.record import N_, Channel, Record

BUILTIN_RECORDS = ("wave_s", "wave_l")
BUILTIN_FORMAT = "builtin"
DT_S = 0.01


def builtin_record(name: str) -> Record:
    """One of `BUILTIN_RECORDS`. At scale 1 it is a full Japanese design earthquake."""
    if name not in BUILTIN_RECORDS:
        raise SimulationError(
            "unknown_record",
            N_("There is no built-in record called {name}. Choose wave_s or wave_l."),
            {"name": name},
        )
    with files(__package__).joinpath(f"{name}.npy").open("rb") as file:
        samples_m_s2 = np.load(file).astype(np.float64)
    return Record(BUILTIN_FORMAT, (Channel(name, False, DT_S, samples_m_s2),))
