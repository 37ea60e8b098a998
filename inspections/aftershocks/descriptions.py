"""Records and grids as JSON: the same for the command line, the API and the pages."""

from datetime import UTC, datetime
from typing import Any

import numpy as np

from inspections.aftershocks.messages import stored
from response_sim import G_M_S2, Channel, Record, response_spectrum
from response_sim.shakemap import ShakeMap
from response_sim.thinning import thin_series

PLOT_VERSION = 1
MOST_TRACE_POINTS = 1_500
GRID_FORMAT = "shakemap_grid"


def record_summary(record: Record) -> dict[str, Any]:
    return {
        "format": record.format,
        "description": record.description,
        "channels": [
            {
                "name": channel.name,
                "vertical": channel.vertical,
                "dt_s": channel.dt_s,
                "points": channel.points,
                "pga_m_s2": channel.pga_m_s2,
            }
            for channel in record.channels
        ],
        "warnings": [stored(each) | {"message": str(each)} for each in record.warnings],
    }


def grid_summary(grid: ShakeMap) -> dict[str, Any]:
    peaks_g = grid.pga_nodes_g
    return {
        "format": GRID_FORMAT,
        "event": vars(grid.event),
        "bounds": dict(zip(("west", "south", "east", "north"), grid.bounds, strict=True)),
        "points": grid.latitudes.size * grid.longitudes.size,
        "pga_m_s2": None if peaks_g is None else float(peaks_g.max()) * G_M_S2,
        "has_psa03": grid.has_psa03,
    }


def event_time(text: str) -> datetime | None:
    """Parse a ShakeMap's time, which ends with UTC or GMT in 3.5, and Z or nothing in 4."""
    try:
        moment = datetime.fromisoformat(text.removesuffix("UTC").removesuffix("GMT").strip())
    except ValueError:
        return None
    if not 1900 <= moment.year < 3000:
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=UTC)


def peak_g(record: Record) -> float:
    return max(channel.pga_m_s2 for channel in record.horizontal) / G_M_S2


def plot_record(record: Record) -> dict[str, Any]:
    """Each channel's trace and 5 % spectrum, in g."""
    return {"version": PLOT_VERSION, "channels": [_plot(channel) for channel in record.channels]}


def _plot(channel: Channel) -> dict[str, Any]:
    kept = thin_series(channel.acceleration_m_s2, MOST_TRACE_POINTS)
    spectrum = response_spectrum(channel)
    return {
        "name": channel.name,
        "time_s": np.round(kept * channel.dt_s, 6).tolist(),
        "acceleration_g": np.round(channel.acceleration_m_s2[kept] / G_M_S2, 6).tolist(),
        "periods_s": spectrum.periods_s.tolist(),
        "spectrum_g": np.round(spectrum.acceleration_m_s2 / G_M_S2, 6).tolist(),
    }
