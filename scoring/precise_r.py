"""The precise R of one storey and direction, which weighs each member by its strength.

It is 100·dIs/Is of Maeda and Kang (2009), Eq 1, in which the building's weight cancels out.
"""

from collections.abc import Iterable
from math import fsum

from scoring.detailed import index_equations as eq

# Like members: their count, the strength of one in kN or 0, F, and η, which is 1 if unrated.
Share = tuple[int, float, float, float]


def precise_r(acting: Iterable[Iterable[Share]]) -> float | None:
    """From the columns and the walls that act; None where one of the two has no strengths."""
    sound, damaged = [], []
    for kind in acting:
        mean_kn = 0.0
        for count, strength_kn, ductility, factor in kind:
            if not (strength_kn or (mean_kn := mean_kn or _mean_kn(kind))):
                return None
            total_kn = count * (strength_kn or mean_kn)
            sound.append((ductility, total_kn))
            damaged.append((ductility, total_kn * factor))
    return eq.precise_r(eq.basic_index(1, sound), eq.basic_index(1, damaged))


def _mean_kn(kind: Iterable[Share]) -> float:
    """Ours: a member with no strength takes the mean of its kind. 0 if none has one."""
    known = [(count, strength_kn) for count, strength_kn, _, _ in kind if strength_kn]
    return fsum(kn * n for n, kn in known) / sum(n for n, _ in known) if known else 0.0
