"""Changes to the hazards, the measurements and the verdict that would change the tag."""

from collections.abc import Iterator

from scoring.confidence.results import Change, Edit, Outcome
from scoring.confidence.rows import member_rows, reclassified
from scoring.confidence.sentences import TAG_WORDS
from scoring.confidence.trials import Trials
from scoring.damage import SEVERITY, damage_class
from scoring.findings import Param, finding
from scoring.rounding import shown, shown_down
from scoring.survey import DAMAGE_CLASSES, Hazards
from scoring.survey.fields import title_of
from scoring.survey.hazards import HAZARD_LEVEL_LABELS, HAZARDS
from scoring.tagging.tables import GRADE_TAGS

_LEVELS = tuple(HAZARD_LEVEL_LABELS)
_NEXT_WORSE = ("structural", *(name for name in HAZARDS if name != "structural"))
_DECIMALS = {"tilt": 4, "settlement": 2}


def answer_changes(trials: Trials, *, worse: bool) -> list[Change]:
    changes = [*_hazards(trials, worse), *_grade(trials, worse), *_measurements(trials, worse)]
    if not worse and trials.survey.judgement:
        changes += _tried(trials, [{"path": ["judgement"], "value": None}], "if_no_judgement", None)
    return changes


def all_members_milder(trials: Trials) -> list[Change]:
    """For a tag that rests on several groups of members, so that no one of them changes it."""
    edits: list[Edit] = []
    for path, member in member_rows(trials.survey):
        if (severity := SEVERITY[damage_class(member, trials.survey.structure)]) > 0:
            edits += reclassified(path, member, DAMAGE_CLASSES[severity - 1])
    if not edits:
        return []
    tag = trials.tag_with(trials.edited(edits), milder=True)
    return _worded(trials, {"tag": tag, "edits": edits}, "if_all_milder", None)


def _tried(
    trials: Trials, edits: list[Edit], code: str, steps: int | None, **params: Param
) -> list[Change]:
    return _worded(trials, trials.outcome(edits), code, steps, **params)


def _worded(
    trials: Trials, outcome: Outcome, code: str, steps: int | None, **params: Param
) -> list[Change]:
    """The change, if it gives another tag."""
    if outcome["tag"] == trials.tag:
        return []
    return [{**finding(code, tag=TAG_WORDS[outcome["tag"]], **params), **outcome, "steps": steps}]


def _hazards(trials: Trials, worse: bool) -> Iterator[Change]:
    """One level up or down. Any hazard at all ends a green, so those get one example a tag."""
    unshown = {"yellow", "red"} - {trials.tag}
    for name in _NEXT_WORSE:
        answer = getattr(trials.survey.hazards, name)
        index = _LEVELS.index(answer) + (1 if worse else -1) if answer else -1
        if not 0 <= index < len(_LEVELS) or (answer == "none" and not unshown):
            continue
        level = _LEVELS[index]
        outcome = trials.outcome([{"path": ["hazards", name], "value": level}])
        if answer == "none":
            if outcome["tag"] not in unshown:
                continue
            unshown -= {outcome["tag"]}
        title, label = title_of(Hazards, name), HAZARD_LEVEL_LABELS[level]
        yield from _worded(trials, outcome, "if_hazard", 1, hazard=title, level=label)


def _grade(trials: Trials, worse: bool) -> list[Change]:
    """The nearest EMS-98 grade that gives another tag."""
    if (given := trials.survey.damage_grade) is None:
        return []
    for grade in range(given + 1, max(GRADE_TAGS) + 1) if worse else reversed(range(given)):
        edit: Edit = {"path": ["damage_grade"], "value": grade}
        if found := _tried(trials, [edit], "if_damage_grade", abs(grade - given), grade=grade):
            return found
    return []


def _measurements(trials: Trials, worse: bool) -> Iterator[Change]:
    """The nearest value, as it would be written down, on the other side of a limit."""
    for name, unit in (("tilt", "rad"), ("settlement", "m")):
        measured = getattr(trials.survey.hazards, f"{name}_{unit}")
        if measured is None:
            continue
        decimals = _DECIMALS[name]
        for colour in ("yellow", "red") if worse else ("red", "yellow"):
            value = shown_down(getattr(trials.policy, f"{name}_{colour}_{unit}"), decimals)
            if worse:
                value = shown(value + 10**-decimals, decimals)
            if (value > measured) != worse:
                continue
            edit: Edit = {"path": ["hazards", f"{name}_{unit}"], "value": value}
            if found := _tried(trials, [edit], f"if_{name}", None, value=value):
                yield from found
                break
