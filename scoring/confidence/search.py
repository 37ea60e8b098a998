"""How sure a tag is, put together."""

from scoring.confidence.answers import all_members_milder, answer_changes
from scoring.confidence.members import member_changes
from scoring.confidence.results import Change, Sensitivity
from scoring.confidence.trials import Trials
from scoring.confidence.unknowns import find_unknowns
from scoring.confidence.unrated import guesses, r_range
from scoring.damage import SEVERITY
from scoring.policy import STANDARD_POLICY, Policy
from scoring.result import AftershockState
from scoring.survey import Survey

FORMAT_VERSION = 1


def sensitivity(
    survey: Survey, *, policy: Policy = STANDARD_POLICY, aftershock: AftershockState = None
) -> Sensitivity:
    """The smallest changes that would give another tag, and the unknowns that could.

    It takes the arguments of `assess`. An aftershock margin is held as given.
    """
    trials = Trials(survey, policy, aftershock)
    worse: list[Change] = []
    better: list[Change] = []
    worse_complete = better_complete = True
    if trials.tag != "red":
        worse, worse_complete = member_changes(trials, worse=True)
    fragile = _is_fragile(trials, worse)
    if trials.tag != "red":
        worse += answer_changes(trials, worse=True)
    if trials.tag != "green":
        better, better_complete = member_changes(trials, worse=False)
        better = (better or all_members_milder(trials)) + answer_changes(trials, worse=False)
    sound, worst = guesses(trials)
    return {
        "version": FORMAT_VERSION,
        "tag": trials.tag,
        "fragile": fragile,
        "stricter": _smallest_first(worse),
        "milder": _smallest_first(better),
        "r_range": r_range(trials, sound, worst),
        "unknowns": find_unknowns(trials, (sound, worst)),
        "complete": worse_complete and better_complete,
    }


def _smallest_first(changes: list[Change]) -> list[Change]:
    return sorted(changes, key=lambda change: (change["steps"] is None, change["steps"]))


def _is_fragile(trials: Trials, worse_members: list[Change]) -> bool:
    """A green, with some damage seen, that one member rated one class worse would end."""
    return (
        trials.tag == "green"
        and any(change["steps"] == 1 for change in worse_members)
        and any(SEVERITY[c] > 0 for storey in trials.evidence.tallies for _, c in storey.classes)
    )
