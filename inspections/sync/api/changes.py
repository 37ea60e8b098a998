from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.buildings.api.buildings import RELATED, BuildingSerializer
from inspections.models.buildings import Building
from inspections.sync.services.feed import place_changes, was_given_out
from inspections.web.api.base import CampaignView
from inspections.web.api.paging import Pages, count_that_fits


class ChangedBuildingSerializer(BuildingSerializer):
    merged_into = serializers.UUIDField(
        source="merged_into.uuid",
        allow_null=True,
        help_text="If set, drop this building: it was a duplicate of that one.",
    )

    class Meta:
        model = Building
        fields = (*BuildingSerializer.Meta.fields, "merged_into")


class ChangesQuery(serializers.Serializer[Any]):
    cursor = serializers.RegexField(
        r"^[0-9]{1,18}$", default="0", help_text="From your last page. Leave it out to start."
    )
    limit = serializers.IntegerField(
        min_value=1, max_value=Pages.max_page_size, default=Pages.page_size
    )


class ChangesSerializer(serializers.Serializer[Any]):
    results = ChangedBuildingSerializer(many=True)
    cursor = serializers.CharField(help_text="Keep it, and send it next time.")
    more = serializers.BooleanField(help_text="Ask again at once.")


class Changes(CampaignView):
    serializer_class = ChangesSerializer

    @extend_schema(parameters=[ChangesQuery])
    def get(self, request: Request, slug: str) -> Response:
        """Every building that has changed since the cursor, as it now stands.

        A change cannot be missed, however late it is committed.
        """
        query = ChangesQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        cursor, limit = int(query.validated_data["cursor"]), query.validated_data["limit"]
        more_to_place = place_changes(campaign=self.campaign, limit=limit)
        later = Building.objects.filter(campaign=self.campaign, feed_position__gt=cursor)
        ordered = later.order_by("feed_position").prefetch_related(*RELATED, "merged_into")
        limit = count_that_fits(ordered, limit)
        rows = list(ordered[: limit + 1])
        if cursor and not rows and not was_given_out(self.campaign, cursor):
            return Response(self.get_serializer({"results": [], "cursor": 0, "more": True}).data)
        page = rows[:limit]
        answer = {
            "results": page,
            "cursor": page[-1].feed_position if page else cursor,
            "more": more_to_place or len(rows) > limit,
        }
        return Response(self.get_serializer(answer).data)
