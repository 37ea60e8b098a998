from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from inspections.aftershocks.selectors import ORDERS, ranking, row_json, scenario_by_id
from inspections.models.scenarios import Unranked
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import TagField


class RankingQuerySerializer(serializers.Serializer[Any]):
    order = serializers.ChoiceField(
        list(ORDERS), default="margin", help_text="`visit` puts buildings in use first."
    )
    offset = serializers.IntegerField(min_value=0, max_value=10**9, default=0)
    limit = serializers.IntegerField(min_value=1, max_value=500, default=100)


class RankedBuildingSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    pga_g = serializers.FloatField(allow_null=True)
    margin = serializers.FloatField(
        allow_null=True, help_text="Under 1, the shaking exceeds the model's capacity."
    )
    reason = serializers.ChoiceField(
        Unranked.choices, allow_null=True, help_text="Why it has no margin, which never means safe."
    )
    tag = TagField(help_text="When the scenario ran.")
    in_use = serializers.BooleanField(help_text="Green or yellow, and not demolished.")
    assumed = serializers.ListField(child=serializers.CharField())
    scale = serializers.FloatField(allow_null=True, help_text="The factor on the record here.")
    period_s = serializers.FloatField(allow_null=True)
    yield_coefficient = serializers.FloatField(allow_null=True)
    ultimate_ductility = serializers.FloatField(allow_null=True)
    damaged_to = serializers.FloatField(allow_null=True)


class RankingSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    next = serializers.URLField(allow_null=True)
    results = RankedBuildingSerializer(many=True)


class Ranking(CampaignView):
    serializer_class = RankingSerializer
    pagination_class = None

    @extend_schema(parameters=[RankingQuerySerializer])
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Every building: the ranked, lowest margin first, then the rest. Until it is done: 409."""
        scenario = scenario_by_id(self.campaign, id)
        query = RankingQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        asked = query.validated_data
        rows = ranking(scenario, asked["order"]).prefetch_related("building")
        end, count = asked["offset"] + asked["limit"], (scenario.counts or {})["buildings"]
        following = replace_query_param(request.build_absolute_uri(), "offset", end)
        return Response(
            {
                "count": count,
                "next": following if end < count else None,
                "results": [row_json(row) for row in rows[asked["offset"] : end]],
            }
        )
