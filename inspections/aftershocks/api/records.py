from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.aftershocks.api.fields import FailureSerializer, FiniteField
from inspections.aftershocks.forms import content_of
from inspections.aftershocks.selectors import record_by_id
from inspections.aftershocks.services.records import add_record, read_upload, remove_record
from inspections.core.access import Action
from inspections.models.records import MAX_NAME_LENGTH, MotionRecord
from inspections.web.api.base import CampaignView
from inspections.web.guards.bodies import accepts_upload
from response_sim.readers import MAX_RECORD_BYTES


class ChannelSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    vertical = serializers.BooleanField()
    dt_s = serializers.FloatField()
    points = serializers.IntegerField()
    pga_m_s2 = serializers.FloatField()


class RecordSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="uuid")
    name = serializers.CharField(help_text="What a survey's `aftershock.record` calls it.")
    file_name = serializers.CharField()
    format = serializers.CharField(source="summary.format")
    description = serializers.CharField(source="summary.description")
    channels = ChannelSerializer(source="summary.channels", many=True)
    warnings = FailureSerializer(source="summary.warnings", many=True)
    created_at = serializers.DateTimeField()


class RecordDetailSerializer(RecordSerializer):
    plot = serializers.JSONField(help_text="Each channel's thinned trace and its spectrum, in g.")


class RecordUploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    name = serializers.CharField(max_length=MAX_NAME_LENGTH, allow_blank=True, default="")
    units = serializers.CharField(max_length=40, required=False, help_text="If the file has none.")
    dt_s = FiniteField(required=False, help_text="If the file has none.")


@accepts_upload(MAX_RECORD_BYTES)
class Records(ListModelMixin, CampaignView):
    needs = {"POST": Action.MANAGE}
    parser_classes = [MultiPartParser]
    queryset = MotionRecord.objects.none()

    def get_serializer_class(self) -> Any:
        return RecordUploadSerializer if self.request.method == "POST" else RecordSerializer

    def get_queryset(self) -> QuerySet[MotionRecord]:
        return self.campaign.records.defer("plot")

    def get(self, request: Request, slug: str) -> Response:
        """The uploaded ground motions. `wave_s` and `wave_l` are built in, and not listed."""
        return self.list(request)

    @extend_schema(responses={201: RecordSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Upload an accelerogram. The error `options_needed` asks for `units` or `dt_s`."""
        given = self.valid_body()
        content = content_of(given["file"], "file", MAX_RECORD_BYTES)
        row = add_record(
            campaign=self.campaign,
            actor=self.user,
            record=read_upload(content, units=given.get("units"), dt_s=given.get("dt_s")),
            name=given["name"],
            file_name=given["file"].name,
        )
        return Response(RecordSerializer(row).data, status=201)


class RecordDetail(CampaignView):
    needs = {"DELETE": Action.MANAGE}
    serializer_class = RecordDetailSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """One record, with its trace and spectrum."""
        return Response(self.get_serializer(record_by_id(self.campaign, id)).data)

    def delete(self, request: Request, slug: str, id: UUID) -> Response:
        """Remove a record. If a check or a scenario has used it: 409."""
        remove_record(record=record_by_id(self.campaign, id), actor=self.user)
        return Response(status=204)
