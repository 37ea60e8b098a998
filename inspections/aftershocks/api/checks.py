from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.aftershocks.api.fields import FailureSerializer
from inspections.aftershocks.services.checks import ask_for_check, retry_check, set_campaign_check
from inspections.core.access import Action
from inspections.core.selectors.inspections import check_counts, inspection_by_id
from inspections.models.checks import AftershockCheck
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import json_body
from scoring.survey import Aftershock


class CheckSerializer(serializers.Serializer[Any]):
    origin = serializers.ChoiceField(AftershockCheck.Origin.choices)
    request = serializers.JSONField(help_text="As a survey's `aftershock`.")
    status = serializers.ChoiceField(AftershockCheck.Status.choices)
    outcome = serializers.JSONField(allow_null=True, help_text="As a result's `aftershock`.")
    plot = serializers.JSONField(allow_null=True, help_text="The response in time, and the loops.")
    error = FailureSerializer(allow_null=True)
    asked_by = serializers.CharField(source="asked_by.username", allow_null=True)
    created_at = serializers.DateTimeField()


class Checks(ListModelMixin, CampaignView):
    needs = {"POST": Action.INSPECT}
    queryset = AftershockCheck.objects.none()
    serializer_class = CheckSerializer

    def get_queryset(self) -> QuerySet[AftershockCheck]:
        return inspection_by_id(self.campaign, self.kwargs["id"]).checks.select_related("asked_by")

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The inspection's aftershock checks, oldest first. Its result takes the last finished."""
        return self.list(request)

    @extend_schema(request=Aftershock, responses={202: CheckSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Ask for a check. It may tighten the building's tag, and never relaxes it."""
        inspection = inspection_by_id(self.campaign, id)
        check = ask_for_check(inspection=inspection, actor=self.user, request=json_body(request))
        return Response(CheckSerializer(check).data, status=202)


class CheckRetry(CampaignView):
    needs = {"POST": Action.INSPECT}
    serializer_class = CheckSerializer

    @extend_schema(request=None, responses={202: CheckSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Run the inspection's failed check again. If it has none: 409."""
        check = retry_check(inspection=inspection_by_id(self.campaign, id), actor=self.user)
        return Response(CheckSerializer(check).data, status=202)


class CampaignCheckSerializer(serializers.Serializer[Any]):
    request = serializers.JSONField(allow_null=True, help_text="As a survey's `aftershock`.")
    counts = serializers.DictField(child=serializers.IntegerField(), help_text="Checks, by status.")


class CampaignCheck(CampaignView):
    needs = {"PUT": Action.MANAGE, "DELETE": Action.MANAGE}
    serializer_class = CampaignCheckSerializer

    def get(self, request: Request, slug: str) -> Response:
        """The aftershock that every RC building is checked against, if any."""
        campaign = self.campaign
        return Response({"request": campaign.default_aftershock, "counts": check_counts(campaign)})

    @extend_schema(request=Aftershock)
    def put(self, request: Request, slug: str) -> Response:
        """Check every RC building: those inspected so far, and those to come."""
        set_campaign_check(
            campaign=self.campaign, actor=self.user, request=json_body(request) or {}
        )
        return self.get(request, slug)

    def delete(self, request: Request, slug: str) -> Response:
        """Stop checking every building. The checks made so far are kept."""
        set_campaign_check(campaign=self.campaign, actor=self.user, request=None)
        return Response(status=204)
