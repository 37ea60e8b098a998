from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.buildings.api.buildings import BuildingSerializer
from inspections.buildings.selectors.case import as_addressed
from inspections.core.access import Action
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import family_ids
from inspections.core.services.decisions import decide, record_posting
from inspections.models.decisions import Decision, Posting
from inspections.web.api.base import CampaignView
from inspections.web.api.fields import TagField


class DecisionSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(Decision.Kind.choices)
    inspection = serializers.UUIDField(
        source="inspection.uuid", required=False, allow_null=True, help_text="To accept."
    )
    tag = TagField(required=False, help_text="To override with.")
    reason = serializers.CharField(max_length=5000)
    restrictions = serializers.CharField(max_length=5000, allow_blank=True, default="")
    revision = serializers.IntegerField(
        write_only=True, help_text="The building's, as you read it. If it has changed: 409."
    )
    previous_tag = TagField(read_only=True)
    reviewer = serializers.CharField(source="reviewer.username", read_only=True)
    created_at = serializers.DateTimeField(read_only=True)


class Decisions(ListModelMixin, CampaignView):
    needs = {"POST": Action.REVIEW}
    queryset = Decision.objects.none()
    serializer_class = DecisionSerializer

    def get_queryset(self) -> QuerySet[Decision]:
        family = family_ids(building_by_id(self.campaign, self.kwargs["id"]))
        return Decision.objects.filter(building__in=family).select_related("inspection", "reviewer")

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """Reviewers' decisions on this building, oldest first."""
        return self.list(request)

    @extend_schema(responses={201: DecisionSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Accept an inspection's tag, override the tag, or remove it."""
        given = self.valid_body()
        decision = decide(
            building=as_addressed(self.campaign, id),
            reviewer=self.user,
            revision=given["revision"],
            kind=given["kind"],
            reason=given["reason"],
            inspection_id=given.get("inspection", {}).get("uuid"),
            tag=given.get("tag") or "",
            restrictions=given["restrictions"],
        )
        return Response(self.get_serializer(decision).data, status=201)


class PostingSerializer(serializers.Serializer[Any]):
    tag = TagField(help_text="Null if the placard was taken down.")
    posted_by = serializers.CharField(source="posted_by.username", read_only=True)
    created_at = serializers.DateTimeField(read_only=True)


class Postings(ListModelMixin, CampaignView):
    needs = {"POST": Action.INSPECT}
    queryset = Posting.objects.none()
    serializer_class = PostingSerializer

    def get_queryset(self) -> QuerySet[Posting]:
        family = family_ids(building_by_id(self.campaign, self.kwargs["id"]))
        return Posting.objects.filter(building__in=family).select_related("posted_by")

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The placards that were changed without an inspection, oldest first."""
        return self.list(request)

    @extend_schema(responses=BuildingSerializer)
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Record the placard that is now on the door. One stricter than the tag stands."""
        tag = self.valid_body()["tag"] or ""
        record_posting(building=building_by_id(self.campaign, id), user=self.user, tag=tag)
        return Response(BuildingSerializer(building_by_id(self.campaign, id)).data)
