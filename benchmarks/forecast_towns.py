"""Towns whose every tag is known: L'Aquila's survey, parts of it, and invented ones."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from response_sim.shakemap import read_shakemap
from scoring.forecast import Outlook, Range, forecast

Array = NDArray[Any]
KM_A_DEGREE = 111.2
TAGS = np.array(["green", "yellow", "red"], dtype=object)


@dataclass(frozen=True)
class Town:
    latitude: Array
    longitude: Array
    shaking_g: Array | None
    features: dict[str, Array]
    tags: Array

    def __len__(self) -> int:
        return len(self.tags)

    def part(self, rows: Array) -> "Town":
        return Town(
            self.latitude[rows],
            self.longitude[rows],
            None if self.shaking_g is None else self.shaking_g[rows],
            {name: values[rows] for name, values in self.features.items()},
            self.tags[rows],
        )

    def without_shaking(self) -> "Town":
        return replace(self, shaking_g=None)

    def count(self, tag: str) -> int:
        return int(np.sum(self.tags == tag))

    def forecast(self, seen: Array, seed: int = 0, requested: Array | None = None) -> Outlook:
        return forecast(
            self.latitude,
            self.longitude,
            np.where(seen, self.tags, np.array(None)),
            shaking_g=self.shaking_g,
            features=self.features,
            requested=requested,
            seed=seed,
        )

    def span_km(self, stops: Array) -> float:
        """The greatest distance between two of these buildings."""
        latitude, longitude = self.latitude[stops], self.longitude[stops]
        east = ((longitude - longitude[0] + 180) % 360 - 180) * np.cos(np.radians(latitude[0]))
        points = KM_A_DEGREE * (east + 1j * latitude)
        return float(np.abs(points[:, None] - points).max())

    def requests(self, count: int, odds: tuple[float, float, float], seed: int = 0) -> Array:
        """Which owners ask for an inspection, given the odds of a green, a yellow and a red."""
        each = np.select([self.tags == tag for tag in TAGS], [float(value) for value in odds])
        chosen = np.random.default_rng(seed).choice(len(self), count, False, each / each.sum())
        return np.isin(np.arange(len(self)), chosen)


def holds(total: Range, truth: int) -> bool:
    return total.low <= truth <= total.high


def laquila(data: Path, yellow_from: int = 2, red_from: int = 4) -> Town:
    """The survey's damage states run from 0 to 5. Its order gives them away, so it is shuffled."""
    with (data / "buildings" / "laquila-2009-survey.csv").open(newline="") as file:
        rows = list(csv.DictReader(file))
    latitude, longitude, state = (
        np.array([float(row[name]) for row in rows])
        for name in ("Latitude", "Longitude", "DamageState")
    )
    grid = read_shakemap((data / "motions" / "laquila-2009-grid.xml").read_bytes())
    town = Town(
        latitude,
        longitude,
        grid.psa03_g(latitude, longitude),
        {"class": np.array([row["BuildingClass"] for row in rows])},
        TAGS[np.digitize(state, [yellow_from, red_from])],
    )
    return town.part(np.random.default_rng(0).permutation(len(town)))


def invented_town(
    count: int,
    seed: int = 0,
    *,
    red_share: float = 0.1,
    width_km: float = 20,
    middle: tuple[float, float] = (38.0, 37.0),
    patchiness: float = 1.0,
) -> Town:
    """Villages of very unequal size, and farms between them.

    The damage breaks the forecast's assumptions on purpose. It is an ordered probit, with wavy
    ground, heavy-tailed effects of each village, classes that fare differently in each village,
    and shaking that the map gets wrong.
    """
    rng = np.random.default_rng(seed)
    villages = max(3, round(count**0.5 / 4))
    sizes = rng.pareto(1.2, villages) + 0.3
    sizes /= sizes.sum()
    village = rng.choice(villages, count, p=sizes)
    radius_km = np.sqrt(sizes * count / 6000)
    places_km = rng.uniform(-width_km / 2, width_km / 2, (villages, 2))[village]
    places_km += radius_km[village, None] * rng.normal(size=(count, 2))
    farms = rng.random(count) < 0.05
    places_km[farms] = rng.uniform(-width_km / 2, width_km / 2, (farms.sum(), 2))

    def waves(length_km: float) -> Array:
        total = np.zeros(count)
        for _ in range(18):
            total += np.cos(places_km @ rng.normal(size=2) / length_km + rng.uniform(0, 2 * np.pi))
        return total / 3

    distance_km = np.linalg.norm(places_km - rng.normal(0, width_km / 3, 2), axis=1)
    shaking_g = rng.uniform(0.2, 1.2) * (1 + distance_km / 8) ** -1.2
    structure = (rng.integers(0, 3, count) + rng.integers(0, 3, villages)[village]) % 5
    age = rng.integers(0, 4, count)
    local = (
        0.3 * waves(width_km / 4)
        + 0.3 * waves(rng.uniform(0.15, 1.5))
        + 0.2 * rng.standard_t(3, villages)[village]
        + 0.15 * rng.normal(size=(villages, 5))[village, structure]
    )
    damage = (
        rng.uniform(0.4, 1.4) * np.log(shaking_g)
        + rng.normal(0, 0.5, 5)[structure]
        + 0.15 * age
        + patchiness * local
        + rng.normal(size=count)
    )
    yellow_share = min(rng.uniform(0.7, 2.5) * red_share, (1 - red_share) / 2)
    limits = np.quantile(damage, [1 - red_share - yellow_share, 1 - red_share])
    east = places_km[:, 0] / KM_A_DEGREE / np.cos(np.radians(middle[0]))
    return Town(
        middle[0] + places_km[:, 1] / KM_A_DEGREE,
        (middle[1] + east + 180) % 360 - 180,
        shaking_g,
        {"structure": structure, "age": age},
        TAGS[np.digitize(damage, limits)],
    )


def invented_towns(count: int) -> Iterator[Town]:
    """From 1,000 to 16,000 buildings, 1 to 50 % red. Every third has no map of shaking."""
    # Seeds below 100 were looked at while the method was designed.
    for seed in range(100, 100 + count):
        rng = np.random.default_rng([seed, 1])
        town = invented_town(
            round(1000 * 16 ** rng.random()),
            seed,
            red_share=0.01 * 50 ** rng.random(),
            width_km=3 * 20 ** rng.random(),
            middle=(rng.uniform(-70, 70), 180 if seed % 4 == 0 else rng.uniform(-180, 180)),
            patchiness=rng.uniform(0.3, 2),
        )
        yield town.without_shaking() if seed % 3 == 2 else town
