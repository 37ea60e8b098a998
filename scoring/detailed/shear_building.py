"""The pushover of a shear building with rigid floors (ours: Chiu et al. use a 3D model).

Storeys are listed from the ground up. The analysis goes from corner to corner of the storeys'
curves, so it has no step size and nothing to converge.
"""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from scoring.detailed.hinge import Hinge
from scoring.detailed.storey_curve import (
    TOLERANCE,
    Point,
    RisingCurve,
    area_kn_mm,
    last_peak,
    sum_of_hinges,
)

DRIFT_LIMIT = 0.02
MOST_CURVE_POINTS = 200


class Floor(NamedTuple):
    """A storey's height and (count, hinge) pairs, and the weight of the floor that it carries."""

    height_mm: float
    weight_kn: float
    hinges: Sequence[tuple[int, Hinge]]


class State(NamedTuple):
    """The building at one moment of the push."""

    base_shear_kn: float
    floor_displacements_mm: list[float]


class Push(NamedTuple):
    """The ultimate point, the area under the capacity curve up to it, and the whole curve."""

    critical_index: int
    ultimate: State
    area_kn_mm: float
    storey_strengths_kn: list[float]
    states: list[State]


class _Step(NamedTuple):
    critical_drift_mm: float
    load_kn: float
    greatest_load_kn: float


def shear_shares(floors: Sequence[Floor]) -> list[float]:
    """Each storey's share of the base shear, with load in proportion to weight × height (ours)."""
    elevations_mm = accumulate(floor.height_mm for floor in floors)
    loads = [floor.weight_kn * z for floor, z in zip(floors, elevations_mm, strict=True)]
    from_above = list(accumulate(reversed(loads)))[::-1]
    return [load / from_above[0] for load in from_above]


def push(floors: Sequence[Floor]) -> Push:
    """Push to the ultimate state of Chiu et al. (2019), 5.2: peak shear, within 2 % drift."""
    storey_curves = [sum_of_hinges(floor.hinges, DRIFT_LIMIT * floor.height_mm) for floor in floors]
    # With every force divided by its storey's share, all the curves are in base shear.
    curves = [
        [(drift_mm, shear_kn / share) for drift_mm, shear_kn in curve]
        for curve, share in zip(storey_curves, shear_shares(floors), strict=True)
    ]
    limits_kn = [max(force for _, force in curve) for curve in curves]
    lowest_kn = min(limits_kn) * (1 + TOLERANCE)
    critical = next(index for index, limit_kn in enumerate(limits_kn) if limit_kn <= lowest_kn)
    base_shear_kn = limits_kn[critical]

    ultimate = last_peak(curves[critical])
    others = [RisingCurve(curve) for index, curve in enumerate(curves) if index != critical]
    at_ultimate = _Step(curves[critical][ultimate][0], base_shear_kn, base_shear_kn)
    work_kn_mm = sum(other.work_kn_mm(base_shear_kn) for other in others)
    return Push(
        critical_index=critical,
        ultimate=_state(at_ultimate, critical, others),
        area_kn_mm=area_kn_mm(curves[critical][: ultimate + 1]) + work_kn_mm,
        storey_strengths_kn=[max(force for _, force in curve) for curve in storey_curves],
        states=[_state(step, critical, others) for step in _path(curves[critical], others)],
    )


def _state(step: _Step, critical_index: int, others: Sequence[RisingCurve]) -> State:
    """The other storeys stand where they first reached the greatest load so far."""
    drifts_mm = [other.drift_mm(step.greatest_load_kn) for other in others]
    drifts_mm.insert(critical_index, step.critical_drift_mm)
    return State(step.load_kn, list(accumulate(drifts_mm)))


def _path(critical: Sequence[Point], others: Sequence[RisingCurve]) -> list[_Step]:
    """A step at each corner of any storey's curve, thinned if there are too many to draw."""
    # Just past each corner as well, since a storey may cross a dip there at constant load.
    corners_kn = {force for other in others for _, force in other.points[1:]}
    corners_kn |= {
        f1 * (1 + 4 * TOLERANCE)
        for other in others
        for (_, f0), (_, f1) in pairwise(other.points)
        if f0 == f1
    }
    waiting_kn = sorted(corners_kn, reverse=True)

    path = [_Step(0.0, 0.0, 0.0)]
    top_kn = 0.0
    for (x0, f0), (x1, f1) in pairwise(critical):
        stops_kn = [top_kn] if f0 < top_kn * (1 - TOLERANCE) and top_kn < f1 else []
        while waiting_kn and waiting_kn[-1] < f1 * (1 - TOLERANCE):
            stops_kn.append(waiting_kn.pop())
        path += [
            _Step(x0 + (x1 - x0) * (stop_kn - f0) / (f1 - f0), stop_kn, max(top_kn, stop_kn))
            for stop_kn in stops_kn
            if stop_kn > f0
        ]
        top_kn = max(top_kn, f1)
        path.append(_Step(x1, f1, top_kn))

    if len(path) > MOST_CURVE_POINTS:
        ultimate = last_peak([(drift_mm, load_kn) for drift_mm, load_kn, _ in path])
        step = len(path) // (MOST_CURVE_POINTS - 2) + 1
        path = [path[i] for i in sorted({*range(0, len(path), step), ultimate, len(path) - 1})]
    return path
