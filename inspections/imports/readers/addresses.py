"""Whether two ways of writing an address can mean one door."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

from inspections.lib.search_words import KINDS_OF_STREET
from inspections.lib.text import fold

# "Sorel" passes for "Sorrel", but not "Elder" for "Alder".
MIN_LIKENESS = 0.86

_KINDS = {word: words.split()[0] for words in KINDS_OF_STREET for word in words.split()}
_FILLERS = frozenset(("no", "nr", "numara", "the", "mahalle", "mahallesi", "mah", "mh"))
_JAPANESE_COUNTERS = re.compile(r"(?<=\d)(?:丁目|番地|番|号|の)")
_PART = re.compile(r"(\d+(?:[a-z]\b)?)|([^\W\d_]+)")


class Address(NamedTuple):
    words: tuple[str, ...]
    kinds: frozenset[str]
    numbers: tuple[str, ...]


def parse(text: str) -> Address:
    parts = _PART.findall(_JAPANESE_COUNTERS.sub(" ", fold(text)))
    words = [word for _, word in parts if word and word not in _FILLERS]
    return Address(
        tuple(sorted(word for word in words if word not in _KINDS)),
        frozenset(_KINDS[word] for word in words if word in _KINDS),
        tuple(number.lstrip("0") for number, _ in parts if number),
    )


def same(one: str, other: str) -> bool:
    """Whether they differ only in abbreviations, punctuation or the place of the house number."""
    ours, theirs = parse(one), parse(other)
    alike = (ours.words, ours.numbers) == (theirs.words, theirs.numbers)
    return bool(ours.words or ours.numbers) and alike and _kinds_agree(ours, theirs)


def agree(one: str, other: str) -> bool:
    """Whether neither contradicts the other. One may say more, or have a slip in its spelling."""
    ours, theirs = parse(one), parse(other)
    return (
        _kinds_agree(ours, theirs)
        and (_words_within(ours, theirs) or _words_within(theirs, ours))
        and (_numbers_within(ours, theirs) or _numbers_within(theirs, ours))
    )


def _kinds_agree(ours: Address, theirs: Address) -> bool:
    return ours.kinds <= theirs.kinds or theirs.kinds <= ours.kinds


def _words_within(part: Address, whole: Address) -> bool:
    return all(any(_spells(word, other) for other in whole.words) for word in part.words)


def _spells(word: str, other: str) -> bool:
    # Japanese and Chinese run the city and the quarter together.
    if word >= "\u3040":
        return other.endswith(word)
    return SequenceMatcher(None, word, other).ratio() >= MIN_LIKENESS


def _numbers_within(part: Address, whole: Address) -> bool:
    size = len(part.numbers)
    return any(
        whole.numbers[at : at + size] == part.numbers for at in range(len(whole.numbers) + 1)
    )
