"""The signed-in user's own account and tokens."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.models.tokens import Token
from inspections.people.selectors import devices_of
from inspections.people.services import accounts
from inspections.people.services.tokens import revoke_token
from inspections.web.api.base import View
from inspections.web.api.serializers import StrictSerializer


class DeviceSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="uuid")
    user_agent = serializers.CharField()
    address = serializers.CharField()
    created_at = serializers.DateTimeField()
    last_used_at = serializers.DateTimeField(help_text="To within ten minutes.")


class AccountSerializer(StrictSerializer):
    username = serializers.CharField(read_only=True)
    name = serializers.CharField(source="get_full_name", max_length=150)
    is_administrator = serializers.BooleanField(source="is_superuser", read_only=True)


class Account(View):
    serializer_class = AccountSerializer

    def get(self, request: Request) -> Response:
        """Your account."""
        return Response(self.get_serializer(self.user).data)

    def put(self, request: Request) -> Response:
        """Change your name. Passwords and new tokens are on the account page only."""
        accounts.rename(user=self.user, full_name=self.valid_body()["get_full_name"])
        return self.get(request)


class Devices(View):
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=DeviceSerializer(many=True))
    def get(self, request: Request) -> Response:
        """The browsers in which you are signed in."""
        return Response(DeviceSerializer(devices_of(self.user), many=True).data)


class DeviceDetail(View):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """Sign one of your devices out."""
        accounts.end_access(user=self.user, id=id, actor=self.user)
        return Response(status=204)


class TokenSerializer(serializers.ModelSerializer[Token]):
    id = serializers.UUIDField(source="uuid")

    class Meta:
        model = Token
        fields = ("id", "name", "created_at", "last_used_at")


class Tokens(ListModelMixin, View):
    queryset = Token.objects.none()
    serializer_class = TokenSerializer

    def get_queryset(self) -> QuerySet[Token]:
        return self.user.tokens.filter(revoked_at=None)

    def get(self, request: Request) -> Response:
        """Your tokens. A token cannot make another, so revoking a stolen one is final."""
        return self.list(request)


class TokenDetail(View):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: UUID) -> Response:
        """Revoke one of your tokens."""
        revoke_token(token=get_object_or_404(self.user.tokens, uuid=id), actor=self.user)
        return Response(status=204)
