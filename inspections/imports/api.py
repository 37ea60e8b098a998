"""Imports in the API: upload, preview, start, report and undo."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Any
from uuid import UUID

from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel, Field
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.exports.api import Download
from inspections.exports.download import FORMATS
from inspections.imports.downloads import template_response
from inspections.imports.readers.limits import MAX_FILE_BYTES
from inspections.imports.readers.options import ImportOptions, Question
from inspections.imports.selectors import fault_text, import_by_id, notices_of, row_note, undo_of
from inspections.imports.services import undoing, uploads
from inspections.lib import json_input
from inspections.models.imports import Import, ImportNote
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import json_body
from inspections.web.api.serializers import with_schema_of
from inspections.web.guards.bodies import accepts_upload
from inspections.web.undo import UndoSerializer, undo_response

if TYPE_CHECKING:
    from inspections.imports.services.preview import Preview


class ImportFault(BaseModel):
    code: str
    message: str
    option: str = Field(description="The option that would settle it, or empty.")


class ImportReport(BaseModel):
    rows: int
    imported: int
    located: int
    added: int
    updated: int
    unchanged: int
    rejected: int
    warnings: int
    held: int = Field(0, description="Of the rejected, the forms that wait for a person.")
    columns: dict[str, str]
    notices: list[str]


class PreviewNote(BaseModel):
    row: int
    rejected: bool
    code: str
    reason: str


class PreviewAnswer(BaseModel):
    fault: ImportFault | None
    format: str | None
    file_columns: list[str]
    sheets: list[str]
    layers: list[str]
    crs: str | None = Field(description="The coordinate system that the file states, or null.")
    columns: dict[str, str] = Field(description="The column in use for each field.")
    questions: dict[str, Question] = Field(description="For another tool's inspections.")
    personal: list[str] = Field(description="Columns that look personal. See the option `private`.")
    tags: dict[str, int] = Field(description="Of forms: how many of those checked give each tag.")
    rows: list[dict[str, Any]] = Field(description="The first few, as they would be stored.")
    notices: list[str]
    notes: list[PreviewNote]


def preview_answer(preview: "Preview") -> PreviewAnswer:
    table, fault = preview.table, preview.fault
    return PreviewAnswer(
        fault=ImportFault(code=fault.note.code, message=fault.message, option=fault.option)
        if fault
        else None,
        format=table.format if table else None,
        file_columns=table.columns if table else [],
        sheets=table.sheets if table else [],
        layers=preview.layers,
        crs=table.crs_name if table else None,
        columns=preview.columns,
        questions=preview.questions,
        tags={tag or "none": count for tag, count in preview.tags.items()},
        personal=preview.private.proposed,
        rows=preview.rows,
        notices=[str(notice) for notice in preview.notices],
        notes=[
            PreviewNote(row=row, rejected=rejected, code=note.code, reason=str(note))
            for row, rejected, note in preview.notes
        ],
    )


class UploadSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    kind = serializers.ChoiceField(Import.Kind.choices, default=Import.Kind.BUILDINGS)
    options = serializers.CharField(default="{}", help_text="As JSON; see the options route.")
    start = serializers.BooleanField(default=False, help_text="Import without a preview.")


class ImportSerializer(serializers.ModelSerializer[Import]):
    id = serializers.UUIDField(source="uuid")
    options = serializers.SerializerMethodField()
    fault = serializers.SerializerMethodField(allow_null=True)
    report = serializers.SerializerMethodField(allow_null=True)

    class Meta:
        model = Import
        fields = (
            *("id", "kind", "status", "file_name", "options", "percent", "fault", "report"),
            "created_at",
        )

    @with_schema_of(ImportOptions)
    def get_options(self, source: Import) -> Any:
        return source.options

    @with_schema_of(ImportFault)
    def get_fault(self, source: Import) -> Any:
        if fault := source.fault:
            return {"code": fault["code"], "message": fault_text(source), "option": fault["option"]}
        return None

    @with_schema_of(ImportReport)
    def get_report(self, source: Import) -> Any:
        if report := source.report:
            return report["counts"] | {"columns": report["columns"], "notices": notices_of(source)}
        return None


class UndoState(serializers.Serializer[Any]):
    size = serializers.DictField(
        child=serializers.IntegerField(), help_text="What is still to be taken back, by kind."
    )
    why_not = serializers.CharField(allow_null=True, help_text="Why it cannot be undone.")
    undo = UndoSerializer(allow_null=True)


class ReasonField(serializers.CharField):
    def get_attribute(self, instance: ImportNote) -> str:
        return row_note(instance).reason


class RowNoteSerializer(serializers.ModelSerializer[ImportNote]):
    reason = ReasonField()

    class Meta:
        model = ImportNote
        fields = ("row", "rejected", "code", "reason")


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


class UndoImport(ImportView):
    serializer_class = UndoSerializer

    @extend_schema(responses=UndoState)
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """What an undo would take back or, once it is asked for, what it has skipped so far."""
        source = self.source
        size, why_not = asdict(undoing.size_of(source)), undoing.why_not(source)
        return Response(UndoState({"size": size, "why_not": why_not, "undo": undo_of(source)}).data)

    @extend_schema(responses={200: UndoSerializer, 201: UndoSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Take back a finished import. A large one is `undoing` until it is `undone`."""
        source, reason = self.source, self.valid_body()["reason"]
        return undo_response(*undoing.undo_import(source=source, actor=self.user, reason=reason))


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
