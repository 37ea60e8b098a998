from inspections import counts

# The sweeper has other duties.
TURN_S = 4


def fold_counts() -> None:
    counts.fold_all(for_s=TURN_S)


def vacuum_counts() -> None:
    counts.vacuum()
