"""Which columns hold the building's position. A heading must say so: values raise a question."""

import re
from enum import IntEnum
from itertools import pairwise

from inspections.imports.readers.cells import Cell, mostly
from inspections.imports.readers.coordinates import from_one_cell, is_geometry_text, read_angle
from inspections.imports.readers.messages import FileFault, listed, note
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.tables import Table
from inspections.imports.readers.vocabulary import (
    DEVICE,
    FOREIGN,
    WEAK,
    axes,
    axis_of,
    meanings,
    terms,
)

AXES = ("latitude", "longitude")
POSITION_FIELDS = (*AXES, "position")

_PRECISE = re.compile(r"\d[.,]\d{4}|[°º度]")
_OF_THE_BUILDING = re.compile(
    r"\b(building|bldg|structure|house|door|entrance|roof|footprint|centroid|bina\w*|yapi\w*|kapi"
    r"|giris)\b|建物|建築物|施設|入口|玄関"
)
_MEASURE = re.compile(r"len|area|perim|height|width|elev|depth|alan|uzunluk|cevre|面積|長|高")
# These name the sides of a building as often as its coordinates.
_SIDES = frozenset(("breite", "lange", "laenge", "πλατοσ", "μηκοσ"))

Values = dict[str, list[Cell]]


class Claim(IntEnum):
    """Whose position a heading says that it is, from the best."""

    BUILDING = 0
    PLAIN = 1
    QUALIFIED = 2
    DEVICE = 3


def by_heading(table: Table, values: Values, chosen: dict[str, str]) -> dict[str, str]:
    """The best pair of columns and the best single one. The single one is read first."""
    values = {name: v for name, v in values.items() if not FOREIGN.intersection(terms(name))}
    pair_claim, pair = (None, {}) if chosen.keys() & set(AXES) else _best_pair(values)
    singles = [
        (not cells, _claim(name, cells), meanings(name).get("position", WEAK), index, name)
        for index, (name, cells) in enumerate(values.items())
        if "position" not in chosen and name not in pair.values() and _is_single(name, cells)
    ]
    claim, found = pair_claim, dict(pair)
    if singles:
        is_empty, single_claim, rank, _, name = min(singles)
        if claim is None or (not is_empty and (single_claim, rank >= WEAK) <= (claim, False)):
            found = ({} if claim == Claim.DEVICE else found) | {"position": name}
            claim = single_claim
    if claim == Claim.DEVICE:
        if any(row.geometry is not None for row in table.sample):
            return {}
        table.notices.append(note("device_position", names=listed(list(found.values()))))
    return found


def other_half(values: Values) -> dict[str, str]:
    """For a user who has chosen only one of the two columns."""
    named = ((meanings(name).get(axis), axis, name) for name in values for axis in AXES)
    ranked = sorted(each for each in named if each[0] is not None)
    return {axis: name for _, axis, name in reversed(ranked)}


def by_values(
    table: Table, values: Values, options: ImportOptions, *, has_address: bool
) -> dict[str, str]:
    """Where the rows have nothing else to be found by, the option `coordinates` answers."""
    values = {name: v for name, v in values.items() if not _MEASURE.search(" ".join(terms(name)))}
    found = next(({"position": n} for n, v in values.items() if mostly(v, _is_precise_pair)), {})
    for first, second in pairwise(values):
        if not found and _is_coordinate(values[first]) and _is_coordinate(values[second]):
            is_turned = axes(first) == {"longitude"} or axes(second) == {"latitude"}
            found = dict(zip(AXES, (second, first) if is_turned else (first, second), strict=True))
    names = listed(list(found.values()))
    if found and has_address:
        table.notices.append(note("likely_position", names=names))
        return {}
    if found and not options.coordinates:
        raise FileFault("which_coordinates", option="coordinates", names=names)
    return found


def _claim(heading: str, cells: list[Cell]) -> Claim:
    words = terms(heading)
    if DEVICE.intersection(words):
        return Claim.DEVICE
    if _OF_THE_BUILDING.search(" ".join(words)) or (cells and is_geometry_text(str(cells[0]))):
        return Claim.BUILDING
    return Claim.PLAIN if meanings(heading).keys() & set(POSITION_FIELDS) else Claim.QUALIFIED


def _best_pair(values: Values) -> tuple[Claim | None, dict[str, str]]:
    """Two columns are a pair if their headings differ only in the axis, or both say no more."""
    groups: dict[tuple[Claim, tuple[str, ...]], dict[str, tuple[bool, int, str]]] = {}
    for name, cells in values.items():
        if (named := _axis(name)) and _fits(name, cells, named[1]):
            axis, rank = named
            # Beside another pair that says no more, this one is the device's.
            rank += "gps" in terms(name)
            is_bare = axis in meanings(name)
            stem = () if is_bare else tuple(word for word in terms(name) if not axis_of(word))
            group = groups.setdefault((_claim(name, []), stem), {})
            group[axis] = min(group.get(axis, (True, 2 * WEAK, "")), (not cells, rank, name))

    def worth(key: tuple[Claim, tuple[str, ...]]) -> tuple[bool, bool, bool, Claim]:
        """Degrees are better than the building's own easting."""
        is_empty, _, name = groups[key]["latitude"]
        is_projected = mostly(values[name], lambda cell: abs(read_angle(cell).degrees) > 180)
        return is_empty, key[0] == Claim.DEVICE, is_projected, key[0]

    best = min((key for key, group in groups.items() if len(group) == 2), key=worth, default=None)
    return (best[0], {axis: groups[best][axis][2] for axis in AXES}) if best else (None, {})


def _axis(heading: str) -> tuple[str, int] | None:
    for axis in AXES:
        if axis in meanings(heading):
            return axis, meanings(heading)[axis]
    named = {axis: meanings(word)[axis] for word in terms(heading) for axis in axis_of(word)}
    if len(named) != 1:
        return None
    ((axis, rank),) = named.items()
    # "Drift X" and "Drift Y" are no position, so a letter needs more than any word beside it.
    return (axis, WEAK) if rank < WEAK or _names_a_position(heading) else None


def _names_a_position(heading: str) -> bool:
    return any("position" in meanings(w) or w in ("utm", "coord") for w in terms(heading))


def _fits(heading: str, cells: list[Cell], rank: int) -> bool:
    if rank < WEAK:
        return True
    if _SIDES.intersection(terms(heading)):
        return _is_coordinate(cells)
    # A device with no fix writes 0.
    fixed = [cell for cell in cells if str(cell).strip("0.,")]
    is_count = mostly(fixed, lambda cell: str(cell).isdecimal() and len(str(cell)) <= 3)
    return mostly(fixed, read_angle) and not is_count if fixed else bool(cells)


def _is_single(heading: str, cells: list[Cell]) -> bool:
    if "position" in meanings(heading):
        return mostly(cells, from_one_cell) or not cells or is_geometry_text(str(cells[0]))
    # WKT and its like say what they are.
    return mostly(cells, lambda cell: is_geometry_text(str(cell))) or (
        _names_a_position(heading) and mostly(cells, _is_precise_pair)
    )


def _is_precise_pair(value: Cell) -> object:
    return _PRECISE.search(str(value)) and from_one_cell(value)


def _is_coordinate(values: list[Cell]) -> bool:
    return mostly(values, lambda v: _PRECISE.search(str(v)) and abs(read_angle(v).degrees) <= 180)
