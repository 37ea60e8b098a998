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


class Push(NamedTuple):
    """The ultimate point, and the base shear against the roof's displacement."""

    critical_index: int
    base_shear_kn: float
    floor_displacements_mm: list[float]
    area_kn_mm: float
    storey_strengths_kn: list[float]
    curve: list[Point]


def shear_shares(floors: Sequence[Floor]) -> list[float]:
    """Each storey's share of the base shear, with load in proportion to weight × height (ours)."""
    elevations_mm = accumulate(floor.height_mm for floor in floors)
    loads = [floor.weight_kn * z for floor, z in zip(floors, elevations_mm, strict=True)]
    from_above = list(accumulate(reversed(loads)))[::-1]
    return [load / from_above[0] for load in from_above]


def push(floors: Sequence[Floor]) -> Push:
    """Push to the ultimate state of Chiu et al. (2019), section 5.2: peak shear, within 2 % drift."""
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
    drifts_mm = [other.drift_mm(base_shear_kn) for other in others]
    drifts_mm.insert(critical, curves[critical][ultimate][0])
    work_kn_mm = sum(other.work_kn_mm(base_shear_kn) for other in others)
    return Push(
        critical_index=critical,
        base_shear_kn=base_shear_kn,
        floor_displacements_mm=list(accumulate(drifts_mm)),
        area_kn_mm=area_kn_mm(curves[critical][: ultimate + 1]) + work_kn_mm,
        storey_strengths_kn=[max(force for _, force in curve) for curve in storey_curves],
        curve=_capacity_curve(curves[critical], others),
    )


def _capacity_curve(critical: Sequence[Point], others: Sequence[RisingCurve]) -> list[Point]:
    """Base shear against roof displacement. While the load falls, the other storeys stay put."""
    # Just past each corner as well, since a storey may cross a dip there at constant load.
    corners_kn = {force for other in others for _, force in other.points[1:]}
    corners_kn |= {
        f1 * (1 + 4 * TOLERANCE)
        for other in others
        for (_, f0), (_, f1) in pairwise(other.points)
        if f0 == f1
    }
    waiting_kn = sorted(corners_kn, reverse=True)

    # The critical storey's drift, the load, and the greatest load so far.
    path = [(0.0, 0.0, 0.0)]
    top_kn = 0.0
    for (x0, f0), (x1, f1) in pairwise(critical):
        stops_kn = [top_kn] if f0 < top_kn * (1 - TOLERANCE) and top_kn < f1 else []
        while waiting_kn and waiting_kn[-1] < f1 * (1 - TOLERANCE):
            stops_kn.append(waiting_kn.pop())
        path += [
            (x0 + (x1 - x0) * (stop_kn - f0) / (f1 - f0), stop_kn, max(top_kn, stop_kn))
            for stop_kn in stops_kn
            if stop_kn > f0
        ]
        top_kn = max(top_kn, f1)
        path.append((x1, f1, top_kn))

    if len(path) > MOST_CURVE_POINTS:
        ultimate = last_peak([(drift_mm, load_kn) for drift_mm, load_kn, _ in path])
        step = len(path) // (MOST_CURVE_POINTS - 2) + 1
        path = [path[i] for i in sorted({*range(0, len(path), step), ultimate, len(path) - 1})]
    return [
        (drift_mm + sum(other.drift_mm(top_kn) for other in others), load_kn)
        for drift_mm, load_kn, top_kn in path
    ]
