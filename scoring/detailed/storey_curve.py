"""A storey's shear against its drift: the exact sum of its hinges, as a polyline."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise

from scoring.detailed.hinge import Hinge

# A displacement in mm and a force in kN. A sudden loss is two points at one displacement.
Point = tuple[float, float]

# Forces this close, relatively, are the same force.
TOLERANCE = 1e-9
# Slopes are summed as whole multiples of this, exactly. In floats, one steep fall would leave
# a remainder that tilts every later plateau, and so moves the ultimate point.
_SLOPE_UNIT = 2.0**-200


def sum_of_hinges(hinges: Iterable[tuple[int, Hinge]], limit_mm: float) -> list[Point]:
    """The curve of (count, hinge) pairs that share one drift, up to the limit or the last loss."""
    bends: defaultdict[float, int] = defaultdict(int)
    drops_kn: defaultdict[float, float] = defaultdict(float)
    for count, (strength_kn, yield_mm, plateau_end_mm, collapse_mm) in hinges:
        if yield_mm == 0:
            continue
        total_kn = count * strength_kn
        rise = round(total_kn / yield_mm / _SLOPE_UNIT)
        bends[0.0] += rise
        bends[yield_mm] -= rise
        fall = 0
        if collapse_mm > plateau_end_mm:
            fall = round(total_kn / (collapse_mm - plateau_end_mm) / _SLOPE_UNIT)
        else:
            drops_kn[collapse_mm] += total_kn
        bends[plateau_end_mm] -= fall
        bends[collapse_mm] += fall

    curve = [(0.0, 0.0)]
    slope, shear_kn = 0, 0.0
    for start_mm, corner_mm in pairwise(sorted(bends)):
        slope += bends[start_mm]
        end_mm = min(corner_mm, limit_mm)
        shear_kn = max(0.0, shear_kn + slope * _SLOPE_UNIT * (end_mm - start_mm))
        curve.append((end_mm, shear_kn))
        if end_mm == limit_mm:
            break
        if end_mm in drops_kn:
            shear_kn = max(0.0, shear_kn - drops_kn[end_mm])
            curve.append((end_mm, shear_kn))
    return curve


def last_peak(curve: Sequence[Point]) -> int:
    """The index of the last point at which the curve holds its greatest force."""
    enough_kn = max(force for _, force in curve) * (1 - TOLERANCE)
    return max(index for index, (_, force) in enumerate(curve) if force >= enough_kn)


def area_kn_mm(curve: Iterable[Point]) -> float:
    """The area under a polyline."""
    return sum((x1 - x0) * (f0 + f1) / 2 for (x0, f0), (x1, f1) in pairwise(curve))


class RisingCurve:
    """A storey under a load that only grows: it passes any dip in its curve at constant load."""

    def __init__(self, curve: Sequence[Point]) -> None:
        self.points = [curve[0]]
        for (x0, f0), (x1, f1) in pairwise(curve):
            top_mm, top_kn = self.points[-1]
            if f1 > top_kn * (1 + TOLERANCE):
                regained_mm = x0 + (x1 - x0) * max(0.0, top_kn - f0) / (f1 - f0)
                if regained_mm > top_mm:
                    self.points.append((regained_mm, top_kn))
                self.points.append((x1, f1))
        self._forces_kn = [force for _, force in self.points]

    def _reach(self, shear_kn: float) -> tuple[int, float]:
        index = min(bisect_left(self._forces_kn, shear_kn * (1 - TOLERANCE)), len(self.points) - 1)
        x1, f1 = self.points[index]
        if index == 0 or shear_kn >= f1:
            return index, x1
        x0, f0 = self.points[index - 1]
        return index, x0 + (x1 - x0) * (shear_kn - f0) / (f1 - f0)

    def drift_mm(self, shear_kn: float) -> float:
        """Where the storey first reaches this shear."""
        return self._reach(shear_kn)[1]

    def work_kn_mm(self, shear_kn: float) -> float:
        """The area under the curve up to there."""
        index, drift_mm = self._reach(shear_kn)
        return area_kn_mm([*self.points[:index], (drift_mm, shear_kn)])
