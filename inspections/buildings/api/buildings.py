from typing import Any
from uuid import UUID

from django.db.models import Prefetch, QuerySet
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.filters import BuildingFilter
from inspections.core.selectors.buildings import building_by_id, buildings_of
from inspections.models.buildings import Building, District
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import TagField

RELATED = (Prefetch("district", District.objects.defer("geometry")), "team", "assignee")


class BuildingSerializer(serializers.ModelSerializer[Building]):
    id = serializers.UUIDField(source="uuid")
    district = serializers.CharField(source="district.name", allow_null=True)
    team = serializers.CharField(source="team.name", allow_null=True)
    assignee = serializers.CharField(source="assignee.username", allow_null=True)
    tag = TagField(help_text="The tag that stands.")
    computed_tag = TagField(help_text="The strictest among the inspections not superseded.")
    decided_tag = TagField(help_text="A reviewer's, if one has decided.")
    posted_tag = TagField(help_text="The placard on the door.")
    retired_at = serializers.DateTimeField(
        allow_null=True, help_text="If set, drop this building: it was added by mistake."
    )

    class Meta:
        model = Building
        fields = (
            *("id", "external_id", "name", "address", "latitude", "longitude", "district", "use"),
            *("storey_count", "dwellings", "occupants", "attributes", "team", "assignee"),
            *("tag", "computed_tag", "decided_tag", "posted_tag", "needs_posting", "visit"),
            *("review_reason", "stage", "reinspection_due_since", "r_index", "p25"),
            *("inspection_count", "revision", "updated_at"),
            *("district_id", "team_id", "assignee_id", "retired_at"),
        )

    def to_representation(self, instance: Building) -> dict[str, Any]:
        shown = super().to_representation(instance)
        return shown | {"attributes": self.context["view"].hidden.out_of(shown["attributes"])}


def building_response(view: CampaignView, id: UUID) -> Response:
    building = building_by_id(view.campaign, id)
    return Response(BuildingSerializer(building, context={"view": view}).data)


class Buildings(ListModelMixin, CampaignView):
    queryset = Building.objects.none()
    serializer_class = BuildingSerializer
    filterset_class = BuildingFilter

    def get_queryset(self) -> QuerySet[Building]:
        return buildings_of(self.campaign).prefetch_related(*RELATED)

    def get(self, request: Request, slug: str) -> Response:
        """The campaign's buildings, with their standing tags."""
        return self.list(request)


class BuildingDetail(CampaignView):
    serializer_class = BuildingSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """One building. The id of a merged duplicate gives the building it was merged into."""
        return Response(self.get_serializer(building_by_id(self.campaign, id)).data)
