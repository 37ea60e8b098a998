from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.models.campaigns import Membership, Role
from inspections.people.api.teams import team_in_body
from inspections.people.selectors import member_by_id, members_of
from inspections.people.services.members import change_member, remove_member
from inspections.web.api.base import CampaignView
from inspections.web.api.strict import StrictSerializer


class MembershipSerializer(StrictSerializer):
    id = serializers.IntegerField(source="user_id", read_only=True)
    username = serializers.CharField(source="user.username", read_only=True)
    name = serializers.CharField(source="user.get_full_name", read_only=True)
    role = serializers.ChoiceField(Role.choices, required=False)
    also_reviews = serializers.BooleanField(required=False, help_text="For a coordinator.")
    team = serializers.IntegerField(source="team_id", required=False, allow_null=True)


class Members(ListModelMixin, CampaignView):
    needs = {"GET": Action.MANAGE}
    queryset = Membership.objects.none()
    serializer_class = MembershipSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return members_of(self.campaign)

    def get(self, request: Request, slug: str) -> Response:
        """The campaign's members. People become members by accepting an invitation."""
        return self.list(request)


class MemberDetail(CampaignView):
    needs = dict.fromkeys(("GET", "PATCH", "DELETE"), Action.MANAGE)
    serializer_class = MembershipSerializer

    def get(self, request: Request, slug: str, id: int) -> Response:
        """A member's role and team."""
        return Response(self.get_serializer(member_by_id(self.campaign, id)).data)

    def patch(self, request: Request, slug: str, id: int) -> Response:
        """Change a member's role or team. The last coordinator must stay one."""
        member, given = member_by_id(self.campaign, id), self.valid_body()
        changed = change_member(
            membership=member,
            role=given.get("role", member.role),
            also_reviews=given.get("also_reviews", member.also_reviews),
            team=team_in_body(self.campaign, given.get("team_id", member.team_id)),
            actor=self.user,
        )
        return Response(self.get_serializer(changed).data)

    def delete(self, request: Request, slug: str, id: int) -> Response:
        """Remove a member. Their inspections stay, and their buildings are taken back."""
        remove_member(membership=member_by_id(self.campaign, id), actor=self.user)
        return Response(status=204)
