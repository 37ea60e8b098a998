from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.models.campaigns import Role
from inspections.models.links import Invitation
from inspections.people.api.teams import team_in_body
from inspections.people.display import link_to
from inspections.people.services import invitations
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import StrictSerializer


class InvitationSerializer(StrictSerializer):
    id = serializers.UUIDField(source="uuid", read_only=True)
    role = serializers.ChoiceField(Role.choices)
    team = serializers.IntegerField(source="team_id", default=None, allow_null=True)
    note = serializers.CharField(max_length=100, allow_blank=True, default="")
    places = serializers.IntegerField(
        min_value=1, max_value=invitations.MAX_PLACES, default=1, help_text="How many may join."
    )
    days = serializers.IntegerField(
        min_value=1,
        max_value=invitations.MAX_DAYS,
        default=invitations.DEFAULT_DAYS,
        write_only=True,
    )
    joined = serializers.IntegerField(read_only=True)
    expires_at = serializers.DateTimeField(read_only=True)


class InvitationLinkSerializer(InvitationSerializer):
    url = serializers.URLField(read_only=True, help_text="Given only once.")


class Invitations(ListModelMixin, CampaignView):
    needs = {"GET": Action.MANAGE, "POST": Action.MANAGE}
    queryset = Invitation.objects.none()
    serializer_class = InvitationSerializer

    def get_queryset(self) -> QuerySet[Invitation]:
        return self.campaign.invitations.open()

    def get(self, request: Request, slug: str) -> Response:
        """The invitations that still work."""
        return self.list(request)

    @extend_schema(responses={201: InvitationLinkSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Make a link by which people join in a role and a team."""
        given = self.valid_body()
        team = team_in_body(self.campaign, given.pop("team_id"))
        made, secret = invitations.invite(
            campaign=self.campaign, actor=self.user, team=team, **given
        )
        url = link_to(request, "join", secret).url
        return Response({**self.get_serializer(made).data, "url": url}, status=201)


class InvitationDetail(CampaignView):
    needs = {"DELETE": Action.MANAGE}

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, id: UUID) -> Response:
        """Revoke an invitation. Those who have joined by it stay."""
        invitation = get_object_or_404(self.campaign.invitations, uuid=id)
        invitations.revoke_invitation(invitation=invitation, actor=self.user)
        return Response(status=204)
