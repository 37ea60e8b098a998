"""Scoring a survey again with something changed, repeating only the work that the change needs."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import Any

from scoring.confidence.results import Edit, Outcome
from scoring.findings import Reason
from scoring.policy import Policy
from scoring.r_index import Sums, building_r, storey_sums
from scoring.result import AftershockState, RIndex
from scoring.scores import score
from scoring.structures import applies
from scoring.survey import Survey
from scoring.tagging.evidence import Evidence
from scoring.tagging.reasons import (
    answer_reasons,
    combined_reasons,
    members_seen_by_scores,
    score_reasons,
    storey_reasons,
)
from scoring.tagging.verdict import green_needs
from scoring.tags import Tag
from scoring.tally import Cell, Tally, cell_of, tally_cells

# From mildest to strictest for the people who use the building: without a tag it is not cleared.
CAUTION: tuple[Tag | None, ...] = ("green", None, "yellow", "red")

# What trials of members may read in all, in storeys and cells. It is a count and not a time, so
# that the same survey always gives the same answer.
WORK_LIMIT = 300_000
_WORK_PER_STOREY = 15

# Answers that enter no score.
_ONLY_TAGGED = ("hazards", "damage_grade", "judgement", "access")

Storeys = dict[int, Tally]  # by level


class WorkLimitReached(Exception):
    pass


class Trials:
    """The aftershock margin stays as it is: the check is too slow to run again."""

    def __init__(self, survey: Survey, policy: Policy, aftershock: AftershockState) -> None:
        self.survey, self.policy, self._aftershock = survey, policy, aftershock
        scores = score(survey, policy, aftershock)
        self.evidence, self._sums = scores.evidence, scores.sums
        self._tallies = {storey.level: storey for storey in self.evidence.tallies}
        self._answer_reasons = answer_reasons(survey, policy)
        self._storey_reasons = self._reasons_of(self._tallies)
        scored = _strictest(score_reasons(self.evidence, policy))
        self._scored = {members_seen_by_scores(self.evidence.tallies, self._sums, policy): scored}
        seen = self._seen(self._answer_reasons, self._storey_reasons)
        self.tag = self._decided(seen, scored, self.evidence)
        self._work_left = WORK_LIMIT

    def outcome(self, edits: list[Edit]) -> Outcome:
        """For edits of anything but the members."""
        survey = self.survey
        for edit in edits:
            survey = _replaced(survey, edit["path"], edit["value"])
        if all(edit["path"][0] in _ONLY_TAGGED for edit in edits):
            evidence = Evidence(survey, *self.evidence[1:])
        else:
            evidence = score(survey, self.policy, self._aftershock).evidence
        return {"tag": self.tag_of(evidence), "edits": edits}

    def tag_of(self, evidence: Evidence) -> Tag | None:
        """For evidence with the survey's own members."""
        seen = self._seen(answer_reasons(evidence.survey, self.policy), self._storey_reasons)
        if seen == "red":
            return seen
        return self._decided(seen, _strictest(score_reasons(evidence, self.policy)), evidence)

    def edited(self, edits: list[Edit]) -> Storeys:
        """The storeys that differ after edits of rows' damage or failure mode."""
        updates: dict[Any, dict[Any, dict[Any, Any]]] = {}
        for edit in edits:
            _, storey_index, _, row, name = edit["path"]
            updates.setdefault(storey_index, {}).setdefault(row, {})[name] = edit["value"]
        structure, changed = self.survey.structure, {}
        for storey_index, rows in updates.items():
            storey = self.survey.storeys[storey_index]
            cells = dict(self._tallies[storey.level].cells)
            for row, update in rows.items():
                was = storey.members[row]
                becomes = was.model_copy(update=update)
                move(cells, cell_of(was, structure), cell_of(becomes, structure), was.count)
            changed[storey.level] = tally_cells(storey.level, cells)
        return changed

    def tag_with_cells(self, level: int, cells: Mapping[Cell, int], *, milder: bool) -> Tag | None:
        """The tag if one storey held these members instead. It counts towards the work limit."""
        self._work_left -= len(cells) + _WORK_PER_STOREY * len(self._tallies)
        if self._work_left < 0:
            raise WorkLimitReached
        return self.tag_with({level: tally_cells(level, cells)}, milder=milder)

    def tag_with(self, changed: Storeys, *, milder: bool = False) -> Tag | None:
        """With `milder`, no member is worse than it was, and so neither is the tag."""
        seen = self._seen(self._answer_reasons, self._storey_reasons | self._reasons_of(changed))
        if seen == "red" or (milder and seen and seen == self.tag):
            return seen
        evidence, sums = self._rescored(changed)
        key = members_seen_by_scores(evidence.tallies, sums, self.policy)
        if key not in self._scored:
            scored = evidence.with_sums(sorted(sums), self.policy)
            self._scored[key] = _strictest(score_reasons(scored, self.policy))
        return self._decided(seen, self._scored[key], evidence)

    def r_with(self, changed: Storeys) -> RIndex | None:
        if not changed:
            return self.evidence.r_index
        evidence, sums = self._rescored(changed)
        return building_r(evidence.tallies, sorted(sums), self.policy)

    def _rescored(self, changed: Storeys) -> tuple[Evidence, list[Sums]]:
        """The evidence has the new members, but still the old R."""
        sums = [each for each in self._sums if each.level not in changed]
        for storey in changed.values() if applies("r_index", self.survey.structure) else ():
            sums += storey_sums(storey, self.survey.options.reduction_table)
        tallies = list((self._tallies | changed).values())
        return Evidence(self.survey, tallies, *self.evidence[2:]), sums

    def _reasons_of(self, storeys: Storeys) -> dict[int, list[Reason]]:
        structure = self.survey.structure
        return {level: storey_reasons(s, structure, self.policy) for level, s in storeys.items()}

    def _seen(self, answers: list[Reason], storeys: dict[int, list[Reason]]) -> Tag | None:
        """The tag from what was seen, before any score."""
        reasons = [*answers, *chain.from_iterable(storeys.values())]
        return _strictest([*reasons, *combined_reasons(reasons, self.policy)])

    def _decided(self, seen: Tag | None, scored: Tag | None, evidence: Evidence) -> Tag | None:
        if seen or scored:
            return "red" if "red" in (seen, scored) else "yellow"
        return None if any(green_needs(evidence, self.policy)) else "green"


def _strictest(reasons: list[Reason]) -> Tag | None:
    if not reasons:
        return None
    return "red" if "red" in [each["tag"] for each in reasons] else "yellow"


def move(cells: dict[Cell, int], source: Cell, target: Cell, count: int) -> None:
    cells[target] = cells.get(target, 0) + count
    cells[source] -= count
    if not cells[source]:
        del cells[source]


def _replaced(part: Any, path: Sequence[str | int], value: Any) -> Any:
    """A copy of a model or a list, with one value changed."""
    if not path:
        return value
    key, *rest = path
    if isinstance(key, int):
        return [*part[:key], _replaced(part[key], rest, value), *part[key + 1 :]]
    return part.model_copy(update={key: _replaced(getattr(part, key), rest, value)})
