from typing import Any
from uuid import UUID

from django.db.models import prefetch_related_objects
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from inspections.buildings.api.buildings import RELATED, BuildingSerializer
from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.lib.errors import Invalid, NotFound
from inspections.models.buildings import Building, ReviewReason, Stage
from inspections.review.selectors.duplicates import likely_duplicates
from inspections.review.selectors.queue import QueuePage, review_queue, works_in_hand
from inspections.review.services import merge
from inspections.web.api.base import CampaignView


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
        return self.answer(works_in_hand(self.campaign, **self.query(WorksQuerySerializer)))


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
        """Merge a duplicate into this building, for good. The stricter tag stands."""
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
        return Response(BuildingSerializer(building_by_id(self.campaign, id)).data)
