"""A campaign's members, and their devices, tokens and password resets."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.models.campaigns import Membership, Role
from inspections.people.api.account import DeviceSerializer, TokenSerializer
from inspections.people.api.teams import team_in_body
from inspections.people.display import link_to
from inspections.people.selectors import (
    devices_of,
    locked_names,
    member_by_id,
    members_of,
    tokens_of,
)
from inspections.people.services import accounts
from inspections.people.services.members import change_member, remove_member
from inspections.people.services.password_resets import start_reset
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import StrictSerializer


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


class AccessSerializer(serializers.Serializer[Any]):
    devices = DeviceSerializer(many=True)
    tokens = TokenSerializer(many=True)
    locked = serializers.BooleanField(help_text="After too many wrong passwords.")


class ResetLinkSerializer(serializers.Serializer[Any]):
    url = serializers.URLField(help_text="Given only once.")
    expires_at = serializers.DateTimeField()


class Access(CampaignView):
    needs = {"GET": Action.MANAGE, "DELETE": Action.MANAGE}
    serializer_class = AccessSerializer

    def get(self, request: Request, slug: str, id: int) -> Response:
        """A member's signed-in devices and tokens."""
        user = member_by_id(self.campaign, id).user
        locked = bool(locked_names([user.username]))
        access = {"devices": devices_of(user), "tokens": tokens_of(user), "locked": locked}
        return Response(self.get_serializer(access).data)

    @extend_schema(operation_id="members_access_destroy_all")
    def delete(self, request: Request, slug: str, id: int) -> Response:
        """Sign all of a member's devices out, and revoke all of their tokens."""
        user = member_by_id(self.campaign, id).user
        accounts.end_all_access(user=user, actor=self.user, campaign=self.campaign)
        return Response(status=204)


class AccessDetail(CampaignView):
    needs = {"DELETE": Action.MANAGE}

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, id: int, uuid: UUID) -> Response:
        """Cut off one device or token."""
        user = member_by_id(self.campaign, id).user
        accounts.end_access(user=user, id=uuid, actor=self.user, campaign=self.campaign)
        return Response(status=204)


class Lock(CampaignView):
    needs = {"DELETE": Action.MANAGE}

    @extend_schema(responses={204: None})
    def delete(self, request: Request, slug: str, id: int) -> Response:
        """Let a member who is locked out sign in again."""
        user = member_by_id(self.campaign, id).user
        accounts.unlock(user=user, actor=self.user, campaign=self.campaign)
        return Response(status=204)


class PasswordResets(CampaignView):
    needs = {"POST": Action.MANAGE}

    @extend_schema(request=None, responses={201: ResetLinkSerializer})
    def post(self, request: Request, slug: str, id: int) -> Response:
        """Make a one-time link for a new password. 403 for your own account, an administrator's,
        or one that is in a campaign which you do not coordinate."""
        reset, secret = start_reset(membership=member_by_id(self.campaign, id), actor=self.user)
        url = link_to(request, "reset-password", secret).url
        link = ResetLinkSerializer({"url": url, "expires_at": reset.expires_at})
        return Response(link.data, status=201)
