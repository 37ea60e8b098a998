"""Capacities of many oscillators from a few analyses, by interpolating between neighbours."""

from collections import defaultdict
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from response_sim.errors import SimulationError
from response_sim.margins import start_search
from response_sim.oscillator import Oscillator
from response_sim.parallel import map_on_cores
from response_sim.record import Channel

Values = NDArray[np.float64]
"""Where two-dimensional, a row is a point: period, ultimate ductility, and damage."""

# The most that neighbouring nodes differ by: in the logarithms of period and ultimate
# ductility, and in `_damage_level`.
SPACINGS = (0.03, 0.1, 0.125)
# Capacity has cliffs. Where a cell's corners differ by more than this ratio, it may hold one.
SMOOTH_RATIO = 1.25
# Nearer to collapse than this, the mainshock may overshoot and leave no margin at all.
HIGHEST_SMOOTH_LEVEL = 1.48
POPULAR_SHARE = 0.1


class Capacities(NamedTuple):
    """Each point's margin at a yield coefficient of 1, and how many searches that took."""

    margins: Values
    analyses: int


def shared_capacities(channel: Channel, points: Values) -> Capacities:
    """Interpolate where that saves work and the grid is smooth; analyse the other points."""
    margins, analyses = np.full(len(points), np.nan), 0
    gridded = _damage_level(points[:, 2], points[:, 1]) <= HIGHEST_SMOOTH_LEVEL
    if gridded.any():
        margins[gridded], analyses = _interpolated(channel, points[gridded])
    left = np.isnan(margins)
    margins[left] = analysed(channel, points[left])
    return Capacities(margins, analyses + int(left.sum()))


def _interpolated(channel: Channel, points: Values) -> Capacities:
    """NaN for each point that needs an analysis of its own."""
    levels = _damage_level(points[:, 2], points[:, 1])
    coordinates = (np.log(points[:, 0]), np.log(points[:, 1]), levels)
    (periods, ultimates, damages), weights = _corners(coordinates)
    corners = np.stack([np.exp(periods), np.exp(ultimates), _damaged_to(damages, ultimates)], -1)
    nodes, node_of_corner = np.unique(corners.reshape(-1, 3).round(12), axis=0, return_inverse=True)
    if len(nodes) >= len(points):
        return Capacities(np.full(len(points), np.nan), 0)
    at_corners = analysed(channel, nodes)[node_of_corner].reshape(weights.shape)
    smooth = at_corners.max(axis=0) < SMOOTH_RATIO * at_corners.min(axis=0)
    return Capacities(np.where(smooth, (at_corners * weights).sum(axis=0), np.nan), len(nodes))


def analysed(channel: Channel, points: Values) -> Values:
    """Each point's own capacity, or NaN. Those that differ only in damage share a first climb."""
    rows_of: dict[tuple[float, float], list[int]] = defaultdict(list)
    for row, (period_s, ultimate_ductility, _) in enumerate(points.tolist()):
        rows_of[period_s, ultimate_ductility].append(row)
    margins = np.full(len(points), np.nan)

    def analyse(shape: tuple[float, float]) -> None:
        # One period that this record cannot serve must not stop a whole city.
        with suppress(SimulationError):
            search = start_search(channel, Oscillator(shape[0], 1, shape[1]))
            for row in rows_of[shape]:
                margins[row] = abs(search.collapse_factor(float(points[row, 2])))

    map_on_cores(analyse, list(rows_of))
    return margins


def _damage_level(damaged_to: Values, ultimate_ductility: Values) -> Values:
    """0 undamaged, 1/2 at yield, 1 at μmax and 3/2 at μu: the backbone's corners line up."""
    past_yield = np.maximum(damaged_to - 1, 0) / (ultimate_ductility - 1)
    level: Values = np.minimum(damaged_to, 1) / 2 + past_yield
    return level


def _damaged_to(levels: Values, log_ultimate: Values) -> Values:
    past_yield = np.maximum(levels - 0.5, 0) * np.expm1(log_ultimate)
    damaged_to: Values = 2 * np.minimum(levels, 0.5) + past_yield
    return damaged_to


def _corners(coordinates: tuple[Values, ...]) -> tuple[Values, Values]:
    """Each point's eight corners, indexed by axis, corner and point, and their weights."""
    sides = [_sides(values, spacing) for values, spacing in zip(coordinates, SPACINGS, strict=True)]
    corners = np.array(list(product(*sides)))
    return corners[:, :, 0].swapaxes(0, 1), corners[:, :, 1].prod(axis=1)


def _sides(values: Values, spacing: float) -> list[tuple[Values, Values]]:
    """The node below each value and the node above, with their weights."""
    nodes = _nodes(values, spacing)
    below = nodes[np.searchsorted(nodes, values, "right") - 1]
    above = nodes[np.searchsorted(nodes, values, "left")]
    share = (values - below) / np.where(above > below, above - below, 1)
    return [(below, 1 - share), (above, share)]


def _nodes(values: Values, spacing: float) -> Values:
    """The values themselves if they are few. Else a lattice, and values that many points share."""
    distinct, counts = np.unique(values, return_counts=True)
    lattice = np.arange(np.floor(distinct[0] / spacing) + 1, distinct[-1] / spacing) * spacing
    if len(distinct) <= len(lattice) + 2:
        return distinct
    popular = distinct[counts >= POPULAR_SHARE * len(values)]
    return np.unique(np.concatenate([distinct[[0, -1]], lattice, popular]))
