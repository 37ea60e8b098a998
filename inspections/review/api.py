"""The review queue, decisions and merges in the API."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from inspections.buildings.api.buildings import RELATED, BuildingSerializer, building_response
from inspections.buildings.selectors import as_addressed
from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import decision_by_id, family_ids, posting_by_id
from inspections.core.selectors.inspections import has_undo
from inspections.core.services.decisions import (
    check_may_undo_posting,
    decide,
    record_posting,
    undo_decision,
    undo_posting,
)
from inspections.lib.errors import Invalid, NotFound
from inspections.models.buildings import Building, ReviewReason, Stage
from inspections.models.decisions import Decision, Posting
from inspections.models.undos import Undo
from inspections.review.selectors import (
    QueuePage,
    likely_duplicates,
    repairs_and_demolitions,
    review_queue,
)
from inspections.review.services import merge
from inspections.review.unmerging import unmerge
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import TagField
from inspections.web.undo import UndoSerializer, undo_response


class PlaceSerializer(serializers.Serializer[Any]):
    cursor = serializers.CharField(default="", help_text="From an earlier page's `next`.")
    limit = serializers.IntegerField(source="size", min_value=1, max_value=500, default=100)


class QueueQuerySerializer(PlaceSerializer):
    reason = serializers.ChoiceField(ReviewReason.choices, required=False)


class WorksQuerySerializer(PlaceSerializer):
    stage = serializers.ChoiceField(Stage.choices, required=False)


class QueuePageSerializer(serializers.Serializer[Any]):
    next = serializers.URLField(allow_null=True)
    results = BuildingSerializer(many=True)


class QueueView(CampaignView):
    serializer_class = QueuePageSerializer

    def query(self, reader: type[PlaceSerializer]) -> dict[str, Any]:
        given = reader(data=self.request.query_params)
        given.is_valid(raise_exception=True)
        return dict(given.validated_data)

    def answer(self, page: QueuePage) -> Response:
        self.prepare(page.buildings)
        here, cursor = self.request.build_absolute_uri(), page.next_cursor
        following = replace_query_param(here, "cursor", cursor) if cursor else None
        return Response(self.get_serializer({"next": following, "results": page.buildings}).data)

    def prepare(self, buildings: list[Building]) -> None:
        for building in buildings:
            building.campaign = self.campaign
        prefetch_related_objects(buildings, *RELATED)


class ReviewQueue(QueueView):
    @extend_schema(parameters=[QueueQuerySerializer])
    def get(self, request: Request, slug: str) -> Response:
        """The buildings that await a reviewer, fragile greens first."""
        return self.answer(review_queue(self.campaign, **self.query(QueueQuerySerializer)))


class Works(QueueView):
    @extend_schema(parameters=[WorksQuerySerializer])
    def get(self, request: Request, slug: str) -> Response:
        """Yellow and red buildings under repair or demolition, the finished ones first."""
        return self.answer(
            repairs_and_demolitions(self.campaign, **self.query(WorksQuerySerializer))
        )


class CandidateSerializer(serializers.Serializer[Any]):
    building = BuildingSerializer()
    distance_m = serializers.FloatField()
    same_words = serializers.BooleanField(help_text="It has the same name or address.")


class Duplicates(CampaignView):
    serializer_class = CandidateSerializer
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=CandidateSerializer(many=True))
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Up to ten buildings within 50 m that may be this one, the likeliest first."""
        found = likely_duplicates(building_by_id(self.campaign, id))
        prefetch_related_objects([each.building for each in found], *RELATED)
        return Response(self.get_serializer(found, many=True).data)


class MergeSerializer(serializers.Serializer[Any]):
    duplicate = serializers.UUIDField(help_text="The record to merge into this one.")
    reason = serializers.CharField(max_length=5000)


