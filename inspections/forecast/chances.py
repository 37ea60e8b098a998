"""Each building's chance of red, as it is kept for the map, the filters and the next day."""

import io
import time
from datetime import datetime
from functools import lru_cache
from typing import Any

import numpy as np
from django.db import connection, transaction

from inspections.forecast.register import READ_AT_ONCE, Array, Register, places_in
from inspections.lib.bulk import table_of
from inspections.models.campaigns import Campaign
from inspections.models.forecasts import CHANCE_STEPS_PERCENT, BuildingForecast, Chances

WRITTEN_AT_ONCE = 1000
MOST_CELLS_ACROSS = 60
# A tile is 256 pixels wide, so this makes a cell 16.
LEVELS_BELOW_ZOOM = 4
FINEST_LEVEL = 21


def packed(register: Register, p_red: Array) -> bytes:
    untagged, file = register.tags == 0, io.BytesIO()
    np.savez_compressed(
        file,
        id_steps=np.diff(register.ids[untagged], prepend=0),
        latitude=register.latitude[untagged].astype(np.float32),
        longitude=register.longitude[untagged].astype(np.float32),
        p_red=p_red[untagged].astype(np.float16),
    )
    return file.getvalue()


def unpacked(chances: Chances) -> dict[str, Array]:
    """Empty if a newer forecast has just replaced it."""
    return _unpacked(chances.pk, chances.made_at)


@lru_cache(maxsize=2)
def _unpacked(pk: int, made_at: datetime) -> dict[str, Array]:
    content = Chances.objects.filter(pk=pk).values_list("arrays", flat=True).first()
    if content is None:
        return {}
    with np.load(io.BytesIO(content)) as arrays:
        return {name: arrays[name] for name in arrays.files}


def latest_chances(campaign: Campaign, *, is_baseline: bool = False) -> Chances | None:
    rows = Chances.objects.filter(campaign_id=campaign.pk, is_baseline=is_baseline)
    return rows.defer("arrays").first()


def map_cells(campaign: Campaign, box: tuple[float, ...], zoom: int) -> list[dict[str, Any]]:
    """The untagged buildings in each cell of a grid, with their mean chance of red."""
    chances = latest_chances(campaign)
    if not chances or not (arrays := unpacked(chances)):
        return []
    west, south, east, north = box
    width = 360 / 2 ** min(zoom + LEVELS_BELOW_ZOOM, FINEST_LEVEL)
    while max(east - west, north - south) > 2 * MOST_CELLS_ACROSS * width:
        width *= 2
    # Square on the screen, by steps, so that the cells stay in place as the map is moved.
    height = width * max(round(float(np.cos(np.radians((south + north) / 2))), 1), 0.1)
    longitude, latitude = arrays["longitude"], arrays["latitude"]
    near = (longitude >= west - width) & (longitude <= east + width)
    near &= (latitude >= south - height) & (latitude <= north + height)
    x = np.floor((longitude[near].astype(float) + 180) / width).astype(np.int64)
    y = np.floor((latitude[near].astype(float) + 90) / height).astype(np.int64)
    cells, cell_of, counts = np.unique(x << 32 | y, return_inverse=True, return_counts=True)
    means = np.bincount(cell_of, arrays["p_red"][near]) / counts
    corners = zip((cells >> 32) * width - 180, (cells & 0xFFFFFFFF) * height - 90, strict=True)
    return [
        {
            "bounds": [round(float(edge), 6) for edge in (w, s, w + width, s + height)],
            "buildings": int(count),
            "chance": round(float(mean), 3),
        }
        for (w, s), count, mean in zip(corners, counts, means, strict=True)
    ]


def store_for_filters(
    campaign: Campaign, register: Register, p_red: Array, shaking_g: Array | None
) -> None:
    """Write only the rows that differ, a few at a time, so that no inspection waits."""
    steps = np.array([0, *CHANCE_STEPS_PERCENT])
    percent = steps[np.searchsorted(steps, 100 * p_red, "right") - 1] * (register.tags == 0)
    shaking_mg = np.zeros(len(p_red)) if shaking_g is None else np.nan_to_num(shaking_g) * 1000
    wanted = np.column_stack([register.ids, shaking_mg.round().astype(np.int64), percent])
    stored = _stored_rows(campaign)
    places, there = places_in(register.ids, stored[:, 0])
    # A building with no row has neither a shaking nor a chance.
    now = wanted * [1, 0, 0]
    now[places] = stored[there]
    left_over = stored[~there & stored[:, 1:].any(axis=1)] * [1, 0, 0]
    changed = np.concatenate([wanted[(now != wanted).any(axis=1)], left_over])
    changed = changed[np.argsort(changed[:, 0])]
    for start in range(0, len(changed), WRITTEN_AT_ONCE):
        part = changed[start : start + WRITTEN_AT_ONCE].tolist()
        _write([(campaign.pk, *row) for row in part])


def _stored_rows(campaign: Campaign) -> Array:
    rows = BuildingForecast.objects.filter(campaign_id=campaign.pk)
    values = rows.values_list("pk", "shaking_mg", "chance_percent").iterator(READ_AT_ONCE)
    return np.fromiter(values, np.dtype((np.int64, 3)))


def _write(rows: list[tuple[int, ...]]) -> None:
    began_s = time.monotonic()
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {table_of(BuildingForecast)}"
            " (campaign_id, id, shaking_mg, chance_percent) VALUES (%s, %s, %s, %s)"
            " ON CONFLICT (id) DO UPDATE"
            " SET shaking_mg = excluded.shaking_mg, chance_percent = excluded.chance_percent",
            rows,
        )
    if connection.vendor == "sqlite":
        # It has one writer, and keeps no queue for those that wait.
        time.sleep(2 * (time.monotonic() - began_s))
