from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.mixins import ListModelMixin
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.exports.api import Download
from inspections.exports.download import FORMATS
from inspections.imports.api.serializers import (
    ImportSerializer,
    PreviewAnswer,
    RowNoteSerializer,
    UploadSerializer,
    preview_answer,
)
from inspections.imports.downloads import template_response
from inspections.imports.readers.limits import MAX_FILE_BYTES
from inspections.imports.readers.options import ImportOptions
from inspections.imports.selectors import import_by_id
from inspections.imports.services import uploads
from inspections.lib import json_input
from inspections.models.imports import Import, ImportNote
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import json_body
from inspections.web.guards.bodies import accepts_upload


class ImportView(CampaignView):
    needs = dict.fromkeys(("GET", "POST", "PUT", "DELETE"), Action.MANAGE)
    serializer_class: Any = ImportSerializer

    @property
    def source(self) -> Import:
        return import_by_id(self.campaign, self.kwargs["id"])


@accepts_upload(MAX_FILE_BYTES)
class Imports(ListModelMixin, ImportView):
    queryset = Import.objects.none()
    parser_classes = [MultiPartParser]

    def get_queryset(self) -> QuerySet[Import]:
        return self.campaign.imports.all()

    def get(self, request: Request, slug: str) -> Response:
        """The campaign's imports, oldest first."""
        return self.list(request)

    @extend_schema(request=UploadSerializer, responses={201: ImportSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Upload a file. It stays a draft until it is started."""
        serializer = UploadSerializer(data=request.data)
        serializer.is_valid(raise_exception=True)
        given = serializer.validated_data
        source = uploads.upload(
            campaign=self.campaign,
            actor=self.user,
            kind=given["kind"],
            file=given["file"],
            options=json_input.parse(given["options"]),
        )
        if given["start"]:
            uploads.start(source=source, actor=self.user)
        return Response(ImportSerializer(source).data, status=201)


class ImportDetail(ImportView):
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Its progress, and its report once it is done."""
        return Response(ImportSerializer(self.source).data)

    def delete(self, request: Request, slug: str, id: UUID) -> Response:
        """Discard a draft."""
        uploads.discard(source=self.source)
        return Response(status=204)


class Options(ImportView):
    @extend_schema(request=ImportOptions, responses=ImportSerializer)
    def put(self, request: Request, slug: str, id: UUID) -> Response:
        """Correct a draft's guessed columns, or answer its question."""
        source = self.source
        uploads.set_options(source=source, options=json_body(request))
        return Response(ImportSerializer(source).data)


class ImportPreview(ImportView):
    @extend_schema(responses=PreviewAnswer)
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """What a draft's first rows would become."""
        # The readers load numpy, shapely and openpyxl, which most requests never need.
        from inspections.imports.services.preview import preview_of

        return Response(preview_answer(preview_of(self.source)).model_dump())


class Start(ImportView):
    @extend_schema(request=None, responses={202: ImportSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Hand a draft to the worker. If it cannot go on, it is a draft again, with a `fault`."""
        source = self.source
        uploads.start(source=source, actor=self.user)
        return Response(ImportSerializer(source).data, status=202)


class Rows(ListModelMixin, ImportView):
    queryset = ImportNote.objects.none()
    serializer_class = RowNoteSerializer

    def get_queryset(self) -> QuerySet[ImportNote]:
        return self.source.notes.all()

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The rows that were rejected, or kept with a warning."""
        return self.list(request)


class FormTemplate(Download):
    @extend_schema(responses={(200, FORMATS["xlsx"]): OpenApiTypes.BINARY})
    def get(self, request: Request, slug: str) -> StreamingHttpResponse:
        """The spreadsheet into which paper forms are typed."""
        return template_response()
