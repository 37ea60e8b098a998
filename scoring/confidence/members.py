"""The fewest steps of damage class, among like members of one storey, that change the tag."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from scoring.confidence.results import Change, Edit
from scoring.confidence.rows import member_rows, reclassified, split_off
from scoring.confidence.sentences import TAG_WORDS
from scoring.confidence.trials import Trials, WorkLimitReached
from scoring.damage import SEVERITY
from scoring.findings import finding
from scoring.reduction import reduction_factor
from scoring.survey import AXES, DAMAGE_CLASSES, Axis, DamageClass, Kind
from scoring.tags import Tag
from scoring.tally import Cell, Tally, cell_of

MAX_LISTED = 3
_KINDS: tuple[Kind, ...] = ("column", "wall", "beam", "infill")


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

    def tag(self, trials: Trials, count: int) -> Tag | None:
        cells = dict(self.storey.cells)
        for cell, moved in self.taken(count).items():
            target = cell.in_class(self.after)
            cells[target] = cells.get(target, 0) + moved
            cells[cell] -= moved
            if not cells[cell]:
                del cells[cell]
        return trials.tag_with_cells(self.storey.level, cells)


def member_changes(trials: Trials, *, worse: bool) -> tuple[list[Change], bool]:
    """The changes that tie for the fewest steps, and whether the search ran to its end."""
    best: dict[tuple[int, Kind, DamageClass | None], tuple[_Move, int, Tag | None]] = {}
    fewest: int | None = None
    complete = True
    try:
        for classes, move in _moves(trials, worse):
            if fewest and classes > fewest:
                break
            most = sum(move.storey.cells[cell] for cell in move.cells)
            found = _fewest_members(trials, move, min(most, fewest // classes) if fewest else most)
            if found is None:
                continue
            if found[0] * classes != fewest:
                best, fewest = {}, found[0] * classes
            first = move.cells[0]
            best.setdefault((move.storey.level, first.kind, first.damage), (move, *found))
    except WorkLimitReached:
        complete = False
    return [_change(trials, *each) for each in list(best.values())[:MAX_LISTED]], complete


def _fewest_members(trials: Trials, move: _Move, most: int) -> tuple[int, Tag | None] | None:
    """Bisection is sound because worse damage never gives a milder tag."""
    tag = move.tag(trials, most)
    if tag == trials.tag:
        return None
    count = 1 + bisect_left(range(1, most), True, key=lambda n: move.tag(trials, n) != trials.tag)
    return count, tag if count == most else move.tag(trials, count)


def _moves(trials: Trials, worse: bool) -> Iterator[tuple[int, _Move]]:
    """Moves of one class first; within those, the most damaged storeys and members first."""
    groups = [
        (storey, kind, before)
        for storey in trials.evidence.tallies
        if worse or _holds_the_tag(trials, storey)
        for kind, before in storey.classes
        if before
    ]
    groups.sort(key=lambda each: (-SEVERITY[each[2]], _KINDS.index(each[1]), each[0].level))
    for classes in range(1, len(DAMAGE_CLASSES)):
        for storey, kind, before in groups:
            index = SEVERITY[before] + (classes if worse else -classes)
            if 0 <= index < len(DAMAGE_CLASSES):
                cells = sorted(c for c in storey.cells if c.kind == kind and c.damage == before)
                after = DAMAGE_CLASSES[index]
                for order in dict.fromkeys(_orders(trials, cells, after)):
                    yield classes, _Move(storey, order, after)


def _holds_the_tag(trials: Trials, storey: Tally) -> bool:
    """If the tag would stand with this storey undamaged, no lesser change to it can help."""
    cells: Counter[Cell] = Counter()
    for cell, count in storey.cells.items():
        cells[cell.in_class("0") if cell.damage else cell] += count
    return trials.tag_with_cells(storey.level, cells) != trials.tag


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


def _change(trials: Trials, move: _Move, count: int, tag: Tag | None) -> Change:
    first = move.cells[0]
    sentence = finding(
        f"if_{first.kind}",
        count=count,
        before=first.damage or "",
        after=move.after,
        storey=move.storey.level,
        tag=TAG_WORDS[tag],
    )
    steps = count * abs(SEVERITY[move.after] - SEVERITY[first.damage])
    return {**sentence, "tag": tag, "steps": steps, "edits": _edits(trials, move, count)}


def _edits(trials: Trials, move: _Move, count: int) -> list[Edit]:
    """Only the last cell is taken in part, so at most one row is split."""
    storeys = trials.survey.storeys
    index = [storey.level for storey in storeys].index(move.storey.level)
    wanted = move.taken(count)
    edits = []
    for path, member in member_rows(trials.survey):
        if path[1] == index and (
            left := wanted.get(cell := cell_of(member, trials.survey.structure))
        ):
            if left >= member.count:
                edits += reclassified(path, member, move.after)
            else:
                edits += split_off(path, member, left, move.after, len(storeys[index].members))
            wanted[cell] = max(0, left - member.count)
    return edits
