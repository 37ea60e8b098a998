from typing import Any

from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request

from inspections.core.filters import BuildingFilter
from inspections.exports.download import (
    FORMATS,
    INSPECTION_FORMATS,
    OPTIONS,
    export_response,
    inspections_response,
)
from inspections.models.buildings import Building
from inspections.web.api.base import CampaignView

_DECIMAL = OpenApiParameter(
    "decimal",
    enum=OPTIONS["decimal"],
    description="For CSV: `comma` gives decimal commas and semicolons.",
)


def _files(formats: dict[str, str]) -> dict[Any, Any]:
    return {(200, kind.partition(";")[0]): OpenApiTypes.BINARY for kind in formats.values()}


class Download(CampaignView):
    """Answers with a file whatever the client accepts, and with JSON only to refuse."""

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        return super().perform_content_negotiation(request, force=True)


class Export(Download):
    queryset = Building.objects.none()
    filterset_class = BuildingFilter

    @extend_schema(
        filters=True,
        parameters=[
            OpenApiParameter("file_format", location="path", enum=list(FORMATS)),
            _DECIMAL,
            OpenApiParameter(
                "geometry", enum=OPTIONS["geometry"], description="For GeoJSON and GeoPackage."
            ),
        ],
        responses=_files(FORMATS),
    )
    def get(self, request: Request, slug: str, file_format: str) -> StreamingHttpResponse:
        """The buildings that the filters choose, as one streamed file."""
        return export_response(self.campaign, file_format, request.query_params, self.hidden)


class InspectionsExport(Download):
    queryset = Building.objects.none()
    filterset_class = BuildingFilter

    @extend_schema(
        filters=True,
        parameters=[
            OpenApiParameter("file_format", location="path", enum=list(INSPECTION_FORMATS)),
            _DECIMAL,
            OpenApiParameter("table", enum=OPTIONS["table"], description="The one that CSV holds."),
            OpenApiParameter("photos", enum=OPTIONS["photos"], description="For ZIP."),
        ],
        responses=_files(INSPECTION_FORMATS),
    )
    def get(self, request: Request, slug: str, file_format: str) -> StreamingHttpResponse:
        """The inspections, members and decisions of the buildings that the filters choose.

        Those that were withdrawn or superseded are included, and marked.
        """
        return inspections_response(self.campaign, file_format, request.query_params, self.hidden)
