from dataclasses import asdict
from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from inspections.aftershocks.api.fields import FailureSerializer, FiniteField
from inspections.aftershocks.forms import content_of
from inspections.aftershocks.selectors import ORDERS, ranking, row_json, scenario_by_id
from inspections.aftershocks.services.reinspection import MOST_ASSIGNED, assign_top
from inspections.aftershocks.services.scenarios import cancel_scenario, read_grid, start_scenario
from inspections.core.access import Action
from inspections.lib.errors import Invalid
from inspections.models.scenarios import Scenario, Unranked
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import BoundedJSONParser
from inspections.web.api.serializers import TagField
from inspections.web.guards.bodies import accepts_upload
from response_sim.shakemap import MAX_SHAKEMAP_BYTES


class ScenarioSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="uuid")
    name = serializers.CharField()
    record = serializers.CharField(source="record_name")
    scale = serializers.FloatField(allow_null=True)
    pga_g = serializers.FloatField(allow_null=True)
    grid = serializers.JSONField(allow_null=True, help_text="The ShakeMap's event and bounds.")
    status = serializers.ChoiceField(Scenario.Status.choices)
    done = serializers.IntegerField(help_text="Buildings, in the present status.")
    total = serializers.IntegerField()
    counts = serializers.JSONField(allow_null=True, help_text="Once it is done.")
    error = FailureSerializer(allow_null=True)
    created_at = serializers.DateTimeField()
    finished_at = serializers.DateTimeField(allow_null=True)
    happened_at = serializers.DateTimeField(allow_null=True)


class NewScenarioSerializer(serializers.Serializer[Any]):
    grid = serializers.FileField(required=False, help_text="A ShakeMap grid.xml, as multipart.")
    scale = FiniteField(required=False, allow_null=True)
    pga_g = FiniteField(required=False, allow_null=True)
    record = serializers.CharField(max_length=200, default="wave_s")
    name = serializers.CharField(max_length=200, allow_blank=True, default="")


@accepts_upload(MAX_SHAKEMAP_BYTES)
class Scenarios(ListModelMixin, CampaignView):
    needs = {"POST": Action.MANAGE}
    parser_classes = [BoundedJSONParser, MultiPartParser]
    queryset = Scenario.objects.none()

    def get_serializer_class(self) -> Any:
        return NewScenarioSerializer if self.request.method == "POST" else ScenarioSerializer

    def get_queryset(self) -> QuerySet[Scenario]:
        return self.campaign.scenarios.all()

    def get(self, request: Request, slug: str) -> Response:
        """The campaign's aftershock scenarios, oldest first."""
        return self.list(request)

    @extend_schema(responses={202: ScenarioSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Rank the buildings against one of `grid`, `scale` and `pga_g`. No tag changes."""
        given = self.valid_body()
        if "grid" in given:
            given["grid"] = read_grid(content_of(given["grid"], "grid", MAX_SHAKEMAP_BYTES))
        scenario = start_scenario(campaign=self.campaign, actor=self.user, **given)
        return Response(ScenarioSerializer(scenario).data, status=202)


class ScenarioDetail(CampaignView):
    serializer_class = ScenarioSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """One scenario, with its progress."""
        return Response(ScenarioSerializer(scenario_by_id(self.campaign, id)).data)


class ScenarioCancel(CampaignView):
    needs = {"POST": Action.MANAGE}
    serializer_class = ScenarioSerializer

    @extend_schema(request=None)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Cancel it. If it has already finished: 409."""
        scenario = cancel_scenario(scenario=scenario_by_id(self.campaign, id), actor=self.user)
        return Response(ScenarioSerializer(scenario).data)


class ScenarioActionSerializer(serializers.Serializer[Any]):
    buildings = serializers.IntegerField()
    queued = serializers.BooleanField(help_text="A worker has yet to finish it.")
    id = serializers.UUIDField(allow_null=True, help_text="For its undo. Null if none was left.")
    taken_from_others = serializers.IntegerField(required=False, help_text="Of an assignment.")
    overfills_tablet = serializers.BooleanField(required=False, help_text="Of an assignment.")


class AssignTopSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField(min_value=1, max_value=MOST_ASSIGNED)
    team = serializers.CharField(max_length=200, required=False, help_text="Its name.")
    assignee = serializers.CharField(max_length=200, required=False, help_text="A username.")


class ScenarioAssign(CampaignView):
    needs = {"POST": Action.MANAGE}
    serializer_class = AssignTopSerializer

    @extend_schema(responses=ScenarioActionSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Assign the next `count` buildings, in the order to visit, for re-inspection."""
        scenario, given = scenario_by_id(self.campaign, id), self.valid_body()
        if "team" in given:
            given["team"] = self.campaign.teams.filter(name=given["team"]).first()
            if given["team"] is None:
                raise Invalid.field("team", _("This campaign has no such team."))
        if "assignee" in given:
            member = self.campaign.memberships.filter(user__username=given["assignee"]).first()
            if member is None:
                problem = _("Choose a member of this campaign who may inspect.")
                raise Invalid.field("assignee", problem)
            given["assignee"] = member.user
        return Response(asdict(assign_top(scenario=scenario, actor=self.user, **given)))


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
    after_repair = serializers.BooleanField(help_text="Ranked by an inspection since its repair.")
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
