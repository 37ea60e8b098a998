"""What the import routes take and give."""

from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, Field
from rest_framework import serializers

from inspections.imports.readers.options import ImportOptions
from inspections.imports.selectors import fault_text, notices_of, row_note
from inspections.models.imports import Import, ImportNote
from inspections.web.api.serializers import with_schema_of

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
    columns: dict[str, str] = Field(description="The column in use for each field.")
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
        columns=preview.columns,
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


class ReasonField(serializers.CharField):
    def get_attribute(self, instance: ImportNote) -> str:
        return row_note(instance).reason


class RowNoteSerializer(serializers.ModelSerializer[ImportNote]):
    reason = ReasonField()

    class Meta:
        model = ImportNote
        fields = ("row", "rejected", "code", "reason")
