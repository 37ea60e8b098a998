"""The fewest steps of damage class, among like members of one storey, that change the tag."""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from math import inf
from typing import NamedTuple

from scoring.confidence.results import Change, Edit
from scoring.confidence.rows import Path, reclassified, split_off
from scoring.confidence.sentences import TAG_WORDS
from scoring.confidence.trials import Trials, WorkLimitReached, move
from scoring.damage import SEVERITY, damage_class
from scoring.findings import finding
from scoring.reduction import reduction_factor
from scoring.survey import AXES, DAMAGE_CLASSES, Axis, DamageClass, Kind
from scoring.tagging.tables import MEMBER_TAGS
from scoring.tags import Tag
from scoring.tally import Cell, Tally, cell_of

MAX_LISTED = 3
_KINDS: tuple[Kind, ...] = ("column", "wall", "beam", "infill")
_RANKS = {
    (kind, damage): (-SEVERITY[damage], _KINDS.index(kind))
    for kind in _KINDS
    for damage in DAMAGE_CLASSES
}
_Group = tuple[int, Kind, DamageClass]  # like members of one storey, by its level


class _Move(NamedTuple):
    """Members of one kind and class go to the class `after`, in the order of `cells`."""

    storey: Tally
    cells: tuple[Cell, ...]
    after: DamageClass

    def taken(self, count: int) -> dict[Cell, int]:
        taken = {}
        for cell in self.cells:
            if count:
                taken[cell] = min(count, self.storey.cells[cell])
                count -= taken[cell]
        return taken


class _Best:
    """The changes that tie for the fewest steps so far: the first found for each group."""

    def __init__(self) -> None:
        self.steps = inf
        self.changes: dict[_Group, tuple[_Move, int, Tag | None]] = {}

    def most_steps(self, group: _Group) -> float:
        """What a change to this group may take, if it is to be listed."""
        has_room = group not in self.changes and len(self.changes) < MAX_LISTED
        return self.steps if has_room else self.steps - 1

    def add(self, group: _Group, steps: int, change: tuple[_Move, int, Tag | None]) -> None:
        if steps < self.steps:
            self.steps, self.changes = steps, {}
        self.changes[group] = change


def member_changes(trials: Trials, *, worse: bool) -> tuple[list[Change], bool]:
    """The changes that tie for the fewest steps, and whether the search ran to its end."""
    best, complete = _Best(), True
    try:
        groups = _groups(trials, worse)
        for classes in range(1, len(DAMAGE_CLASSES)):
            for group, storey in groups if classes <= best.steps else ():
                if classes <= best.most_steps(group):
                    _search(trials, storey, group, classes if worse else -classes, best)
    except WorkLimitReached:
        complete = False
    return [_change(trials, *each) for each in best.changes.values()], complete


def _groups(trials: Trials, worse: bool) -> list[tuple[_Group, Tally]]:
    """The most damaged members first."""
    groups = [
        ((storey.level, kind, before), storey)
        for storey in trials.evidence.tallies
        if worse or _holds_the_tag(trials, storey, storey.cells)
        for kind, before in storey.classes
        if before and (worse or _holds_the_tag(trials, storey, _cells_of(storey, kind, before)))
    ]
    return sorted(groups, key=lambda each: _RANKS[each[0][1:]])


def _cells_of(storey: Tally, kind: Kind, damage: DamageClass) -> list[Cell]:
    return sorted([cell for cell in storey.cells if cell.damage == damage and cell.kind == kind])


def _holds_the_tag(trials: Trials, storey: Tally, cells: Iterable[Cell]) -> bool:
    """If the tag would stand with these undamaged, no lesser change to them can help."""
    damaged = {cell: storey.cells[cell] for cell in cells if SEVERITY[cell.damage] > 0}
    return bool(damaged) and _tag_if(trials, storey, damaged, "0", milder=True) != trials.tag


def _tag_if(
    trials: Trials, storey: Tally, taken: dict[Cell, int], after: DamageClass, *, milder: bool
) -> Tag | None:
    cells = dict(storey.cells)
    for cell, count in taken.items():
        move(cells, cell, cell.in_class(after), count)
    return trials.tag_with_cells(storey.level, cells, milder=milder)


