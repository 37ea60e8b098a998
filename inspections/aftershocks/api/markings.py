from dataclasses import asdict
from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.aftershocks.api.fields import FiniteField
from inspections.aftershocks.api.scenarios import ScenarioActionSerializer
from inspections.aftershocks.selectors import scenario_by_id
from inspections.aftershocks.services.marking import mark_due, preview_marking, undo_marking
from inspections.core.access import Action
from inspections.core.services.late_arrivals import markings
from inspections.web.api.base import CampaignView
from inspections.web.undo import UndoSerializer, undo_response


class HappenedSerializer(serializers.Serializer[Any]):
    happened_at = serializers.DateTimeField(help_text="Without an offset, in UTC.")
    from_pga_g = FiniteField(min_value=0, max_value=10)


class MarkingPreviewSerializer(serializers.Serializer[Any]):
    buildings = serializers.IntegerField(help_text="How many would be marked now.")
    unknown_shaking = serializers.IntegerField(
        help_text="Earlier tags with no position or outside the grid, which are not marked."
    )


class ScenarioHappened(CampaignView):
    needs = {"GET": Action.MANAGE, "POST": Action.MANAGE}
    serializer_class = HappenedSerializer

    @extend_schema(parameters=[HappenedSerializer], responses=MarkingPreviewSerializer)
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Count what a POST of the same values would mark. Nothing changes."""
        scenario = scenario_by_id(self.campaign, id)
        query = HappenedSerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        return Response(asdict(preview_marking(scenario=scenario, **query.validated_data)))

    @extend_schema(responses=ScenarioActionSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """It really happened: mark earlier tags, from this peak up, as due for re-inspection."""
        scenario = scenario_by_id(self.campaign, id)
        return Response(asdict(mark_due(scenario=scenario, actor=self.user, **self.valid_body())))


class MarkingSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    scenario = serializers.UUIDField()
    happened_at = serializers.DateTimeField(source="since")
    from_pga_g = serializers.FloatField()
    undo = UndoSerializer(allow_null=True)


class Markings(CampaignView):
    serializer_class = MarkingSerializer
    pagination_class = None
    filter_backends = []

    @extend_schema(responses=MarkingSerializer(many=True))
    def get(self, request: Request, slug: str) -> Response:
        """Each time that an aftershock was said to have happened, oldest first."""
        return Response(MarkingSerializer(markings([self.campaign.pk]), many=True).data)


class MarkingUndo(CampaignView):
    needs = {"POST": Action.MANAGE}
    serializer_class = UndoSerializer

    @extend_schema(responses={200: UndoSerializer, 201: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Leave each building as due as the other aftershocks make it."""
        given = self.valid_body()
        return undo_response(*undo_marking(campaign=self.campaign, id=id, actor=self.user, **given))
