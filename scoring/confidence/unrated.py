"""What the columns and walls that nobody rated could hide."""

from typing import NamedTuple

from scoring.confidence.results import Edit, RRange
from scoring.confidence.rows import member_rows, reclassified
from scoring.confidence.trials import Storeys, Trials
from scoring.damage import SEVERITY, damage_class
from scoring.findings import finding
from scoring.rounding import shown_down
from scoring.survey import DamageClass
from scoring.tally import VERTICAL


class Guess(NamedTuple):
    """The survey with every unrated column and wall put in one class."""

    damage: DamageClass
    edits: list[Edit]
    storeys: Storeys


def guesses(trials: Trials) -> tuple[Guess, Guess]:
    """All sound, and all as bad as the worst column or wall seen in the building."""
    tallies = trials.evidence.tallies
    seen = [
        damage
        for storey in tallies
        for kind, damage in storey.classes
        if kind in VERTICAL and damage
    ]
    worst: DamageClass = max(seen, key=SEVERITY.__getitem__, default="0")
    if all(storey.rated == storey.listed for storey in tallies):
        return Guess("0", [], {}), Guess(worst, [], {})
    sound = _guess(trials, "0")
    return sound, sound if worst == "0" else _guess(trials, worst)


def _guess(trials: Trials, damage: DamageClass) -> Guess:
    edits = [
        edit
        for path, member in member_rows(trials.survey)
        if member.kind in VERTICAL and damage_class(member, trials.survey.structure) is None
        for edit in reclassified(path, member, damage)
    ]
    return Guess(damage, edits, trials.edited(edits))


def r_range(trials: Trials, sound: Guess, worst: Guess) -> RRange | None:
    now, if_sound = trials.evidence.r_index, trials.r_with(sound.storeys)
    if_worst = if_sound if worst is sound else trials.r_with(worst.storeys)
    if not (now and if_sound and if_worst):
        return None
    # The present R can lie outside the two: it takes the rated members as a sample of the rest.
    low, _, high = sorted(each["value"] for each in (now, if_sound, if_worst))
    unrated = sum(storey.listed - storey.rated for storey in trials.evidence.tallies)
    shown_low, shown_high = shown_down(low, 1), shown_down(high, 1)
    if shown_low < shown_high:
        sentence = finding("r_range", low=shown_low, high=shown_high, damage=worst.damage)
    else:
        sentence = finding("r_range_narrow" if unrated else "r_all_rated", r=shown_low)
    return {
        **sentence,
        "low": low,
        "high": high,
        "if_sound": if_sound["value"],
        "if_worst": if_worst["value"],
        "unrated": unrated,
        "worst_seen": worst.damage,
    }
