"""The precise R of one storey and direction, which weighs each member by its strength.

It is 100·dIs/Is of Maeda and Kang (2009), Eq 1, in which the building's weight cancels out.
"""

from math import fsum

from scoring.detailed import index_equations as eq
from scoring.reduction import reduction_factor
from scoring.survey import Axis, ReductionTable
from scoring.tally import VERTICAL, Tally


def precise_r(storey: Tally, axis: Axis, table: ReductionTable) -> float | None:
    """R by strengths; None where some kind has none. Unrated members count as sound."""
    sound, damaged = [], []
    for kind in VERTICAL:
        acting = [(c, n) for c, n in storey.cells.items() if c.kind == kind and c.acts(axis)]
        known = [(kn, n) for cell, n in acting if (kn := cell.along(axis).strength_kn)]
        if not acting:
            continue
        if not known:
            return None
        # Ours: a member with no strength takes the mean of its kind.
        mean_kn = fsum(kn * n for kn, n in known) / sum(n for _, n in known)
        for cell, count in acting:
            mode, strength_kn, ductility = cell.along(axis)
            total_kn = count * (strength_kn or mean_kn)
            sound.append((ductility, total_kn))
            damaged.append((ductility, total_kn * reduction_factor(table, kind, mode, cell.damage)))
    return eq.precise_r(eq.basic_index(1, sound), eq.basic_index(1, damaged))
