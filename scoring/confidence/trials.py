"""Scoring a survey again with something changed, repeating only the work that the change needs."""

from collections.abc import Mapping, Sequence
from typing import Any

from scoring.confidence.results import Edit, Outcome
from scoring.policy import Policy
from scoring.r_index import storey_sums
from scoring.result import AftershockState
from scoring.scores import score
from scoring.survey import Survey
from scoring.tagging.evidence import Evidence
from scoring.tagging.verdict import decide
from scoring.tags import Tag
from scoring.tally import Cell, tally_cells

# From mildest to strictest for the people who use the building: without a tag it is not cleared.
CAUTION: tuple[Tag | None, ...] = ("green", None, "yellow", "red")

# What trials of members may read in all, in storeys and cells. It is a count and not a time, so
# that the same survey always gives the same answer.
WORK_LIMIT = 300_000
_WORK_PER_STOREY = 15


# Answers that enter no score.
_ONLY_TAGGED = ("hazards", "damage_grade", "judgement", "access")


class WorkLimitReached(Exception):
    pass


class Trials:
    """The aftershock margin stays as it is: the check is too slow to run again."""

    def __init__(self, survey: Survey, policy: Policy, aftershock: AftershockState) -> None:
        self.survey, self.policy, self._aftershock = survey, policy, aftershock
        scores = score(survey, policy, aftershock)
        self.evidence, self._sums = scores.evidence, scores.sums
        self.tag = self.tag_of(self.evidence)
        self._work_left = WORK_LIMIT

    def tag_of(self, evidence: Evidence) -> Tag | None:
        return decide(evidence, self.policy).tag

    def rescored(self, edits: list[Edit]) -> Evidence:
        survey = self.survey
        for edit in edits:
            survey = _replaced(survey, edit["path"], edit["value"])
        if all(edit["path"][0] in _ONLY_TAGGED for edit in edits):
            return self.evidence._replace(survey=survey)
        return score(survey, self.policy, self._aftershock).evidence

    def outcome(self, edits: list[Edit]) -> Outcome:
        return {"tag": self.tag_of(self.rescored(edits)), "edits": edits}

    def tag_with_cells(self, level: int, cells: Mapping[Cell, int]) -> Tag | None:
        """The tag if one storey held these members instead."""
        self._work_left -= len(cells) + _WORK_PER_STOREY * len(self.evidence.tallies)
        if self._work_left < 0:
            raise WorkLimitReached
        changed = tally_cells(level, cells)
        tallies = [changed if each.level == level else each for each in self.evidence.tallies]
        evidence = self.evidence._replace(tallies=tallies)
        if evidence.r_index:
            sums = [each for each in self._sums if each.level != level]
            sums += storey_sums(changed, self.survey.options.reduction_table)
            evidence = evidence.with_sums(sorted(sums), self.policy)
        return self.tag_of(evidence)


def _replaced(part: Any, path: Sequence[str | int], value: Any) -> Any:
    """A copy of a model or a list, with one value changed."""
    if not path:
        return value
    key, *rest = path
    if isinstance(key, int):
        return [*part[:key], _replaced(part[key], rest, value), *part[key + 1 :]]
    return part.model_copy(update={key: _replaced(getattr(part, key), rest, value)})
