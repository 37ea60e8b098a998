"""USGS ShakeMap grids: how hard the ground shook at any place."""

from dataclasses import dataclass
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import ArrayLike, NDArray

from response_sim.readers import grid
from response_sim.readers.grid import is_shakemap
from response_sim.readers.messages import excerpt, refusal
from response_sim.readers.numbers import Floats
from response_sim.readers.text import MEGABYTE, Source, load

__all__ = ["MAX_SHAKEMAP_BYTES", "Event", "ShakeMap", "is_shakemap", "read_shakemap"]

MAX_SHAKEMAP_BYTES = 100 * MEGABYTE
_EDGE_DEGREES = 1e-9  # so that rounding cannot push a place on the edge outside


@dataclass(frozen=True)
class Event:
    """The earthquake, as far as the grid describes it. `time` is as the file writes it."""

    id: str = ""
    description: str = ""
    time: str = ""
    magnitude: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    depth_km: float | None = None


@dataclass(frozen=True, eq=False)
class ShakeMap:
    """Shaking at nodes indexed [latitude, longitude]; both axes rise in even steps.

    On a grid that crosses the antimeridian, longitudes run on past 180. It has PGA, PSA03 or both.
    """

    event: Event
    latitudes: Floats
    longitudes: Floats
    pga_nodes_g: Floats | None
    psa03_nodes_g: Floats | None = None

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, in degrees."""
        west, east = self.longitudes[[0, -1]].tolist()
        south, north = self.latitudes[[0, -1]].tolist()
        return west, south, east, north

    @property
    def has_pga(self) -> bool:
        return self.pga_nodes_g is not None

    @property
    def has_psa03(self) -> bool:
        return self.psa03_nodes_g is not None

    def pga_g(self, latitudes: ArrayLike, longitudes: ArrayLike) -> Floats:
        """Peak ground acceleration, interpolated bilinearly; NaN where the grid has none."""
        return self._interpolate(self.pga_nodes_g, latitudes, longitudes)

    def psa03_g(self, latitudes: ArrayLike, longitudes: ArrayLike) -> Floats:
        """Spectral acceleration at 0.3 s and 5 % damping; NaN everywhere if the grid has none."""
        return self._interpolate(self.psa03_nodes_g, latitudes, longitudes)

    def _interpolate(
        self, nodes: Floats | None, latitudes: ArrayLike, longitudes: ArrayLike
    ) -> Floats:
        if nodes is None:
            return np.full(np.broadcast(latitudes, longitudes).shape, np.nan)
        seam = self.longitudes[0] - _EDGE_DEGREES
        with np.errstate(invalid="ignore"):
            unwrapped = (np.asarray(longitudes, dtype=float) - seam) % 360 + seam
        row, north = _locate(self.latitudes, np.asarray(latitudes, dtype=float))
        column, east = _locate(self.longitudes, unwrapped)
        south_edge = (1 - east) * nodes[row, column] + east * nodes[row, column + 1]
        north_edge = (1 - east) * nodes[row + 1, column] + east * nodes[row + 1, column + 1]
        return np.asarray((1 - north) * south_edge + north * north_edge)


def _locate(axis: Floats, degrees: Floats) -> tuple[NDArray[np.intp], Floats]:
    """Each place's cell, and its fraction of the way across: NaN off the axis."""
    cell = np.clip(np.searchsorted(axis, degrees) - 1, 0, len(axis) - 2)
    inside = (degrees >= axis[0] - _EDGE_DEGREES) & (degrees <= axis[-1] + _EDGE_DEGREES)
    fraction = (degrees - axis[cell]) / (axis[cell + 1] - axis[cell])
    return cell, np.where(inside, np.clip(fraction, 0, 1), np.nan)


def read_shakemap(source: Source) -> ShakeMap:
    """Read a grid.xml from its bytes or its path. Raises RecordError, saying why, if it cannot."""
    root = grid.parse(load(source, MAX_SHAKEMAP_BYTES))
    latitudes, longitudes, fields = grid.read_nodes(root)
    # A field of zeros was never computed, and would make every building look safe.
    fields = {name: nodes for name, nodes in fields.items() if nodes.any()}
    if not fields:
        raise refusal("grid_incomplete", field="PGA")
    return ShakeMap(_event(root), latitudes, longitudes, fields.get("PGA"), fields.get("PSA03"))


def _event(root: Element) -> Event:
    event = root.find("{*}event")
    if event is None:
        return Event(id=excerpt(root.get("event_id", "")))
    return Event(
        id=excerpt(event.get("event_id") or root.get("event_id", "")),
        description=excerpt(event.get("event_description", ""), 200),
        time=excerpt(event.get("event_timestamp", "")),
        magnitude=grid.attribute_number(event, "magnitude"),
        latitude=grid.attribute_number(event, "lat"),
        longitude=grid.attribute_number(event, "lon"),
        depth_km=grid.attribute_number(event, "depth"),
    )