class Merges(CampaignView):
    needs = {"POST": Action.REVIEW}
    serializer_class = MergeSerializer

    @extend_schema(responses=BuildingSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Merge a duplicate into this building. The stricter tag stands."""
        survivor = building_by_id(self.campaign, id)
        given = self.valid_body()
        try:
            duplicate = building_by_id(self.campaign, given["duplicate"])
        except NotFound:
            raise Invalid.field(
                "duplicate", _("Choose another building of this campaign.")
            ) from None
        # Sending the same merge again is harmless.
        if duplicate.pk != survivor.pk or given["duplicate"] == id:
            merge(
                survivor=survivor, duplicate=duplicate, reviewer=self.user, reason=given["reason"]
            )
        return building_response(self, id)


class Unmerge(CampaignView):
    needs = {"POST": Action.REVIEW}
    serializer_class = UndoSerializer

    @extend_schema(responses={200: UndoSerializer, 201: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Undo the merge of this record into another. Decisions on the pair are taken back."""
        duplicate, reason = as_addressed(self.campaign, id), self.valid_body()["reason"]
        return undo_response(*unmerge(duplicate=duplicate, reviewer=self.user, reason=reason))


class DecisionSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="uuid", read_only=True)
    kind = serializers.ChoiceField(Decision.Kind.choices)
    inspection = serializers.UUIDField(
        source="inspection.uuid", required=False, allow_null=True, help_text="To accept."
    )
    tag = TagField(required=False, help_text="To override with.")
    reason = serializers.CharField(max_length=5000)
    restrictions = serializers.CharField(max_length=5000, allow_blank=True, default="")
    revision = serializers.IntegerField(
        write_only=True, help_text="The building's, as you read it. If it has changed: 409."
    )
    previous_tag = TagField(read_only=True)
    reviewer = serializers.CharField(source="reviewer.username", read_only=True)
    undone = serializers.BooleanField(read_only=True, default=False)
    created_at = serializers.DateTimeField(read_only=True)


class Decisions(ListModelMixin, CampaignView):
    needs = {"POST": Action.REVIEW}
    queryset = Decision.objects.none()
    serializer_class = DecisionSerializer

    def get_queryset(self) -> QuerySet[Decision]:
        family = family_ids(building_by_id(self.campaign, self.kwargs["id"]))
        rows = Decision.objects.filter(building__in=family).select_related("inspection", "reviewer")
        return rows.annotate(undone=has_undo(Undo.Kind.DECISION, "building__campaign"))

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Reviewers' decisions on this building, oldest first."""
        return self.list(request)

    @extend_schema(responses={201: DecisionSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Accept an inspection's tag, override the tag, or remove it."""
        given = self.valid_body()
        decision = decide(
            building=as_addressed(self.campaign, id),
            reviewer=self.user,
            revision=given["revision"],
            kind=given["kind"],
            reason=given["reason"],
            inspection_id=given.get("inspection", {}).get("uuid"),
            tag=given.get("tag") or "",
            restrictions=given["restrictions"],
        )
        return Response(self.get_serializer(decision).data, status=201)


class DecisionUndo(CampaignView):
    needs = {"POST": Action.REVIEW}
    serializer_class = UndoSerializer

    @extend_schema(responses={201: UndoSerializer, 200: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID, decision_id: UUID) -> Response:
        """Take a decision back. What stood before it, and what it settled, counts again."""
        decision = decision_by_id(building_by_id(self.campaign, id), decision_id)
        return undo_response(
            *undo_decision(decision=decision, actor=self.user, **self.valid_body())
        )


class PostingSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="uuid", read_only=True)
    tag = TagField(help_text="Null if the placard was taken down.")
    posted_by = serializers.CharField(source="posted_by.username", read_only=True)
    undone = serializers.BooleanField(read_only=True)
    created_at = serializers.DateTimeField(read_only=True)


class Postings(ListModelMixin, CampaignView):
    needs = {"POST": Action.INSPECT}
    queryset = Posting.objects.none()
    serializer_class = PostingSerializer

    def get_queryset(self) -> QuerySet[Posting]:
        family = family_ids(building_by_id(self.campaign, self.kwargs["id"]))
        rows = Posting.objects.filter(building__in=family).select_related("posted_by")
        return rows.annotate(undone=has_undo(Undo.Kind.POSTING, "building__campaign"))

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The placards that were changed without an inspection, oldest first."""
        return self.list(request)

    @extend_schema(responses=BuildingSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Record the placard that is now on the door. One stricter than the tag stands."""
        tag = self.valid_body()["tag"] or ""
        record_posting(building=as_addressed(self.campaign, id), user=self.user, tag=tag)
        return building_response(self, id)


class PostingUndoSerializer(UndoSerializer):
    on_the_door = serializers.BooleanField(
        default=False,
        write_only=True,
        help_text="The placard was really put up. Otherwise the door is as it was before.",
    )


class PostingUndo(CampaignView):
    needs = {"POST": Action.INSPECT}
    serializer_class = PostingUndoSerializer

    @extend_schema(responses={201: UndoSerializer, 200: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID, posting_id: UUID) -> Response:
        """Take a posting back. For whoever recorded it, or a reviewer.

        A yellow or red that this would relax stands until a reviewer sends the same, or decides.
        """
        posting = posting_by_id(building_by_id(self.campaign, id), posting_id)
        check_may_undo_posting(posting, self.user)
        given = self.valid_body()
        given["in_person"] = self.in_person
        return undo_response(*undo_posting(posting=posting, actor=self.user, **given))
