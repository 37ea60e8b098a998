"""A policy's values, as people read and write them."""

from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from pydantic.fields import FieldInfo

from inspections.campaigns.selectors import differences
from inspections.models.campaigns import PolicyVersion
from scoring import Policy
from scoring.survey import Options

FIELDS = Options.model_fields | Policy.model_fields
THRESHOLDS = [name for name in Policy.model_fields if name not in ("name", "version")]


class Difference(NamedTuple):
    title: str
    before: str
    after: str


def extra(info: FieldInfo) -> dict[str, Any]:
    return info.json_schema_extra if isinstance(info.json_schema_extra, dict) else {}


def title_of(name: str) -> str:
    return _(FIELDS[name].title or name)


def threshold_text(name: str, value: float) -> str:
    """A threshold as text; a tilt is a fraction, as engineers write it."""
    if name.endswith("_rad") and 1e-6 < value < 1 and 1 / round(1 / value) == value:
        return f"1/{round(1 / value)}"
    return f"{value:.6g}"


def shown(name: str, value: Any) -> str:
    details = extra(FIELDS[name])
    if "x-labels" in details:
        return _(details["x-labels"][value])
    return f"{threshold_text(name, value)}\N{NO-BREAK SPACE}{details.get('x-unit', '')}".strip()


def labelled_differences(old: PolicyVersion, new: PolicyVersion) -> list[Difference]:
    return [
        Difference(title_of(name), shown(name, before), shown(name, after))
        for name, (before, after) in differences(old, new).items()
    ]
