"""How a survey's fields are declared, so that a form and a schema can be derived from them."""

from collections.abc import Mapping
from typing import Any, ClassVar, NoReturn, get_args

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from scoring.findings import Param, fill

REFUSED = "refused"
WITHOUT_NUL = r"^[^\x00]*$"


def _admit_null(schema: dict[str, Any], model: type[BaseModel]) -> None:
    """Null is accepted wherever a field may be left out, so the schema must say so."""
    for name, field in schema["properties"].items():
        if name in schema.get("required", ()) or {"type": "null"} in field.get("anyOf", ()):
            continue
        notes = [k for k in field if k in ("title", "description", "default") or k[:2] == "x-"]
        shape = {key: field.pop(key) for key in list(field) if key not in notes}
        field["anyOf"] = [shape, {"type": "null"}]
        # pydantic drops a title that repeats the $ref's.
        if title := model.model_fields[name].title:
            field["title"] = title


class Part(BaseModel):
    """A strict, immutable piece of a document, in which null is the same as leaving out."""

    model_config = ConfigDict(
        strict=True, extra="forbid", frozen=True, allow_inf_nan=False, json_schema_extra=_admit_null
    )

    field_names: ClassVar[frozenset[str]] = frozenset()
    whole_names: ClassVar[frozenset[str]] = frozenset()

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        cls.field_names = frozenset(cls.model_fields)
        cls.whole_names = frozenset(
            name
            for name, field in cls.model_fields.items()
            if int in (field.annotation, *get_args(field.annotation))
        )

    @model_validator(mode="before")
    @classmethod
    def _tidy(cls, data: Any) -> Any:
        """Drop the nulls of known fields, and take 4.0 for 4, as JSON does."""
        if not isinstance(data, dict):
            return data
        if None in data.values():
            data = {k: v for k, v in data.items() if v is not None or k not in cls.field_names}
        for name in cls.whole_names:
            value = data.get(name)
            if type(value) is float and value.is_integer():
                data = {**data, name: int(value)}
        return data


def refuse(path: tuple[str | int, ...], template: str, **params: Param) -> NoReturn:
    """From a model's validator: refuse the field at `path`, which is relative to that model."""
    error = PydanticCustomError(
        REFUSED,
        "{message}",
        {"message": fill(template, params), "template": template, "params": params},
    )
    raise ValidationError.from_exception_data("", [{"type": error, "loc": path, "input": None}])


def number(
    title: str, help: str, low: float, high: float, unit: str = "", *, default: Any = None
) -> Any:
    return Field(
        default, title=title, description=help, ge=low, le=high, json_schema_extra={"x-unit": unit}
    )


def choice(
    title: str,
    help: str,
    labels: Mapping[Any, str],
    criteria: Mapping[Any, str] | None = None,
    *,
    default: Any = None,
) -> Any:
    return Field(default, title=title, description=help, json_schema_extra=named(labels, criteria))


def named(labels: Mapping[Any, str], criteria: Mapping[Any, str] | None = None) -> dict[str, Any]:
    extra = {"x-labels": {str(value): label for value, label in labels.items()}}
    if criteria:
        extra["x-help"] = dict(criteria)
    return extra


def text(title: str, help: str, max_length: int) -> Any:
    return Field(None, title=title, description=help, max_length=max_length, pattern=WITHOUT_NUL)


def optional(title: str, help: str) -> Any:
    return Field(None, title=title, description=help, json_schema_extra={})


def title_of(model: type[BaseModel], name: str) -> str:
    return model.model_fields[name].title or name
