from collections.abc import Mapping
from typing import Any, cast

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from pydantic import BaseModel
from rest_framework import serializers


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
