"""Check the callers' sequences, which have one entry a building, and turn them into arrays."""

import math
from collections.abc import Collection, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Column = Collection[Any]
Floats = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

TAGS = ("green", "yellow", "red")
UNKNOWN, GREEN, YELLOW, RED = -1, 0, 1, 2
EARTH_RADIUS_KM = 6371.0


def _check_length(name: str, values: Column, count: int) -> None:
    is_sequence = isinstance(values, Collection) and not isinstance(values, str)
    if not is_sequence or getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{name} must be a sequence with one entry a building.")
    if len(values) != count:
        raise ValueError(f"{name} has {len(values)} entries, but there are {count} buildings.")


def _is_blank(value: object) -> bool:
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float | np.floating) and math.isnan(value))


def whole_number(name: str, value: object) -> int:
    if not isinstance(value, int | np.integer) or value < 0:
        raise ValueError(f"{name} is {value!r}, but must be a whole number, 0 or more.")
    return int(value)


def numbers(
    name: str, values: Column, count: int, low: float = 0, high: float = math.inf
) -> Floats:
    """NaN stands for a missing number."""
    _check_length(name, values, count)
    try:
        array = np.asarray(values, dtype=np.float64).reshape(count)
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must hold numbers or None: {error}") from None
    wrong = np.flatnonzero(np.isinf(array) | (array < low) | (array > high))
    if wrong.size:
        limits = f"from {low:g} to {high:g}" if high < math.inf else f"finite and {low:g} or more"
        raise ValueError(f"{name}[{wrong[0]}] is {array[wrong[0]]:g}, but must be {limits}.")
    return array


def flags(name: str, values: Column | None, count: int) -> Flags:
    if values is None:
        return np.zeros(count, dtype=bool)
    array = np.nan_to_num(numbers(name, values, count, -math.inf))
    wrong = np.flatnonzero((array != 0) & (array != 1))
    if wrong.size:
        raise ValueError(f"{name}[{wrong[0]}] is {array[wrong[0]]:g}, but must be true or false.")
    return array.astype(bool)


def categories(name: str, values: Column, count: int) -> tuple[list[Hashable], Indices]:
    """The labels in order of appearance, and each building's index among them."""
    _check_length(name, values, count)
    entries = values.tolist() if isinstance(values, np.ndarray) else values
    seen: dict[Hashable, int] = {}
    # No NaN equals another, so each would become a label of its own.
    codes = (seen.setdefault(v if v == v else None, len(seen)) for v in entries)
    try:
        array = np.fromiter(codes, dtype=np.int32, count=count)
    except TypeError as error:
        raise ValueError(f"{name} must hold plain labels: {error}") from None
    return list(seen), array


def feature_codes(name: str, values: Column, count: int) -> Indices:
    """Like `categories`, with every kind of blank as one category."""
    labels, codes = categories(f"features[{name!r}]", values, count)
    _, merged = categories(name, [None if _is_blank(v) else v for v in labels], len(labels))
    return merged[codes]


def tag_codes(tags: Column, count: int) -> Indices:
    labels, codes = categories("tags", tags, count)
    for code, label in enumerate(labels):
        if label not in TAGS and not _is_blank(label):
            raise ValueError(
                f"tags[{np.argmax(codes == code)}] is {label!r}, "
                "but must be 'green', 'yellow', 'red' or None."
            )
    known = [TAGS.index(label) if label in TAGS else UNKNOWN for label in labels]
    return np.array(known, dtype=np.int8)[codes]


def positions_km(latitude: Column, longitude: Column) -> Floats:
    """East and north of the buildings' middle, or NaN.

    The projection is azimuthal equidistant, so the poles and the 180th meridian are like anywhere
    else. Its middle is a median, which a few mistyped positions cannot drag away.
    """
    count = len(latitude)
    lat = np.radians(numbers("latitude", latitude, count, -90, 90))
    lon = np.radians(numbers("longitude", longitude, count, -360, 360))
    placed = ~np.isnan(lat + lon)
    if not placed.any():
        return np.full((count, 2), np.nan)
    lat_0 = np.median(lat[placed])
    lon = lon - np.arctan2(np.median(np.sin(lon[placed])), np.median(np.cos(lon[placed])))
    east = np.cos(lat) * np.sin(lon)
    north = np.cos(lat_0) * np.sin(lat) - np.sin(lat_0) * np.cos(lat) * np.cos(lon)
    up = np.sin(lat_0) * np.sin(lat) + np.cos(lat_0) * np.cos(lat) * np.cos(lon)
    distance_km = EARTH_RADIUS_KM * np.arctan2(np.hypot(east, north), up)
    bearing = np.arctan2(east, north)
    return np.column_stack([distance_km * np.sin(bearing), distance_km * np.cos(bearing)])


def square_keys(corners: Floats) -> Indices:
    """One integer for each pair of whole numbers."""
    whole = corners.astype(np.int64)
    return whole[:, 0] * 2**31 + whole[:, 1]
