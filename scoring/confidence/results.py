"""What `sensitivity` returns: plain JSON data."""

from typing import Any

from typing_extensions import TypedDict

from scoring.findings import Finding
from scoring.survey import DamageClass
from scoring.tags import Tag


class Edit(TypedDict):
    """Set the survey's value at `path`. An index just past a list's end appends to it."""

    path: list[str | int]
    value: Any


class Outcome(TypedDict):
    """With these edits, applied in order, the survey gets this tag."""

    tag: Tag | None
    edits: list[Edit]


class Change(Finding, Outcome):
    """`steps` is members times classes moved, levels of a hazard, or grades; else None."""

    steps: int | None


class Unknown(Finding):
    """`tags` are the other tags that it could give; `outcomes` show how, where edits can."""

    fields: list[str]
    tags: list[Tag | None]
    outcomes: list[Outcome]


class RRange(Finding):
    """R with the unrated columns and walls all sound, or all in the worst class seen on one."""

    low: float
    high: float
    if_sound: float
    if_worst: float
    unrated: int
    worst_seen: DamageClass


class Sensitivity(TypedDict):
    """`complete` is false where a very large survey cut the search of members short."""

    version: int
    tag: Tag | None
    fragile: bool
    stricter: list[Change]
    milder: list[Change]
    r_range: RRange | None
    unknowns: list[Unknown]
    complete: bool
