from inspections import counts
from inspections.jobs.kinds import chore

# The sweeper has other duties.
TURN_S = 4


@chore(every_s=2)
def fold_counts() -> None:
    counts.fold_all(for_s=TURN_S)


@chore(every_s=10)
def vacuum_counts() -> None:
    counts.vacuum()
