"""Reasons, warnings, advice and what is missing: a stable code, a sentence and its parameters.

A stored finding can be shown again in any language, because its code names one English template
and its parameters are numbers or English words that are themselves marked for translation.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from typing_extensions import TypedDict

from scoring.tags import Tag

Param = float | str | Sequence[float | str]

# Parameters with these names hold what a user typed, or a field's path: never translated.
VERBATIM_PARAMS = ("text", "label", "path", "record")

CATALOGUE: dict[str, str] = {}


class Finding(TypedDict):
    code: str
    message: str
    params: dict[str, Param]


class Reason(Finding):
    tag: Tag


class Missing(Finding):
    fields: list[str]


def register(templates: dict[str, str]) -> dict[str, str]:
    """Add a module's table of code -> template to the one catalogue."""
    for code, template in templates.items():
        if CATALOGUE.setdefault(code, template) != template:
            raise ValueError(f"The finding code {code!r} is already taken.")
    return templates


def finding(code: str, **params: Param) -> Finding:
    return {"code": code, "message": fill(CATALOGUE[code], params), "params": params}


def reason(code: str, tag: Tag, **params: Param) -> Reason:
    return {"code": code, "message": fill(CATALOGUE[code], params), "params": params, "tag": tag}


def missing(code: str, fields: Sequence[str], **params: Param) -> Missing:
    """`fields` are the paths in the survey that would have to be given."""
    message = fill(CATALOGUE[code], params)
    return {"code": code, "message": message, "params": params, "fields": list(fields)}


def render(stored: Mapping[str, Any], gettext: Callable[[str], str]) -> str:
    """A stored finding's sentence in gettext's language; as stored, if its code is unknown here."""
    try:
        return fill(gettext(CATALOGUE[stored["code"]]), stored["params"], gettext)
    except KeyError:
        return str(stored["message"])


def fill(template: str, params: Mapping[str, Param], gettext: Callable[[str], str] = str) -> str:
    if not params:
        return template
    return template.format_map(
        {
            name: _spell(value, str if name in VERBATIM_PARAMS else gettext)
            for name, value in params.items()
        }
    )


def _spell(value: Param, gettext: Callable[[str], str]) -> str:
    if isinstance(value, str):
        return gettext(value) if value else ""
    if isinstance(value, int | float):
        return f"{value:.12g}"
    return ", ".join([_spell(item, gettext) for item in value])
