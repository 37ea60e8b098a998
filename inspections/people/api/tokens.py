from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.models.tokens import Token
from inspections.people.services.tokens import revoke_token
from inspections.web.api.base import View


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
