"""What the routes for records, checks and scenarios share."""

import math
from collections.abc import Mapping
from typing import IO, Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser

from inspections.aftershock.messages import sentence
from inspections.errors import TooLarge
from response_sim.shakemap import MAX_SHAKEMAP_BYTES

LARGEST_BODY_BYTES = MAX_SHAKEMAP_BYTES + 2**20


class UploadParser(MultiPartParser):
    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> Any:
        request = (parser_context or {})["request"]
        if int(request.META.get("CONTENT_LENGTH") or 0) > LARGEST_BODY_BYTES:
            limit = round(MAX_SHAKEMAP_BYTES / 2**20)
            raise TooLarge(_("The file is over the limit of %(limit)s MB.") % {"limit": limit})
        return super().parse(stream, media_type, parser_context)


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
