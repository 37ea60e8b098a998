from collections.abc import Callable
from typing import Any, TypeVar, cast

from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel
from rest_framework import serializers

from inspections.models.base import Tag

F = TypeVar("F", bound=Callable[..., Any])


def described_by(model: type[BaseModel]) -> Callable[[F], F]:
    """Give a serializer's method field the schema of a pydantic model."""
    return extend_schema_field(cast(Any, model))


class TagField(serializers.ChoiceField):
    """No tag is null in JSON, and empty in the database."""

    def __init__(self, **options: Any) -> None:
        super().__init__(choices=Tag.values, allow_null=True, **options)

    def to_representation(self, value: str) -> Any:
        return value or None
