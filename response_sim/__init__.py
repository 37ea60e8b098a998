"""From a ground-motion record to a building's response. Pure: no database, no Django.

Numba is imported by the first nonlinear analysis, and by nothing else.
"""

from response_sim.city import (
    Chunk,
    ChunkResult,
    CityBuilding,
    city_margins,
    combine_chunks,
    plan_chunks,
    run_chunk,
)
from response_sim.errors import SimulationError
from response_sim.history import History, response_history
from response_sim.margins import Capacity, capacity
from response_sim.oscillator import Oscillator
from response_sim.readers import read_record
from response_sim.record import G_M_S2, Channel, OptionsNeeded, Record, RecordError
from response_sim.spectrum import Spectrum, matching_scale, response_spectrum
from response_sim.waves import BUILTIN_RECORDS, builtin_record

__all__ = [
    "BUILTIN_RECORDS",
    "G_M_S2",
    "Capacity",
    "Channel",
    "Chunk",
    "ChunkResult",
    "CityBuilding",
    "History",
    "OptionsNeeded",
    "Oscillator",
    "Record",
    "RecordError",
    "SimulationError",
    "Spectrum",
    "builtin_record",
    "capacity",
    "city_margins",
    "combine_chunks",
    "matching_scale",
    "plan_chunks",
    "read_record",
    "response_history",
    "response_spectrum",
    "run_chunk",
]
