"""The margins of a whole city against one record, in chunks that separate workers can run.

Capacity is proportional to strength, and changes gradually with the rest, so a chunk holds
buildings of neighbouring periods. Chunks and their results are plain JSON.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypedDict

import numpy as np

from response_sim.errors import SimulationError, require_within
from response_sim.excitation import shaking_channels
from response_sim.grid import SPACINGS, shared_capacities
from response_sim.oscillator import Oscillator
from response_sim.parallel import Progress
from response_sim.record import N_, Record

CHUNK_VERSION = 1
PERIOD_BAND = 6 * SPACINGS[0]  # of the period's logarithm
MOST_BUILDINGS_PER_CHUNK = 10_000


class CityBuilding(NamedTuple):
    """An `Oscillator`'s three values, and the ductility that the mainshock reached."""

    period_s: float
    yield_coefficient: float
    ultimate_ductility: float
    damaged_to: float


class Chunk(TypedDict):
    """Some buildings, each as a `CityBuilding`'s four numbers, and their places in the city."""

    version: int
    indices: list[int]
    buildings: list[list[float]]


class ChunkResult(TypedDict):
    """A margin is None where the record cannot be run at that building's period."""

    version: int
    indices: list[int]
    margins: list[float | None]
    analyses: int


def plan_chunks(buildings: Iterable[Sequence[float]]) -> list[Chunk]:
    """Check the buildings and divide them. It is quick, and does not need numba."""
    bands: dict[int, list[tuple[int, CityBuilding]]] = defaultdict(list)
    for index, values in enumerate(buildings):
        building = _checked(index, CityBuilding(*values))
        bands[math.floor(math.log(building.period_s) / PERIOD_BAND)].append((index, building))
    chunks = []
    for _, band in sorted(bands.items()):
        band.sort(key=lambda entry: (entry[1].ultimate_ductility, entry[1].period_s))
        size = math.ceil(len(band) / math.ceil(len(band) / MOST_BUILDINGS_PER_CHUNK))
        for start in range(0, len(band), size):
            part = band[start : start + size]
            rows = [[float(value) for value in building] for _, building in part]
            chunks.append(
                Chunk(version=CHUNK_VERSION, indices=[index for index, _ in part], buildings=rows)
            )
    return chunks


def run_chunk(record: Record, chunk: Chunk) -> ChunkResult:
    """The chunk's margins on the record as given. A second run gives the same."""
    _require_known_version(chunk["version"])
    buildings = np.array(chunk["buildings"], np.float64).reshape(-1, 4)
    standing = buildings[:, 3] < buildings[:, 2]
    points, point_of = np.unique(buildings[standing][:, [0, 2, 3]], axis=0, return_inverse=True)
    channels = shaking_channels(record)
    margins, analyses = np.zeros(len(buildings)), 0
    if standing.any():
        by_channel = [shared_capacities(channel, points) for channel in channels]
        lowest = np.min([capacities.margins for capacities in by_channel], axis=0)
        margins[standing] = lowest[point_of.ravel()] * buildings[standing, 1]
        analyses = sum(capacities.analyses for capacities in by_channel)
    return ChunkResult(
        version=CHUNK_VERSION,
        indices=chunk["indices"],
        margins=[None if math.isnan(margin) else margin for margin in margins.tolist()],
        analyses=analyses,
    )


def combine_chunks(results: Iterable[ChunkResult], count: int) -> list[float | None]:
    """The margins of `count` buildings in their first order, from results in any order."""
    margins: dict[int, float | None] = {}
    for result in results:
        _require_known_version(result["version"])
        margins.update(zip(result["indices"], result["margins"], strict=True))
    if margins.keys() != set(range(count)):
        raise SimulationError(
            "chunks_missing",
            N_("The results cover {found} buildings, and {count} were planned."),
            {"found": len(margins), "count": count},
        )
    return [margins[index] for index in range(count)]


def city_margins(
    record: Record, buildings: Sequence[Sequence[float]], *, progress: Progress | None = None
) -> list[float | None]:
    """Plan, run and combine in this process. `progress` counts chunks."""
    chunks, results = plan_chunks(buildings), []
    for chunk in chunks:
        results.append(run_chunk(record, chunk))
        if progress:
            progress(len(results), len(chunks))
    return combine_chunks(results, len(buildings))


def _checked(index: int, building: CityBuilding) -> CityBuilding:
    try:
        oscillator = Oscillator(*building[:3])
        require_within("damaged_to", building.damaged_to, 0, oscillator.ultimate_ductility)
    except SimulationError as error:
        name = f"buildings[{index}].{error.params['name']}"
        raise SimulationError(error.code, error.template, error.params | {"name": name}) from None
    return building


def _require_known_version(version: int) -> None:
    if version != CHUNK_VERSION:
        raise SimulationError(
            "unknown_chunk_version",
            N_("This work was planned by another release, in format {version}. Run it again."),
            {"version": version},
        )
