"""A campaign's buildings as arrays, with one entry a building in the order of their ids."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from inspections.core.privacy import private_in
from inspections.core.selectors.buildings import buildings_of
from inspections.forecast import features
from inspections.models.base import STRICTNESS
from inspections.models.buildings import ESSENTIAL_USES, Building, Stage, Use, Visit
from inspections.models.campaigns import Campaign

Array = NDArray[Any]

READ_AT_ONCE = 10_000
SAMPLED = 2000
USES = ["", *Use.values]
STOREY_BANDS = (1, 2, 3, 4, 6, 10)
# An inspection fills blanks, so a column that the untagged mostly lack would only mark the tagged.
LEAST_SHARE_KNOWN = 0.5
FEWEST_TO_AVERAGE = 30
_IDS = ("pk", "district", "team", "assignee")
_NUMBERS = ("latitude", "longitude", "storey_count", "dwellings", "occupants")


@dataclass(frozen=True)
class Register:
    """A missing number is NaN, and a missing id 0. `tags` holds each tag's strictness.

    A building that was demolished and has no tag is left out, and counted in `gone`.
    """

    ids: Array
    latitude: Array
    longitude: Array
    districts: Array
    teams: Array
    assignees: Array
    uses: Array
    dwellings: Array
    occupants: Array
    tags: Array
    unvisited: Array
    first_visited_s: Array
    features: dict[str, Array]
    attributes: dict[str, list[str]]
    gone: int

    @property
    def placed(self) -> Array:
        return np.asarray(np.isfinite(self.latitude + self.longitude))

    @property
    def essential(self) -> Array:
        return np.isin(self.uses, [USES.index(use) for use in ESSENTIAL_USES])

    def filled(self, amounts: Array) -> Array | None:
        """Dwellings or occupants, each blank as its use's mean. None if too few are known."""
        known = np.isfinite(amounts)
        if known.sum() < min(FEWEST_TO_AVERAGE, max(len(amounts) / 2, 1)):
            return None
        counts = np.bincount(self.uses[known], minlength=len(USES))
        sums = np.bincount(self.uses[known], amounts[known], minlength=len(USES))
        means = np.where(counts > 0, sums / np.maximum(counts, 1), amounts[known].mean())
        return np.where(known, amounts, means[self.uses])


def read_register(campaign: Campaign) -> Register:
    """In pages and outside any transaction, so that no writer waits for it."""
    tallied = features.tallies(_sampled_attributes(campaign))
    # Every member sees the chances, and could read a private column back from them.
    encoders = features.encoders(private_in(campaign).out_of(tallied))
    names = [*_IDS, *_NUMBERS, "use", "tag", "visit", "stage", "first_visited_at"]
    names += ["attributes"] if encoders else []
    rows = buildings_of(campaign).order_by("pk").values_list(*names)
    parts: dict[str, list[Array]] = defaultdict(list)
    after = 0
    while True:
        page = list(rows.filter(pk__gt=after)[:READ_AT_ONCE])
        columns = {name: [row[index] for row in page] for index, name in enumerate(names)}
        for name, part in _arrays(columns, encoders).items():
            parts[name].append(part)
        if len(page) < READ_AT_ONCE:
            break
        after = page[-1][0]
    stands = ~np.concatenate(parts.pop("is_gone"))
    found = {name: np.concatenate(parts.pop(name))[stands] for name in list(parts)}
    return Register(
        ids=found["pk"],
        latitude=found["latitude"],
        longitude=found["longitude"],
        districts=found["district"],
        teams=found["team"],
        assignees=found["assignee"],
        uses=found["use"],
        dwellings=found["dwellings"],
        occupants=found["occupants"],
        tags=found["tag"],
        unvisited=found["unvisited"],
        first_visited_s=found["first_visited_s"],
        features=_features(found),
        attributes=features.offered_values(tallied),
        gone=int((~stands).sum()),
    )


def _sampled_attributes(campaign: Campaign) -> list[dict[str, Any]]:
    ids = np.fromiter(
        buildings_of(campaign).order_by("pk").values_list("pk", flat=True).iterator(), np.int64
    )
    chosen = np.random.default_rng(0).permutation(ids)[:SAMPLED].tolist()
    rows = Building.objects.filter(pk__in=chosen).order_by("pk")
    return list(rows.values_list("attributes", flat=True))


def _arrays(page: dict[str, list[Any]], encoders: dict[str, features.Encoder]) -> dict[str, Array]:
    tags = np.array([STRICTNESS[tag] for tag in page["tag"]], np.int8)
    demolished = np.array([stage == Stage.DEMOLISHED for stage in page["stage"]], bool)
    unvisited = np.array([visit == Visit.NOT_VISITED for visit in page["visit"]], bool)
    codes = {use: code for code, use in enumerate(USES)}
    return {
        **{name: np.array([id or 0 for id in page[name]], np.int64) for name in _IDS},
        **{name: np.array(page[name], float) for name in _NUMBERS},
        "use": np.array([codes.get(use, 0) for use in page["use"]], np.int8),
        "tag": tags,
        "is_gone": demolished & (tags == 0),
        "unvisited": unvisited & ~demolished & (tags == 0),
        "first_visited_s": np.array(
            [at and at.timestamp() for at in page["first_visited_at"]], float
        ),
        **{
            f"attribute:{name}": np.array(
                [encode(each.get(name)) for each in page["attributes"]], np.int8
            )
            for name, encode in encoders.items()
        },
    }


def _features(found: dict[str, Array]) -> dict[str, Array]:
    storeys = np.searchsorted(STOREY_BANDS, np.nan_to_num(found["storey_count"]), "right")
    offered = {"use": found["use"], "storeys": storeys}
    offered |= {name: codes for name, codes in found.items() if name.startswith("attribute:")}
    untagged = found["tag"] == 0
    # With no position, a building's district is all that says where it is.
    if np.isnan(found["latitude"][untagged]).sum() > untagged.sum() / 10:
        offered["district"] = found["district"]
    return {
        name: codes
        for name, codes in offered.items()
        if np.count_nonzero(codes[untagged]) >= LEAST_SHARE_KNOWN * untagged.sum()
        and (codes != codes[:1]).any()
    }


def places_in(ids: Array, wanted: Array) -> tuple[Array, Array]:
    """The places in the rising `ids` of those of `wanted` that are there, and which those are."""
    places = np.searchsorted(ids, wanted)
    there = places < len(ids)
    there[there] = ids[places[there]] == wanted[there]
    return places[there], there
