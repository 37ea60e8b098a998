"""The dashboard's figures and map as JSON."""

from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel, RootModel
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.counts.selectors.statistics import Statistics, group_names, statistics
from inspections.counts.selectors.summary import Summary, summary
from inspections.dashboard.selectors import Box, MapView, bounds_of, district_outlines, map_view
from inspections.web.api.base import CampaignView, SelectionView


class CampaignSummary(RootModel[Summary]):
    pass


class SummaryView(CampaignView):
    @extend_schema(responses=CampaignSummary)
    def get(self, request: Request, slug: str) -> Response:
        """Counts of buildings by standing tag, and of inspections that await their score."""
        return Response(summary(self.campaign))


class StatisticsAnswer(RootModel[Statistics]):
    pass


class StatisticsView(SelectionView):
    @extend_schema(filters=True, responses=StatisticsAnswer)
    def get(self, request: Request, slug: str) -> Response:
        """The figures of the dashboard and the situation report."""
        return Response(asdict(statistics(self.selection, group_names(self.campaign))))


class MapAnswer(RootModel[MapView]):
    pass


class MapBounds(BaseModel):
    bounds: list[float] | None


class ViewSerializer(serializers.Serializer[Any]):
    bbox = serializers.CharField(max_length=200, help_text="`west,south,east,north`, in degrees.")
    zoom = serializers.IntegerField(min_value=0, max_value=22, help_text="As for map tiles.")

    def validate_bbox(self, text: str) -> Box:
        try:
            west, south, east, north = map(float, text.split(","))
            if -180 <= west <= east <= 180 and -90 <= south <= north <= 90:
                return west, south, east, north
        except ValueError:
            pass
        raise serializers.ValidationError(_("Give west, south, east and north, in degrees."))


class Map(SelectionView):
    @extend_schema(filters=True, parameters=[ViewSerializer], responses=MapAnswer)
    def get(self, request: Request, slug: str) -> Response:
        """The buildings in view or, if there are over 700, their counts in the cells of a grid."""
        view = ViewSerializer(data=request.query_params)
        view.is_valid(raise_exception=True)
        box, zoom = view.validated_data["bbox"], view.validated_data["zoom"]
        return Response(map_view(self.selection, box, zoom))


class Bounds(SelectionView):
    @extend_schema(filters=True, responses=MapBounds)
    def get(self, request: Request, slug: str) -> Response:
        """West, south, east and north around the buildings; null if none has a position."""
        return Response({"bounds": bounds_of(self.selection)})


class Outlines(CampaignView):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str) -> Response:
        """The districts' outlines as GeoJSON, simplified for drawing."""
        return Response(district_outlines(self.campaign))
