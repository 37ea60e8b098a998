from datetime import datetime
from typing import Any
from uuid import UUID

import django_filters as filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel, Field, RootModel
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.buildings.api.results import AssessedResult, result_json
from inspections.core.access import Action
from inspections.core.documents import MAX_BATCH, BuildingDocument, InspectionDocument
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import family_ids
from inspections.core.selectors.inspections import (
    Status,
    having_status,
    result_of,
    status_of,
    with_outcome,
)
from inspections.core.services.intake import Receipt, receive
from inspections.lib.errors import Invalid, NotFound
from inspections.lib.moments import storable_time
from inspections.models.inspections import Inspection
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import json_body
from inspections.web.api.schema import Error
from inspections.web.api.serializers import TagField, with_schema_of
from scoring import Survey


class ResultSoFar(RootModel[AssessedResult | None]):
    pass


class InspectionSerializer(serializers.ModelSerializer[Inspection]):
    id = serializers.UUIDField(source="uuid")
    building = serializers.SerializerMethodField()
    inspector = serializers.CharField(source="inspector.username")
    clock_suspect = serializers.BooleanField()
    posted_tag = TagField()
    survey = serializers.SerializerMethodField()
    status = serializers.SerializerMethodField()
    result = serializers.SerializerMethodField()
    sensitivity = serializers.SerializerMethodField(help_text="Follows shortly after the result.")

    class Meta:
        model = Inspection
        fields = (
            *("id", "building", "inspector", "inspected_at", "received_at", "clock_suspect"),
            *("supersedes", "posted_tag", "posted_reason", "restrictions", "notes", "survey"),
            *("status", "result", "sensitivity"),
        )

    @with_schema_of(BuildingDocument)
    def get_building(self, inspection: Inspection) -> Any:
        return inspection.document["building"]

    @with_schema_of(Survey)
    def get_survey(self, inspection: Inspection) -> Any:
        return inspection.document.get("survey") or {}

    def get_status(self, inspection: Inspection) -> Status:
        return status_of(inspection)

    @with_schema_of(ResultSoFar)
    def get_result(self, inspection: Inspection) -> Any:
        result = result_of(inspection)
        return result and result_json(result)

    def get_sensitivity(self, inspection: Inspection) -> dict[str, Any] | None:
        result = result_of(inspection)
        return result.sensitivity if result else None


class InspectionFilter(filters.FilterSet):  # type: ignore[misc]
    building = filters.UUIDFilter(method="of_building")
    inspector = filters.CharFilter("inspector__username")
    received_after = filters.IsoDateTimeFilter(method="received_later")
    status = filters.ChoiceFilter(
        choices=[(status, status) for status in ("pending", "scored", "failed")],
        method=lambda inspections, name, status: having_status(inspections, status),
    )

    def received_later(self, rows: QuerySet[Inspection], name: str, moment: datetime) -> Any:
        return rows.filter(received_at__gt=storable_time(name, moment))

    def of_building(self, rows: QuerySet[Inspection], name: str, uuid: UUID) -> Any:
        campaign = self.request.parser_context["view"].campaign
        return rows.filter(building__in=family_ids(building_by_id(campaign, uuid)))


class Batch(RootModel[list[InspectionDocument]]):
    root: list[InspectionDocument] = Field(max_length=MAX_BATCH)


class OneOrMany(RootModel[InspectionDocument | Batch]):
    pass


class Acknowledgement(BaseModel):
    id: str
    status: Status
    result: AssessedResult | None


class BatchItem(BaseModel):
    id: str | None
    status: int
    error: Error | None = None


class BatchAnswer(BaseModel):
    results: list[BatchItem]


class ResendOrBatchAnswer(RootModel[Acknowledgement | BatchAnswer]):
    pass


class Inspections(ListModelMixin, CampaignView):
    needs = {"POST": Action.INSPECT}
    queryset = Inspection.objects.none()
    serializer_class = InspectionSerializer
    filterset_class = InspectionFilter

    def get_queryset(self) -> QuerySet[Inspection]:
        return with_outcome(self.campaign.inspections.all())

    def get(self, request: Request, slug: str) -> Response:
        """The campaign's inspections, in order of arrival."""
        return self.list(request)

    @extend_schema(request=OneOrMany, responses={201: Acknowledgement, 200: ResendOrBatchAnswer})
    def post(self, request: Request, slug: str) -> Response:
        """Send one inspection, or a list of up to 500 in which each stands alone.

        201: stored. 200: stored before, with the same content. 409: the id is taken by other
        content. 400: invalid. A list is answered with 200, and one of these for each item.
        """
        sent = json_body(request)
        if isinstance(sent, list):
            if len(sent) > MAX_BATCH:
                message = _("Send at most %(limit)s inspections at a time.")
                raise Invalid(message % {"limit": MAX_BATCH})
            receipts = receive(campaign=self.campaign, inspector=self.user, documents=sent)
            return Response({"results": [receipt_json(receipt) for receipt in receipts]})

        [receipt] = receive(campaign=self.campaign, inspector=self.user, documents=[sent])
        if receipt.refusal:
            raise receipt.refusal
        answer: dict[str, Any] = {"id": receipt.id, "status": "pending", "result": None}
        if receipt.status == 200:
            stored = self.get_serializer(self.get_queryset().get(uuid=UUID(receipt.id))).data
            answer |= {"status": stored["status"], "result": stored["result"]}
        return Response(answer, status=receipt.status)


class InspectionDetail(CampaignView):
    serializer_class = InspectionSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The inspection as it was sent, with its status and its current result."""
        inspection = with_outcome(self.campaign.inspections.filter(uuid=id)).first()
        if inspection is None:
            raise NotFound(_("This campaign has no inspection with that id."))
        return Response(self.get_serializer(inspection).data)


def receipt_json(receipt: Receipt) -> dict[str, Any]:
    error = {"error": receipt.refusal.as_json()} if receipt.refusal else {}
    return {"id": receipt.id, "status": receipt.status, **error}
