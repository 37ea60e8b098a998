from datetime import datetime
from typing import Annotated, Any
from uuid import UUID

import django_filters as filters
from django.db.models import OuterRef, Prefetch, QuerySet, Subquery, Sum
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from pydantic import BaseModel, Field, RootModel
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.buildings.api.results import AssessedResult, result_json
from inspections.core.access import Action
from inspections.core.documents import (
    MAX_BATCH,
    BuildingDocument,
    Id,
    InspectionDocument,
    text_of,
    validated,
)
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import family_ids
from inspections.core.selectors.inspections import (
    Status,
    having_status,
    inspection_by_id,
    is_withdrawn,
    result_of,
    status_of,
    with_outcome,
)
from inspections.core.services.intake import Receipt, receive
from inspections.core.services.undo import MAX_REASON_LENGTH
from inspections.core.services.withdrawal import check_may_withdraw, withdraw
from inspections.lib.errors import Invalid, NotFound
from inspections.lib.moments import storable_time
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from inspections.models.undos import Undo
from inspections.web.api.base import CampaignView
from inspections.web.api.paging import packed_bytes
from inspections.web.api.parsing import json_body
from inspections.web.api.schema import Error
from inspections.web.api.serializers import TagField, with_schema_of
from inspections.web.undo import UndoSerializer, undo_response
from scoring import Survey
from scoring.survey.fields import Part


class ResultSoFar(RootModel[AssessedResult | None]):
    pass


class WhoAndWhySerializer(serializers.Serializer[Undo]):
    reason = serializers.CharField()
    by = serializers.CharField(source="actor.username")
    created_at = serializers.DateTimeField()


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
    withdrawn = serializers.BooleanField(help_text="It stays on record, and no longer counts.")
    withdrawal = serializers.SerializerMethodField()
    moved_to = serializers.SerializerMethodField(help_text="The id of its copy, which counts.")
    moved_from = serializers.UUIDField(source="moved_from.uuid", allow_null=True)

    class Meta:
        model = Inspection
        fields = (
            *("id", "building", "inspector", "inspected_at", "received_at", "clock_suspect"),
            *("supersedes", "posted_tag", "posted_reason", "restrictions", "notes", "survey"),
            *("status", "result", "sensitivity"),
            *("withdrawn", "withdrawal", "moved_to", "moved_from"),
        )

    @with_schema_of(BuildingDocument)
    def get_building(self, inspection: Inspection) -> Any:
        return self.context["view"].hidden.out_of_document(inspection.document["building"])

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

    @extend_schema_field(WhoAndWhySerializer(allow_null=True))
    def get_withdrawal(self, inspection: Inspection) -> Any:
        if not is_withdrawn(inspection):
            return None
        undos = inspection.building.undos.all()
        return WhoAndWhySerializer(next(u for u in undos if u.target == inspection.uuid)).data

    def get_moved_to(self, inspection: Inspection) -> UUID | None:
        return next((copy.uuid for copy in inspection.copies.all()), None)


def _for_the_api(inspections: QuerySet[Inspection]) -> QuerySet[Inspection]:
    brief = Inspection.objects.only("uuid", "moved_from")
    undos = Undo.objects.filter(kind=Undo.Kind.INSPECTION).select_related("actor").order_by("pk")
    moves = with_outcome(inspections).prefetch_related(
        Prefetch("moved_from", brief), Prefetch("copies", brief)
    )
    return moves.prefetch_related(Prefetch("building__undos", undos))


class InspectionFilter(filters.FilterSet):  # type: ignore[misc]
    building = filters.UUIDFilter(method="of_building")
    inspector = filters.CharFilter("inspector__username")
    received_after = filters.IsoDateTimeFilter(method="received_later")
    withdrawn = filters.BooleanFilter(method=lambda rows, name, value: rows.filter(withdrawn=value))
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
    related_bytes = [
        Subquery(
            Result.objects.filter(inspection=OuterRef("pk"))
            .values("inspection")
            .values(size_bytes=Sum(packed_bytes("data")))
        )
    ]

    def get_queryset(self) -> QuerySet[Inspection]:
        return _for_the_api(self.campaign.inspections.all())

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
        inspection = _for_the_api(self.campaign.inspections.filter(uuid=id)).first()
        if inspection is None:
            raise NotFound(_("This campaign has no inspection with that id."))
        return Response(self.get_serializer(inspection).data)


class WithdrawalDocument(Part):
    reason: Annotated[str, text_of(MAX_REASON_LENGTH)]
    building: Id | None = Field(None, description="Where to move it: a building's id.")
    only_this_record: bool = Field(
        False, description="Withdraw one bad record, and leave the others of its visit."
    )


class MoveToNewBuilding(Part):
    reason: Annotated[str, text_of(MAX_REASON_LENGTH)]
    building: BuildingDocument


class WithdrawalOrMove(RootModel[WithdrawalDocument | MoveToNewBuilding]):
    pass


class WithdrawalSerializer(UndoSerializer):
    moved_to = serializers.UUIDField(allow_null=True, help_text="The id of the inspection's copy.")


class Withdrawal(CampaignView):
    needs = {"POST": Action.INSPECT}

    @extend_schema(
        request=WithdrawalOrMove, responses={201: WithdrawalSerializer, 200: WithdrawalSerializer}
    )
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Withdraw an inspection or, with `building`, move it. For its inspector or a reviewer.

        The other records of its visit go with it. If it was moved, its copy is withdrawn.
        A yellow or red that this would relax stands until a reviewer sends the same, or decides.
        """
        inspection = inspection_by_id(self.campaign, id)
        check_may_withdraw(inspection, self.user)
        asked = self.asked(json_body(request))
        done = withdraw(inspection=inspection, actor=self.user, in_person=self.in_person, **asked)
        answer = undo_response(*done)
        answer.data["moved_to"] = inspection.copies.values_list("uuid", flat=True).first()
        return answer

    def asked(self, sent: Any) -> dict[str, Any]:
        if isinstance(sent, dict) and isinstance(sent.get("building"), dict):
            return {
                "reason": validated(MoveToNewBuilding, sent).reason,
                "move_to": sent["building"],
            }
        given = validated(WithdrawalDocument, sent)
        asked = {"reason": given.reason, "only_this_record": given.only_this_record}
        if given.building is None:
            return asked
        building = self.campaign.buildings.filter(uuid=given.building).first()
        if building is None:
            raise Invalid.field("building", _("This campaign has no building with that id."))
        return asked | {"move_to": building}


def receipt_json(receipt: Receipt) -> dict[str, Any]:
    error = {"error": receipt.refusal.as_json()} if receipt.refusal else {}
    return {"id": receipt.id, "status": receipt.status, **error}
