"""Counts that cost the same to read however many buildings there are, and are never stale.

Triggers note each change of a building as deltas, which waits for no other writer. The sweeper
folds the deltas into the counts. A read adds those not yet folded, in the same statement.
"""

from inspections.counts.folding import fold, fold_all
from inspections.counts.installation import install, make_way_for, rebuild
from inspections.counts.upkeep import vacuum

__all__ = ["fold", "fold_all", "install", "make_way_for", "rebuild", "vacuum"]
