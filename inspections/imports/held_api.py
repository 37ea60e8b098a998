"""Held paper forms in the API."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters.rest_framework import DjangoFilterBackend
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.core.services.undo import MAX_REASON_LENGTH
from inspections.imports.selectors import doubt_text, held_form_by_id
from inspections.imports.services import held_forms
from inspections.lib.errors import Invalid, NotFound
from inspections.models.imports import HeldForm
from inspections.web.api.base import CampaignView


class HeldFormSerializer(serializers.Serializer[HeldForm]):
    id = serializers.UUIDField(source="uuid", help_text="Its inspection's, once it is given.")
    status = serializers.CharField(help_text=", ".join(HeldForm.Status.values))
    import_id = serializers.UUIDField(source="source.uuid")
    row = serializers.IntegerField()
    code = serializers.CharField(source="doubt.code")
    doubt = serializers.SerializerMethodField()
    tag = serializers.SerializerMethodField(
        help_text="The strictest of its computed tag, verdict and placard."
    )
    inspection = serializers.JSONField(source="document")
    building = serializers.UUIDField(source="building.uuid", allow_null=True)
    reason = serializers.CharField(help_text="Why it was set aside.")

    def get_doubt(self, held: HeldForm) -> str:
        return doubt_text(held)

    def get_tag(self, held: HeldForm) -> str | None:
        return held.tag or None


class SettlementSerializer(serializers.Serializer[Any]):
    building = serializers.UUIDField(required=False, help_text="Give the form to this building.")
    new_building = serializers.BooleanField(default=False, help_text="Make a building of it.")
    set_aside = serializers.CharField(
        required=False, max_length=MAX_REASON_LENGTH, help_text="Set it aside, for this reason."
    )


class HeldFormView(CampaignView):
    needs = dict.fromkeys(("GET", "POST"), Action.MANAGE)
    serializer_class: Any = HeldFormSerializer


class HeldForms(ListModelMixin, HeldFormView):
    queryset = HeldForm.objects.none()
    filter_backends = [DjangoFilterBackend]
    filterset_fields = ("status",)

    def get_queryset(self) -> QuerySet[HeldForm]:
        return self.campaign.held_forms.select_related("source", "building")

    def get(self, request: Request, slug: str) -> Response:
        """Paper forms whose building was in doubt. With `status=held`, those that still wait."""
        return self.list(request)


class HeldFormDetail(HeldFormView):
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """One held form."""
        return Response(HeldFormSerializer(held_form_by_id(self.campaign, id)).data)


class Settlement(HeldFormView):
    serializer_class = SettlementSerializer

    @extend_schema(responses=HeldFormSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Give a held form to a building, make a new building of it, or set it aside."""
        held, given = held_form_by_id(self.campaign, id), self.valid_body()
        if sum(map(bool, given.values())) != 1:
            raise Invalid(_("Give exactly one of building, new_building and set_aside."))
        if "set_aside" in given:
            held_forms.set_aside(held=held, actor=self.user, reason=given["set_aside"])
        else:
            try:
                chosen = given.get("building")
                building = building_by_id(self.campaign, chosen) if chosen else None
            except NotFound as refusal:
                raise Invalid.field("building", refusal.message) from None
            held_forms.give(held=held, actor=self.user, building=building)
        return Response(HeldFormSerializer(held).data)
