"""The samples of records and the nodes of grids, kept as files that never change."""

import hashlib
import io
from functools import lru_cache
from typing import Any
from uuid import uuid4

import numpy as np
from django.core.files.storage import default_storage

from inspections.lib import disk
from inspections.models.records import MotionRecord
from response_sim import Channel, Record
from response_sim.shakemap import Event, ShakeMap

VERSION = 1


def save_samples(record: Record) -> str:
    return _save("records", {str(n): c.acceleration_m_s2 for n, c in enumerate(record.channels)})


def samples_sha256(record: Record) -> str:
    digest = hashlib.sha256()
    for channel in record.channels:
        digest.update(f"{channel.vertical} {channel.dt_s} {channel.points}".encode())
        digest.update(channel.acceleration_m_s2.tobytes())
    return digest.hexdigest()


def load_record(row: MotionRecord) -> Record:
    samples = _load(row.samples_path)
    channels = tuple(
        Channel(each["name"], each["vertical"], each["dt_s"], samples[str(n)])
        for n, each in enumerate(row.summary["channels"])
    )
    return Record(row.summary["format"], channels, row.summary["description"])


def save_grid(grid: ShakeMap) -> str:
    nodes = {name: part for name, part in vars(grid).items() if isinstance(part, np.ndarray)}
    return _save("grids", nodes)


def load_grid(path: str) -> ShakeMap:
    nodes: dict[str, Any] = {"pga_nodes_g": None, **_load(path)}
    return ShakeMap(Event(), **nodes)


def _save(folder: str, arrays: dict[str, Any]) -> str:
    """On the disk, and not only in its cache, before any row names it."""
    packed = io.BytesIO()
    np.savez_compressed(packed, version=VERSION, **arrays)
    return disk.store(f"aftershock/{folder}/{uuid4().hex}.npz", [packed.getvalue()])


@lru_cache(maxsize=2)
def _load(path: str) -> dict[str, Any]:
    with default_storage.open(path) as file, np.load(file) as arrays:
        return {name: arrays[name] for name in arrays.files if name != "version"}
