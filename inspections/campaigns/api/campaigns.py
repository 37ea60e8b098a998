from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.campaigns.services.campaigns import (
    check_may_start,
    start_campaign,
    update_campaign,
)
from inspections.core.access import Action
from inspections.models.campaigns import Membership, Role
from inspections.web.api.base import CampaignView, View
from inspections.web.api.parsing import body_of
from inspections.web.api.strict import StrictSerializer, object_field
from scoring.survey import Options


class CampaignSerializer(StrictSerializer):
    slug = serializers.SlugField(source="campaign.slug", read_only=True)
    name = serializers.CharField(source="campaign.name", max_length=200)
    time_zone = serializers.CharField(
        source="campaign.time_zone", required=False, help_text="Such as Europe/Istanbul."
    )
    language = serializers.ChoiceField(
        settings.LANGUAGES, source="campaign.language", required=False, help_text="Of placards."
    )
    second_language = serializers.ChoiceField(
        settings.LANGUAGES, source="campaign.second_language", required=False, allow_blank=True
    )
    contact = serializers.CharField(
        source="campaign.contact", max_length=200, required=False, allow_blank=True
    )
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Yours.")
    also_reviews = serializers.BooleanField(read_only=True)


class NewCampaignSerializer(CampaignSerializer):
    slug = serializers.SlugField(source="campaign.slug", max_length=50)
    also_reviews = serializers.BooleanField(default=False, help_text="You will review tags too.")
    options = object_field(Options, required=False)


class Campaigns(ListModelMixin, View):
    queryset = Membership.objects.none()

    def get_serializer_class(self) -> Any:
        return NewCampaignSerializer if self.request.method == "POST" else CampaignSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return self.user.memberships.select_related("campaign")

    def get(self, request: Request) -> Response:
        """The campaigns that you are a member of."""
        return self.list(request)

    @extend_schema(responses={201: CampaignSerializer})
    def post(self, request: Request) -> Response:
        """Start a campaign, as its coordinator. For administrators and coordinators."""
        check_may_start(self.user)
        given = self.valid_body()
        campaign = start_campaign(actor=self.user, **given.pop("campaign"), **given)
        return Response(CampaignSerializer(campaign.memberships.get()).data, status=201)


@extend_schema(tags=["campaigns"])
class CampaignDetail(CampaignView):
    needs = {"PATCH": Action.MANAGE}
    serializer_class = CampaignSerializer

    @extend_schema(operation_id="campaign_retrieve")
    def get(self, request: Request, slug: str) -> Response:
        """The campaign's settings, and your role in it."""
        return Response(self.get_serializer(self.membership).data)

    @extend_schema(operation_id="campaign_partial_update")
    def patch(self, request: Request, slug: str) -> Response:
        """Change the campaign's settings."""
        serializer = self.get_serializer(data=body_of(request), partial=True)
        serializer.is_valid(raise_exception=True)
        details = serializer.validated_data.get("campaign", {})
        changed = update_campaign(campaign=self.campaign, actor=self.user, **details)
        self.membership.campaign = changed
        return self.get(request, slug)
