from typing import Any

from django.db.models import QuerySet
from django.urls import path
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.api.base import View
from inspections.models.campaigns import Membership, Role


class CampaignSerializer(serializers.Serializer[Any]):
    slug = serializers.SlugField(source="campaign.slug")
    name = serializers.CharField(source="campaign.name")
    role = serializers.ChoiceField(Role.choices, read_only=True)


class Campaigns(ListModelMixin, View):
    queryset = Membership.objects.none()
    serializer_class = CampaignSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return self.user.memberships.select_related("campaign")

    def get(self, request: Request) -> Response:
        """The campaigns that you are a member of."""
        return self.list(request)


urlpatterns = [path("campaigns/", Campaigns.as_view(), name="campaigns")]
