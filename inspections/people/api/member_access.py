"""What a coordinator can do about a member's ways of signing in."""

from typing import Any
from uuid import UUID

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.people.api.account import DeviceSerializer
from inspections.people.api.tokens import TokenSerializer
from inspections.people.display.links import link_to
from inspections.people.selectors import devices_of, locked_names, member_by_id, tokens_of
from inspections.people.services import accounts
from inspections.people.services.password_resets import start_reset
from inspections.web.api.base import CampaignView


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
