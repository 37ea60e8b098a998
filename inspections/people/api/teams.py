from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.lib.errors import Invalid
from inspections.models.campaigns import Campaign, Team
from inspections.people.selectors import team_by_id
from inspections.people.services.teams import create_team, remove_team, rename_team
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import StrictSerializer


def team_in_body(campaign: Campaign, team_id: int | None) -> Team | None:
    team = None if team_id is None else campaign.teams.filter(pk=team_id).first()
    if team is None and team_id is not None:
        raise Invalid.field("team", _("This campaign has no such team."))
    return team


class TeamSerializer(StrictSerializer):
    id = serializers.IntegerField(read_only=True)
    name = serializers.CharField(max_length=100)


class Teams(ListModelMixin, CampaignView):
    needs = {"POST": Action.MANAGE}
    queryset = Team.objects.none()
    serializer_class = TeamSerializer

    def get_queryset(self) -> QuerySet[Team]:
        return self.campaign.teams.all()

    def get(self, request: Request, slug: str) -> Response:
        """The campaign's teams."""
        return self.list(request)

    @extend_schema(responses={201: TeamSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Add a team."""
        team = create_team(campaign=self.campaign, actor=self.user, **self.valid_body())
        return Response(self.get_serializer(team).data, status=201)


class TeamDetail(CampaignView):
    needs = {"PUT": Action.MANAGE, "DELETE": Action.MANAGE}
    serializer_class = TeamSerializer

    def put(self, request: Request, slug: str, id: int) -> Response:
        """Rename a team."""
        team = rename_team(team=team_by_id(self.campaign, id), actor=self.user, **self.valid_body())
        return Response(self.get_serializer(team).data)

    def delete(self, request: Request, slug: str, id: int) -> Response:
        """Remove a team. Its members stay, and its buildings are left without a team."""
        remove_team(team=team_by_id(self.campaign, id), actor=self.user)
        return Response(status=204)
