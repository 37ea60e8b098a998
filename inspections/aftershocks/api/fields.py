"""What the routes for records, checks and scenarios share."""

import math
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from inspections.aftershocks.messages import sentence


class FiniteField(serializers.FloatField):
    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not math.isfinite(value := super().to_internal_value(data)):
            self.fail("invalid")
        return value


class FailureSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.SerializerMethodField()

    @extend_schema_field(str)
    def get_message(self, error: dict[str, Any]) -> str:
        return sentence(error)
