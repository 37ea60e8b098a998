"""Inspections, or buildings, side by side."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from inspections.buildings.display.answers import Answer
from inspections.buildings.display.findings import Findings
from inspections.buildings.display.members import tally_answers
from inspections.lib.numbers import per_cent, score


@dataclass(frozen=True)
class Row:
    label: str
    cells: list[Answer | None]

    @property
    def differs(self) -> bool:
        """Whether the answers disagree. A question that only one of them answered does not."""
        return len({c.text for c in self.cells if c and c.level != "unanswered"}) > 1


def compare(inspections: Sequence[Findings]) -> list[tuple[str, list[Row]]]:
    """Under each title, every question that any of them answered."""
    sections = {
        _("Scores"): [_scores(each) for each in inspections],
        _("Hazards"): [each.hazards for each in inspections],
        _("Members"): [tally_answers(each.survey) for each in inspections],
        _("Building"): [each.general for each in inspections],
    }
    titled = [(title, _rows(columns)) for title, columns in sections.items()]
    further = [[a for _title, part in each.further for a in part] for each in inspections]
    titled.append((_("Other answers that differ"), [r for r in _rows(further) if r.differs]))
    return [(title, rows) for title, rows in titled if rows]


def _scores(findings: Findings) -> list[Answer]:
    result, scores = findings.result, []
    if findings.damage_level:
        scores.append(Answer("damage_level", _("Damage level"), findings.damage_level))
    if result and result.r_index is not None:
        scores.append(Answer("r_index", _("Residual capacity, R"), per_cent(score(result.r_index))))
    if result and result.p25 is not None:
        scores.append(Answer("p25", _("Vulnerability as built, P25"), score(result.p25)))
    elif bound := findings.data and findings.data.get("p25_bound"):
        text = _("at most %(number)s") % {"number": score(bound["value"])}
        scores.append(Answer("p25", _("Vulnerability as built, P25"), text))
    return scores


def _rows(columns: Sequence[Sequence[Answer]]) -> list[Row]:
    by_path = [{answer.path: answer for answer in column} for column in columns]
    labels = {answer.path: answer.label for column in columns for answer in column}
    return [Row(label, [each.get(path) for each in by_path]) for path, label in labels.items()]