def _search(trials: Trials, storey: Tally, group: _Group, shift: int, best: _Best) -> None:
    """Try this group `shift` classes worse, with its members in each order."""
    _, kind, before = group
    if not 0 <= SEVERITY[before] + shift < len(DAMAGE_CLASSES):
        return
    after, classes = DAMAGE_CLASSES[SEVERITY[before] + shift], abs(shift)
    tags: dict[frozenset[tuple[Cell, int]], Tag | None] = {}

    def tag(candidate: _Move, count: int) -> Tag | None:
        taken = candidate.taken(count)
        if (key := frozenset(taken.items())) not in tags:
            tags[key] = _tag_if(trials, storey, taken, after, milder=shift < 0)
        return tags[key]

    # Only a guess at what to try first: in some classes, one member gives a tag of its own.
    one_first = shift > 0 and MEMBER_TAGS[kind].get(after, trials.tag) != trials.tag
    size = storey.classes[kind, before]
    for order in _orders(trials, _cells_of(storey, kind, before), after):
        candidate = _Move(storey, order, after)
        most = int(min(size, best.most_steps(group) / classes))
        if count := _fewest_members(partial(tag, candidate), trials.tag, most, one_first):
            best.add(group, count * classes, (candidate, count, tag(candidate, count)))
        if best.most_steps(group) < classes or (not count and most == size):
            return


def _fewest_members(
    tag: Callable[[int], Tag | None], now: Tag | None, most: int, one_first: bool
) -> int | None:
    """Bisection is sound because worse damage never gives a milder tag."""
    if one_first and tag(1) != now:
        return 1
    if tag(most) == now:
        return None
    return 1 + bisect_left(range(1, most), True, key=lambda count: tag(count) != now)


def _orders(trials: Trials, cells: list[Cell], after: DamageClass) -> Iterator[tuple[Cell, ...]]:
    """Along each axis, first the members that move R the most, then those for the precise R."""
    table = trials.survey.options.reduction_table

    def effect(cell: Cell, axis: Axis, precise: bool) -> tuple[bool, float]:
        if cell.kind == "infill" or not cell.acts(axis):
            return cell.wide_shear_crack, 0
        mode, strength_kn, _ = cell.along(axis)
        was, becomes = (reduction_factor(table, cell.kind, mode, c) for c in (cell.damage, after))
        return cell.wide_shear_crack, (strength_kn if precise else cell.weight) * abs(was - becomes)

    if len(cells) == 1:
        yield tuple(cells)
        return
    for precise in (False, True) if trials.evidence.precise_r else (False,):
        for axis in AXES:
            key = partial(effect, axis=axis, precise=precise)
            yield tuple(sorted(cells, key=key, reverse=True))


def _change(trials: Trials, chosen: _Move, count: int, tag: Tag | None) -> Change:
    first = chosen.cells[0]
    sentence = finding(
        f"if_{first.kind}",
        count=count,
        before=first.damage or "",
        after=chosen.after,
        storey=chosen.storey.level,
        tag=TAG_WORDS[tag],
    )
    steps = count * abs(SEVERITY[chosen.after] - SEVERITY[first.damage])
    return {**sentence, "tag": tag, "steps": steps, "edits": _edits(trials, chosen, count)}


def _edits(trials: Trials, chosen: _Move, count: int) -> list[Edit]:
    """Only the last cell is taken in part, so at most one row is split."""
    storeys, structure = trials.survey.storeys, trials.survey.structure
    index = [storey.level for storey in storeys].index(chosen.storey.level)
    members, first, wanted = storeys[index].members, chosen.cells[0], chosen.taken(count)
    edits = []
    for row, member in enumerate(members):
        if member.kind != first.kind or damage_class(member, structure) != first.damage:
            continue
        if left := wanted.get(cell := cell_of(member, structure)):
            path: Path = ["storeys", index, "members", row]
            if left >= member.count:
                edits += reclassified(path, member, chosen.after)
            else:
                edits += split_off(path, member, left, chosen.after, len(members))
            wanted[cell] = max(0, left - member.count)
            if not any(wanted.values()):
                break
    return edits
