"""Retiring and restoring a building, and taking back a stage."""

from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.buildings.api.buildings import BuildingSerializer
from inspections.buildings.retirement import restore, retire
from inspections.buildings.selectors import as_addressed
from inspections.buildings.services import undo_stage
from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.web.api.base import CampaignView
from inspections.web.undo import UndoSerializer, undo_response


class RetirementSerializer(UndoSerializer):
    revision = serializers.IntegerField(
        write_only=True, required=False, help_text="If given and the building has changed: 409."
    )


class Retirement(CampaignView):
    needs = {"POST": Action.INSPECT}
    serializer_class = RetirementSerializer

    @extend_schema(responses={200: UndoSerializer, 201: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Retire a building added by mistake. A yellow or red stays until a reviewer does so."""
        building = as_addressed(self.campaign, id)
        given = self.valid_body()
        given["in_person"] = self.in_person
        return undo_response(*retire(building=building, actor=self.user, **given))


class Restoration(CampaignView):
    needs = {"POST": Action.INSPECT}
    serializer_class = BuildingSerializer

    @extend_schema(request=None)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Bring back a retired building, or drop the request to retire it."""
        restore(building=building_by_id(self.campaign, id), actor=self.user)
        return Response(self.get_serializer(building_by_id(self.campaign, id)).data)


class StageUndo(CampaignView):
    needs = {"POST": Action.INSPECT}
    serializer_class = UndoSerializer

    @extend_schema(responses={200: UndoSerializer, 201: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID, stage_id: UUID) -> Response:
        """Take back a recorded stage. If it was the last, the one before it holds again."""
        building, reason = building_by_id(self.campaign, id), self.valid_body()["reason"]
        return undo_response(
            *undo_stage(building=building, stage_id=stage_id, actor=self.user, reason=reason)
        )
