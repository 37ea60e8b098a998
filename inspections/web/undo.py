"""What every page and route that takes something back shares: its question, and its answer."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.response import Response

from inspections.core.services.undo import MAX_REASON_LENGTH
from inspections.models.undos import Skipped, Undo

MAX_SKIPPED_LISTED = 1000


class UndoForm(forms.Form):
    reason = forms.CharField(
        label=_("Why are you taking this back?"),
        max_length=MAX_REASON_LENGTH,
        widget=forms.Textarea({"rows": 2}),
    )


class SkippedSerializer(serializers.Serializer[Any]):
    building = serializers.UUIDField(source="building.uuid", allow_null=True)
    name = serializers.CharField()
    why = serializers.ChoiceField(Skipped.Why.choices)


class UndoSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="target", read_only=True, help_text="Of the act.")
    reason = serializers.CharField(max_length=MAX_REASON_LENGTH)
    by = serializers.CharField(source="actor.username", read_only=True)
    by_reviewer = serializers.BooleanField(
        read_only=True, help_text="If not, a yellow or red stands until a reviewer decides."
    )
    created_at = serializers.DateTimeField(read_only=True)
    skipped_count = serializers.IntegerField(source="skipped.count", read_only=True)
    skipped = serializers.SerializerMethodField(help_text=f"The first {MAX_SKIPPED_LISTED}.")

    @extend_schema_field(SkippedSerializer(many=True))
    def get_skipped(self, undo: Undo) -> Any:
        return SkippedSerializer(skipped_by(undo), many=True).data


def skipped_by(undo: Undo) -> list[Skipped]:
    return list(undo.skipped.select_related("building").order_by("pk")[:MAX_SKIPPED_LISTED])


def undo_response(undo: Undo, is_new: bool) -> Response:
    return Response(UndoSerializer(undo).data, status=201 if is_new else 200)
