import django_filters as filters
from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.models.audit import AuditEntry
from inspections.web.api.base import CampaignView


class AuditSerializer(serializers.ModelSerializer[AuditEntry]):
    actor = serializers.CharField(source="actor.username", allow_null=True)
    building = serializers.UUIDField(source="building.uuid", allow_null=True)

    class Meta:
        model = AuditEntry
        fields = ("created_at", "action", "actor", "building", "before", "after")


class AuditFilter(filters.FilterSet):  # type: ignore[misc]
    action = filters.CharFilter()
    building = filters.UUIDFilter("building__uuid")


class Audit(ListModelMixin, CampaignView):
    needs = {"GET": Action.MANAGE}
    queryset = AuditEntry.objects.none()
    serializer_class = AuditSerializer
    filterset_class = AuditFilter

    def get_queryset(self) -> QuerySet[AuditEntry]:
        return self.campaign.audit.select_related("actor", "building")

    def get(self, request: Request, slug: str) -> Response:
        """Who changed what, oldest first."""
        return self.list(request)
