"""How many buildings there are of each sort."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

from inspections.core.filters import ANY, NONE, Selection
from inspections.counts.definitions import Definition, groups
from inspections.counts.reading import Statement, add_up, counted, scopes_for, stored
from inspections.models.campaigns import Campaign


@dataclass
class Counts:
    """`left` is on some work list. An `unknown` is a number of buildings with no figure."""

    green: int = 0
    yellow: int = 0
    red: int = 0
    untagged: int = 0
    not_visited: int = 0
    no_access: int = 0
    not_determined: int = 0
    repost: int = 0
    reinspect: int = 0
    work_left: int = 0
    essential_left: int = 0
    unassigned_left: int = 0
    to_review: int = 0
    unplaced: int = 0
    red_dwellings: int = 0
    red_dwellings_unknown: int = 0
    red_occupants: int = 0
    red_occupants_unknown: int = 0
    yellow_dwellings: int = 0
    yellow_dwellings_unknown: int = 0
    yellow_occupants: int = 0
    yellow_occupants_unknown: int = 0

    @property
    def tagged(self) -> int:
        return self.green + self.yellow + self.red

    @property
    def buildings(self) -> int:
        return self.tagged + self.untagged

    @property
    def visited(self) -> int:
        return self.buildings - self.not_visited


_MEASURES = [field.name for field in fields(Counts)]


def total(parts: Iterable[Counts]) -> Counts:
    return Counts(*map(sum, zip(*(vars(part).values() for part in parts), strict=True)))


def source_for(selection: Selection, definitions: Sequence[Definition]) -> Statement:
    scopes = scopes_for(selection.chosen)
    if scopes and (not selection.chosen or all(definition.scoped for definition in definitions)):
        return stored(selection.campaign, scopes, definitions)
    return counted(selection.buildings, definitions)


def counts_by(selection: Selection, *names: str) -> dict[str, dict[str, Counts]]:
    """Counts by name, then by its value as text, where "" stands for none."""
    return _by_label(source_for(selection, [groups(name) for name in names]), names)


def counts_of(selection: Selection) -> Counts:
    return total(counts_by(selection, "use")["use"].values())


def review_counts(campaign: Campaign) -> dict[str, int]:
    by_reason = counts_by(Selection(campaign), "review_reason")["review_reason"]
    return {reason: counts.buildings for reason, counts in by_reason.items() if reason}


def count_of(selection: Selection) -> int:
    known = known_count(selection)
    return selection.buildings.count() if known is None else known


def known_count(selection: Selection) -> int | None:
    """The number of buildings, if the rollups hold it."""
    chosen = dict(selection.chosen)
    if "tag" in chosen:
        tags = set(chosen.pop("tag"))
        measures = ["untagged" if tag == NONE else tag for tag in tags]
    elif chosen.get("work") == ANY:
        del chosen["work"]
        nobodys = chosen.get("assigned") == "no" and chosen.pop("assigned")
        measures = ["unassigned_left" if nobodys else "work_left"]
    elif "work" in chosen:
        measures = [chosen.pop("work")]
    elif chosen.get("review_reason") == ANY:
        del chosen["review_reason"]
        measures = ["to_review"]
    else:
        measures = ["buildings"]
    if (scopes := scopes_for(chosen)) is None:
        return None
    by_use = _by_label(stored(selection.campaign, scopes, [groups("use")]), ["use"])["use"]
    return sum(getattr(counts, name) for counts in by_use.values() for name in measures)


def _by_label(source: Statement, names: Sequence[str]) -> dict[str, dict[str, Counts]]:
    found: dict[str, dict[str, Counts]] = {name: {} for name in names}
    for name, label, *numbers in add_up(source, ["kind", "label"], _MEASURES):
        found[name][label] = Counts(*numbers)
    return found
