"""One inspection and one of its results, ready for the building's page and the report."""

from functools import cached_property
from typing import Any

from django.utils.translation import gettext as _

from inspections.buildings.display import answers, members, pushover, scores
from inspections.buildings.display.charts import BarChart
from inspections.buildings.display.sections import ColumnType, column_types
from inspections.buildings.display.working import MethodWorking, working_of
from inspections.core.selectors.inspections import status_of
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo
from inspections.models.results import Result
from inspections.photos.selectors import photos_by_inspection
from scoring.result import DAMAGE_LEVEL_LABELS
from scoring.survey import Options
from scoring.survey.fields import title_of

# Past this, hinges and working are left to the report, so that the building's page stays quick.
MAX_GROUPS_ON_PAGE = 400
MAX_CHANGES_SHOWN = 3


class Findings:
    def __init__(self, inspection: Inspection, result: Result | None) -> None:
        self.inspection = inspection
        self.result = result
        self.survey = inspection.survey
        self.status = status_of(inspection)
        self.data: Any = result.data if result else None
        self.sensitivity: Any = result.sensitivity if result else None

    @cached_property
    def photos(self) -> list[Photo]:
        return photos_by_inspection([self.inspection.pk])[self.inspection.pk]

    @property
    def photos_owed(self) -> int:
        return sum(photo.owed for photo in self.photos)

    @property
    def green_needs(self) -> list[Any]:
        return [each for each in self._missing if each["code"].startswith("green_needs_")]

    @property
    def not_scored(self) -> list[Any]:
        return [each for each in self._missing if not each["code"].startswith("green_needs_")]

    @property
    def unfinished(self) -> list[Any]:
        """Of the methods that were not scored, those that the inspector began."""
        survey = self.survey
        reinforced = any(m.reinforcement for storey in survey.storeys for m in storey.members)
        begun = {
            "p25": survey.p25,
            "columns": reinforced,
            "pushover": survey.site,
            "aftershock": survey.aftershock,
        }
        return [each for each in self.not_scored if begun.get(each["code"].partition("_")[0])]

    @property
    def _missing(self) -> list[Any]:
        return list(self.data["missing"]) if self.data else []

    @property
    def damage_level(self) -> str:
        level = self.data and self.data["damage_level"]
        return _(DAMAGE_LEVEL_LABELS[level]) if level else ""

    @property
    def changes(self) -> list[tuple[str, list[Any], list[Any]]]:
        """Under each title, the nearest changes and then the rest."""
        titles = {
            "stricter": _("What would make it stricter"),
            "milder": _("What would make it milder"),
        }
        found = [(title, self.sensitivity[key]) for key, title in titles.items()]
        return [(t, c[:MAX_CHANGES_SHOWN], c[MAX_CHANGES_SHOWN:]) for t, c in found if c]

    @property
    def r_chart(self) -> BarChart | None:
        if not (self.result and self.data["r_index"]):
            return None
        return scores.r_chart(
            self.data["r_index"], self.data.get("precise_r"), self.result.policy.rules
        )

    @property
    def p25_chart(self) -> BarChart | None:
        if self.result and (bound := self.data.get("p25_bound")):
            return scores.p25_bound_chart(bound, self.result.policy.rules)
        if not (self.result and self.data["p25"]):
            return None
        return scores.p25_chart(self.data["p25"], self.result.policy.rules)

    @property
    def hazards(self) -> list[answers.Answer]:
        return answers.hazard_answers(self.survey)

    @property
    def general(self) -> list[answers.Answer]:
        return answers.general_answers(self.survey)

    @property
    def further(self) -> list[tuple[str, list[answers.Answer]]]:
        return answers.further_answers(self.survey)

    @property
    def options(self) -> list[answers.Answer]:
        return [
            answers.Answer(
                name, _(title_of(Options, name)), answers.answer_text(Options, name, value)
            )
            for name, value in self.data["options"].items()
            if name in Options.model_fields
        ]

    @cached_property
    def tallies(self) -> list[members.Tally]:
        return members.tallies(self.survey)

    @property
    def member_rows(self) -> list[members.MemberRow]:
        return members.member_rows(self.survey, self.data)

    @property
    def is_large(self) -> bool:
        return len(self.data["working"]) > MAX_GROUPS_ON_PAGE

    @property
    def column_types(self) -> list[ColumnType]:
        return column_types(self.survey, self.data["columns"])

    @property
    def demand_chart(self) -> BarChart:
        return pushover.demand_chart(self.data["pushover"])

    @cached_property
    def directions(self) -> list[pushover.DirectionView]:
        return pushover.directions(self.survey, self.data["pushover"])

    @property
    def assumptions(self) -> list[Any]:
        methods = filter(None, [self.data["pushover"], self.data["seismic_index"]])
        return list({a["message"]: a for method in methods for a in method["assumptions"]}.values())

    @cached_property
    def working(self) -> list[MethodWorking]:
        return working_of(self.survey, self.data)
