"""What each part of the evaluation has to say besides its numbers."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from scoring.findings import Finding, Missing, missing
from scoring.working import Group

# The working repeats numbers that the result holds anyway, so a huge survey gets only a sample.
MOST_ROWS_WORKED = 200


@dataclass
class Notes:
    warnings: list[Finding] = field(default_factory=list)
    missing: list[Missing] = field(default_factory=list)
    advice: list[Finding] = field(default_factory=list)
    working: list[Group] = field(default_factory=list)


class Needs:
    """The inputs that a method lacks: in words for people, and as paths in the survey."""

    def __init__(self) -> None:
        self.paths: dict[str, list[str]] = {}

    def __bool__(self) -> bool:
        return bool(self.paths)

    def add(self, words: str, paths: Iterable[str]) -> None:
        for path in paths:
            self.paths.setdefault(words, []).append(path)

    def add_of_member(self, words: str, storey: int, member: int, names: Iterable[str]) -> None:
        """Add a note on a member. `storey` and `member` are places in the survey's lists."""
        for name in names:
            self.paths.setdefault(words, []).append(f"storeys[{storey}].members[{member}].{name}")

    def as_missing(self, code: str) -> Missing:
        paths = [path for same in self.paths.values() for path in same]
        return missing(code, paths, needs=list(self.paths))
