"""The three placards, in order of strictness."""

from typing import Literal

from scoring.text import N_

Tag = Literal["green", "yellow", "red"]

TAGS: tuple[Tag, ...] = ("green", "yellow", "red")
TAG_LABELS: dict[str, str] = {"green": N_("Green"), "yellow": N_("Yellow"), "red": N_("Red")}

_STRICTNESS: dict[Tag | None, int] = {None: 0, "green": 1, "yellow": 2, "red": 3}


def strictness(tag: Tag | None) -> int:
    """0 for "not determined", which replaces no tag; then green 1, yellow 2 and red 3."""
    return _STRICTNESS[tag]
