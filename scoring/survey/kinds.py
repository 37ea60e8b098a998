"""The kinds of structure, and how a field says what is asked of each.

This guides a form only. Any answer is valid for any structure, and is scored as usual.
"""

from collections.abc import Mapping
from typing import Any, Literal, TypedDict

from pydantic import BaseModel

from scoring.text import N_

Structure = Literal["rc", "masonry", "steel", "timber", "other"]

STRUCTURE_LABELS = {
    "rc": N_("Reinforced concrete"),
    "masonry": N_("Masonry"),
    "steel": N_("Steel"),
    "timber": N_("Timber"),
    "other": N_("Other"),
}
NOT_CONCRETE: tuple[Structure, ...] = ("masonry", "steel", "timber", "other")


class Variant(TypedDict, total=False):
    """A field as one structure has it. `help` and `offered` are by choice."""

    description: str
    help: Mapping[str, str]
    offered: list[str]


def asked_of(structures: tuple[Structure, ...], field: Any) -> Any:
    return _with_schema_extra(field, "x-structures", list(structures))


def varying(field: Any, **variants: Variant) -> Any:
    return _with_schema_extra(field, "x-variants", variants)


def is_asked(model: type[BaseModel], name: str, structure: Structure) -> bool:
    extra: Any = model.model_fields[name].json_schema_extra or {}
    return structure in extra.get("x-structures", STRUCTURE_LABELS)


def _with_schema_extra(field: Any, key: str, value: object) -> Any:
    field.json_schema_extra[key] = value
    return field
