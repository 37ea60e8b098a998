"""Which unknowns could change the tag, and so are worth checking before leaving."""

from collections.abc import Iterable, Sequence

from scoring.confidence.results import Edit, Outcome, Unknown
from scoring.confidence.rows import member_rows
from scoring.confidence.sentences import TAG_WORDS
from scoring.confidence.trials import CAUTION, Trials
from scoring.confidence.unrated import Guess
from scoring.damage import SEVERITY, damage_class
from scoring.detailed.columns import derived_mode
from scoring.findings import Param, finding
from scoring.p25.inputs import blanks
from scoring.p25.score import Vulnerability, band, with_other_concrete
from scoring.rounding import shown
from scoring.structures import applies
from scoring.survey import Hazards
from scoring.survey.fields import title_of
from scoring.survey.limits import CONCRETE_RANGE_MPA
from scoring.survey.problems import path_of
from scoring.tagging.tables import LEVEL_TAGS
from scoring.tagging.verdict import unanswered_hazards
from scoring.tags import Tag

CONCRETE_SPREAD = 0.3  # ours: how far a guess of the strength is taken to be out, either way


def find_unknowns(trials: Trials, guesses: Iterable[Guess]) -> list[Unknown]:
    """The one that could give the strictest tag comes first."""
    unknowns = [
        *_hazards(trials),
        *_unrated(trials, guesses),
        *_p25(trials),
        *_concrete(trials),
        *_failure_modes(trials),
        *_access(trials),
    ]
    return sorted(unknowns, key=lambda each: -CAUTION.index(each["tags"][-1]))


def _unknown(trials: Trials, code: str, outcomes: list[Outcome], **params: Param) -> list[Unknown]:
    """The unknown, if any of its outcomes has another tag."""
    outcomes = list({o["tag"]: o for o in reversed(outcomes) if o["tag"] != trials.tag}.values())
    if not outcomes:
        return []
    outcomes.sort(key=lambda outcome: CAUTION.index(outcome["tag"]))
    fields = [path_of(edit["path"]) for edit in outcomes[0]["edits"]]
    return [_worded(code, fields, [outcome["tag"] for outcome in outcomes], outcomes, **params)]


def _worded(
    code: str,
    fields: list[str],
    tags: Sequence[Tag | None],
    outcomes: list[Outcome],
    /,
    **params: Param,
) -> Unknown:
    sentence = finding(code, tags=[TAG_WORDS[tag] for tag in tags], **params)
    return {**sentence, "fields": fields, "tags": list(tags), "outcomes": outcomes}


def _hazards(trials: Trials) -> list[Unknown]:
    if not (names := unanswered_hazards(trials.survey.hazards)):
        return []
    outcomes = [
        trials.outcome([{"path": ["hazards", name], "value": level} for name in names])
        for level in ("none", "moderate", "severe")
    ]
    return _unknown(trials, "check_hazards", outcomes, items=[title_of(Hazards, n) for n in names])


def _access(trials: Trials) -> list[Unknown]:
    if trials.survey.access == "full":
        return []
    outside, inside = (
        trials.outcome([{"path": ["access"], "value": access}]) for access in ("exterior", "full")
    )
    if trials.survey.access == "exterior":
        return _unknown(trials, "check_inside", [inside])
    return _unknown(trials, "check_access", [outside, inside])


def _unrated(trials: Trials, guesses: Iterable[Guess]) -> list[Unknown]:
    outcomes: list[Outcome] = [
        {"tag": trials.tag_with(guess.storeys), "edits": guess.edits}
        for guess in guesses
        if guess.edits
    ]
    return _unknown(trials, "check_unrated", outcomes)


def _failure_modes(trials: Trials) -> list[Unknown]:
    """An unknown mode counts as shear, the worst, so knowing it can only make the tag milder."""
    if trials.evidence.r_index is None:
        return []
    edits: list[Edit] = [
        {"path": [*path, "failure_mode"], "value": "flexure"}
        for path, member in member_rows(trials.survey)
        if member.failure_mode is None
        and member.kind != "infill"
        and SEVERITY[damage_class(member)] >= SEVERITY["II"]
        and derived_mode(member, "x") is None
    ]
    if not edits:
        return []
    tag = trials.tag_with(trials.edited(edits))
    return _unknown(trials, "check_failure_modes", [{"tag": tag, "edits": edits}])


def _concrete(trials: Trials) -> list[Unknown]:
    """It reaches the tag through P25, which counts only once the damage is minor or worse."""
    given_mpa = trials.survey.p25.concrete_mpa if trials.survey.p25 else None
    now = trials.evidence.vulnerability
    if not (given_mpa and now and trials.evidence.damage_reaches("minor")):
        return []
    low = max(CONCRETE_RANGE_MPA[0], shown(given_mpa * (1 - CONCRETE_SPREAD), 1))
    high = min(CONCRETE_RANGE_MPA[1], shown(given_mpa * (1 + CONCRETE_SPREAD), 1))
    outcomes = [_with_concrete(trials, now, given_mpa, other_mpa) for other_mpa in (low, high)]
    return _unknown(trials, "check_concrete", outcomes, low_mpa=low, high_mpa=high)


def _with_concrete(
    trials: Trials, now: Vulnerability, given_mpa: float, other_mpa: float
) -> Outcome:
    edits: list[Edit] = [{"path": ["p25", "concrete_mpa"], "value": other_mpa}]
    if (value := with_other_concrete(now.score, given_mpa, other_mpa)) is None:
        return trials.outcome(edits)
    if (other_band := band(value, trials.policy)) == now.score["band"]:
        return {"tag": trials.tag, "edits": edits}
    other = now._replace(score={**now.score, "value": value, "band": other_band})
    return {"tag": trials.tag_of(trials.evidence._replace(vulnerability=other)), "edits": edits}


def _p25(trials: Trials) -> list[Unknown]:
    """No edit can stand for a whole section, so this reads what a high risk would give."""
    if not applies("p25", trials.survey.structure):
        return []
    tag = LEVEL_TAGS[trials.evidence.damage_level or "slight"]["high_risk"]
    if CAUTION.index(tag) <= CAUTION.index(trials.tag):
        return []
    fields = [path for each in blanks(trials.survey) for path in each["fields"]]
    return [_worded("check_p25", fields, [tag], [])] if fields else []
