"""One building's details, stage, placard and results."""

from typing import Any
from uuid import UUID

from django.utils.translation import get_language
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from pydantic import RootModel
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.buildings.api.buildings import BuildingSerializer, building_response
from inspections.buildings.api.results import AssessedResult, result_json
from inspections.buildings.selectors import as_addressed, building_to_correct
from inspections.buildings.services import correct_details, set_stage
from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import family_ids
from inspections.core.selectors.inspections import inspection_by_id
from inspections.core.selectors.life import stages_of
from inspections.lib.errors import Forbidden
from inspections.models.buildings import Stage, Use
from inspections.placards.display import placard_in, public_url
from inspections.placards.selectors import Placard, placard_of
from inspections.web.api.base import CampaignView
from inspections.web.api.serializers import TagField


class DetailsSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=300, allow_blank=True, required=False)
    address = serializers.CharField(max_length=500, allow_blank=True, required=False)
    latitude = serializers.FloatField(min_value=-90, max_value=90, allow_null=True, required=False)
    longitude = serializers.FloatField(
        min_value=-180, max_value=180, allow_null=True, required=False
    )
    use = serializers.ChoiceField(Use.choices, allow_blank=True, required=False)
    dwellings = serializers.IntegerField(min_value=0, allow_null=True, required=False)
    occupants = serializers.IntegerField(min_value=0, allow_null=True, required=False)
    attributes = serializers.DictField(
        required=False, help_text="Sets those that it names, and removes those that are null."
    )


class Details(CampaignView):
    needs = {"PATCH": Action.INSPECT}
    serializer_class = DetailsSerializer

    @extend_schema(responses=BuildingSerializer)
    def patch(self, request: Request, slug: str, id: UUID) -> Response:
        """Correct the details that are sent, and leave the others.

        For a coordinator, or whoever added the building. Two nulls remove its position.
        """
        building = building_to_correct(self.membership, id)
        details = self.valid_body()
        # Whatever the value, so that the answer does not tell whether it is the stored one.
        if any(name in self.hidden for name in details.get("attributes", ())):
            raise Forbidden(
                _("That column is private. Only coordinators and reviewers can use it.")
            )
        correct_details(building=building, user=self.user, details=details)
        return building_response(self, id)


class StageSerializer(serializers.Serializer[Any]):
    stage = serializers.ChoiceField(Stage.choices, allow_null=True, help_text="Null clears it.")
    note = serializers.CharField(max_length=2000, allow_blank=True, default="")


class RecordedStageSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(source="uuid")
    stage = serializers.ChoiceField(Stage.choices, allow_blank=True)
    created_at = serializers.DateTimeField(source="at")


class Stages(CampaignView):
    needs = {"POST": Action.INSPECT}
    serializer_class = StageSerializer
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=RecordedStageSerializer(many=True))
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The stages that were recorded and not taken back, oldest first."""
        stages = stages_of(family_ids(building_by_id(self.campaign, id)))
        return Response(RecordedStageSerializer(stages, many=True).data)

    @extend_schema(responses=BuildingSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Record how far repair or demolition has come. A yellow or red stays as it is."""
        building = as_addressed(self.campaign, id)
        given = self.valid_body()
        set_stage(building=building, user=self.user, stage=given["stage"] or "", note=given["note"])
        return building_response(self, id)


class PlacardSerializer(serializers.Serializer[Any]):
    tag = TagField(help_text="Null: there is no placard to print.")
    sentences = serializers.SerializerMethodField(
        help_text="The heading, its meaning, the rules and the notes, in the reader's language."
    )
    restrictions = serializers.ListField(child=serializers.CharField())
    exterior_only = serializers.BooleanField(help_text="Nobody behind the tag went inside.")
    provisional = serializers.BooleanField(help_text="A green that is not settled.")
    date = serializers.DateTimeField(allow_null=True)
    public_url = serializers.SerializerMethodField()

    def get_sentences(self, placard: Placard) -> list[str]:
        if not placard.tag:
            return []
        words = placard_in(get_language(), placard)
        rules = [text for _kind, text in words["rules"]]
        return [words["heading"], words["meaning"], *rules, *words["notes"]]

    def get_public_url(self, placard: Placard) -> str:
        return public_url(self.context["request"], placard.building)


class PlacardFacts(CampaignView):
    serializer_class = PlacardSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """What the building's placard says, and the address in its QR code."""
        return Response(self.get_serializer(placard_of(building_by_id(self.campaign, id))).data)


class EveryResult(RootModel[list[AssessedResult]]):
    pass


class Results(CampaignView):
    @extend_schema(responses=EveryResult)
    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Every result that the inspection has had. The last is the current one."""
        results = inspection_by_id(self.campaign, id).results.all()
        return Response([result_json(result) for result in results])
