"""Serializers and fields that every feature's API shares."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar, cast

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel
from rest_framework import serializers

from inspections.models.base import Tag

F = TypeVar("F", bound=Callable[..., Any])


def with_schema_of(model: type[BaseModel]) -> Callable[[F], F]:
    """Give a serializer's method field the schema of a pydantic model."""
    return extend_schema_field(cast(Any, model))


class TagField(serializers.ChoiceField):
    """No tag is null in JSON, and empty in the database."""

    def __init__(self, **options: Any) -> None:
        super().__init__(choices=Tag.values, allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None


class StrictSerializer(serializers.Serializer[Any]):
    """A misspelt key is refused: ignoring it would leave a setting silently as it was."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            name = ascii(min(unknown)[:80])[1:-1]
            raise serializers.ValidationError({name: [_("This name is not known.")]})
        return super().to_internal_value(data)


def object_field(model: type[BaseModel], **options: Any) -> serializers.DictField:
    """A JSON object with a pydantic model's schema. The service validates it."""

    @extend_schema_field(cast(Any, model))
    class Field(serializers.DictField):
        pass

    return Field(**options)
