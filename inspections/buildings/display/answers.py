"""A survey's answers in words, taken from the titles, units and labels of its one definition."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from inspections.lib.numbers import figure
from scoring import Survey
from scoring.survey import Hazards
from scoring.survey.fields import title_of
from scoring.survey.hazards import HAZARDS, REQUIRED_HAZARDS
from scoring.survey.kinds import is_asked
from scoring.tagging.tables import GRADE_TAGS, HAZARD_TAGS

_GENERAL = ("structure", "access", "storey_count", "height_m", "plan_x_m", "plan_y_m")
_PARTS = ("p25", "site", "seismic_index", "aftershock")


@dataclass(frozen=True)
class Answer:
    path: str
    label: str
    text: str
    # The tag that a hazard's answer gives, or "none", or "unanswered".
    level: str = ""


def place_name(storey: int | None, direction: str | None = None) -> str:
    if storey is None:
        return _("Along %(direction)s") % {"direction": direction} if direction else ""
    if direction is None:
        return _("Storey %(storey)s") % {"storey": storey}
    return _("Storey %(storey)s, %(direction)s") % {"storey": storey, "direction": direction}


def answer_text(model: type[BaseModel], name: str, value: Any) -> str:
    """A field's value, by its label or with its unit."""
    extra: Any = model.model_fields[name].json_schema_extra or {}
    if isinstance(value, list):
        return ", ".join(answer_text(model, name, item) for item in value)
    if label := extra.get("x-labels", {}).get(str(value)):
        return _(label)
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int | float):
        return f"{figure(value, 8)} {extra.get('x-unit', '')}".strip()
    return str(value)


def given(part: BaseModel, *, without: Collection[str] = (), path: str = "") -> Iterator[Answer]:
    """The answers that were entered, those of inner parts included."""
    for name in type(part).model_fields:
        value = getattr(part, name)
        if name in without or name not in part.model_fields_set or value in (None, []):
            continue
        if isinstance(value, BaseModel):
            yield from given(value, path=f"{path}{name}.")
        else:
            yield _answer(part, name, path)


def hazard_answers(survey: Survey) -> list[Answer]:
    """The hazards and grade. Those that green needs, and the structure's own, even if blank."""
    answers = []
    level: str
    for name in HAZARDS:
        if seen := getattr(survey.hazards, name):
            level, text = HAZARD_TAGS[name].get(seen, "none"), answer_text(Hazards, name, seen)
        elif name in REQUIRED_HAZARDS or _is_own_hazard(name, survey):
            level, text = "unanswered", _("Not answered")
        else:
            continue
        answers.append(Answer(f"hazards.{name}", _(title_of(Hazards, name)), text, level))
    if survey.damage_grade is not None:
        level = GRADE_TAGS.get(survey.damage_grade, "none")
        answers.append(replace(_answer(survey, "damage_grade"), level=level))
    return [*answers, *given(survey.hazards, without=HAZARDS, path="hazards.")]


def general_answers(survey: Survey) -> list[Answer]:
    answers = [_answer(survey, name) for name in _GENERAL if getattr(survey, name) is not None]
    if (verdict := survey.judgement) and (verdict.tag or verdict.reason):
        tag = answer_text(type(verdict), "tag", verdict.tag) if verdict.tag else None
        text = ": ".join(filter(None, [tag, verdict.reason]))
        answers.append(Answer("judgement", _("Inspector's verdict"), text))
    return answers


def further_answers(survey: Survey) -> list[tuple[str, list[Answer]]]:
    """Each further part of the survey that has answers, under its title."""
    parts = [(name, getattr(survey, name)) for name in _PARTS]
    answered = [(name, list(given(part, path=f"{name}."))) for name, part in parts if part]
    return [(_(title_of(Survey, name)), answers) for name, answers in answered if answers]


def _is_own_hazard(name: str, survey: Survey) -> bool:
    return name != "other" and is_asked(Hazards, name, survey.structure)


def _answer(part: BaseModel, name: str, path: str = "") -> Answer:
    model = type(part)
    return Answer(
        path + name, _(title_of(model, name)), answer_text(model, name, getattr(part, name))
    )
