"""Campaigns and their policies in the API."""

from typing import Any
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.mixins import ListModelMixin
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.campaigns.display import THRESHOLDS
from inspections.campaigns.selectors import change_by_id
from inspections.campaigns.services.campaigns import (
    check_may_start,
    start_campaign,
    update_campaign,
)
from inspections.campaigns.services.policies import confirm_policy, discard_policy, propose_policy
from inspections.campaigns.services.private_attributes import MAX_NAME_LENGTH, MAX_NAMES
from inspections.core.access import Action
from inspections.core.privacy import hidden_from
from inspections.models.campaigns import Membership, PolicyVersion, Role
from inspections.models.policy_changes import PolicyChange, PolicyMove
from inspections.web.api.base import CampaignView, View
from inspections.web.api.parsing import body_of
from inspections.web.api.serializers import StrictSerializer, TagField, object_field
from scoring import Policy
from scoring.survey import Options


class CampaignSerializer(StrictSerializer):
    slug = serializers.SlugField(source="campaign.slug", read_only=True)
    name = serializers.CharField(source="campaign.name", max_length=200)
    time_zone = serializers.CharField(
        source="campaign.time_zone", required=False, help_text="Such as Europe/Istanbul."
    )
    language = serializers.ChoiceField(
        settings.LANGUAGES, source="campaign.language", required=False, help_text="Of placards."
    )
    second_language = serializers.ChoiceField(
        settings.LANGUAGES, source="campaign.second_language", required=False, allow_blank=True
    )
    contact = serializers.CharField(
        source="campaign.contact", max_length=200, required=False, allow_blank=True
    )
    private_attributes = serializers.ListField(
        source="campaign.private_attributes",
        child=serializers.CharField(max_length=MAX_NAME_LENGTH),
        max_length=MAX_NAMES,
        required=False,
        help_text="The register's columns that only coordinators and reviewers may read. "
        "Others are not given this list.",
    )
    role = serializers.ChoiceField(Role.choices, read_only=True, help_text="Yours.")
    also_reviews = serializers.BooleanField(read_only=True)

    def to_representation(self, instance: Membership) -> dict[str, Any]:
        shown: dict[str, Any] = super().to_representation(instance)
        if hidden_from(instance):
            del shown["private_attributes"]
        return shown


class NewCampaignSerializer(CampaignSerializer):
    slug = serializers.SlugField(source="campaign.slug", max_length=50)
    also_reviews = serializers.BooleanField(default=False, help_text="You will review tags too.")
    options = object_field(Options, required=False)


class Campaigns(ListModelMixin, View):
    queryset = Membership.objects.none()

    def get_serializer_class(self) -> Any:
        return NewCampaignSerializer if self.request.method == "POST" else CampaignSerializer

    def get_queryset(self) -> QuerySet[Membership]:
        return self.user.memberships.select_related("campaign")

    def get(self, request: Request) -> Response:
        """The campaigns that you are a member of."""
        return self.list(request)

    @extend_schema(responses={201: CampaignSerializer})
    def post(self, request: Request) -> Response:
        """Start a campaign, as its coordinator. For administrators and coordinators."""
        check_may_start(self.user)
        given = self.valid_body()
        campaign = start_campaign(actor=self.user, **given.pop("campaign"), **given)
        return Response(CampaignSerializer(campaign.memberships.get()).data, status=201)


@extend_schema(tags=["campaigns"])
class CampaignDetail(CampaignView):
    needs = {"PATCH": Action.MANAGE}
    serializer_class = CampaignSerializer

    @extend_schema(operation_id="campaign_retrieve")
    def get(self, request: Request, slug: str) -> Response:
        """The campaign's settings, and your role in it."""
        return Response(self.get_serializer(self.membership).data)

    @extend_schema(operation_id="campaign_partial_update")
    def patch(self, request: Request, slug: str) -> Response:
        """Change the campaign's settings."""
        serializer = self.get_serializer(data=body_of(request), partial=True)
        serializer.is_valid(raise_exception=True)
        details = serializer.validated_data.get("campaign", {})
        changed = update_campaign(campaign=self.campaign, actor=self.user, **details)
        self.membership.campaign = changed
        return self.get(request, slug)


def _thresholds_schema() -> dict[str, Any]:
    fields = Policy.model_json_schema()["properties"]
    properties = {name: fields[name] for name in THRESHOLDS}
    return {"type": "object", "properties": properties, "additionalProperties": False}


@extend_schema_field(_thresholds_schema())
class ThresholdsField(serializers.DictField):
    pass


class ProposalSerializer(StrictSerializer):
    name = serializers.CharField(max_length=100, help_text='Of a change, anything but "standard".')
    thresholds = ThresholdsField(default=dict)
    options = object_field(Options, default=dict)
    rules_version = serializers.IntegerField(
        read_only=True, help_text="The version of the standard policy whose rules it uses."
    )
    created_by = serializers.CharField(
        source="created_by.username", read_only=True, allow_null=True
    )
    created_at = serializers.DateTimeField(read_only=True)


class PolicyVersionSerializer(ProposalSerializer):
    version = serializers.IntegerField(read_only=True)


class TagMoveSerializer(serializers.Serializer[Any]):
    before = TagField()
    after = TagField()
    effect = serializers.ChoiceField(PolicyMove.Effect.choices)


class MoveCountSerializer(TagMoveSerializer):
    buildings = serializers.IntegerField()


class PolicyMoveSerializer(TagMoveSerializer):
    building = serializers.UUIDField(source="building.uuid")


class PolicyChangeSerializer(ProposalSerializer):
    id = serializers.UUIDField(source="uuid", read_only=True)
    status = serializers.ChoiceField(PolicyChange.Status.choices, read_only=True)
    is_upgrade = serializers.BooleanField(
        read_only=True, help_text="A release brought it, with new rules. It has no preview."
    )
    done = serializers.IntegerField(
        read_only=True, help_text="Buildings previewed; once confirmed, inspections looked at."
    )
    total = serializers.IntegerField(read_only=True, allow_null=True)
    counts = MoveCountSerializer(many=True, read_only=True)


class Policies(ListModelMixin, CampaignView):
    queryset = PolicyVersion.objects.none()
    serializer_class = PolicyVersionSerializer

    def get_queryset(self) -> QuerySet[PolicyVersion]:
        return self.campaign.policies.select_related("created_by")

    def get(self, request: Request, slug: str) -> Response:
        """The versions of the campaign's policy. The last is in force."""
        return self.list(request)


class PolicyChanges(ListModelMixin, CampaignView):
    needs = {"GET": Action.MANAGE, "POST": Action.MANAGE}
    queryset = PolicyChange.objects.none()
    serializer_class = PolicyChangeSerializer

    def get_queryset(self) -> QuerySet[PolicyChange]:
        return self.campaign.policy_changes.select_related("created_by", "base")

    def get(self, request: Request, slug: str) -> Response:
        """Proposed and confirmed changes of policy, and upgrades, oldest first."""
        return self.list(request)

    @extend_schema(responses={202: PolicyChangeSerializer})
    def post(self, request: Request, slug: str) -> Response:
        """Preview a change, in place of any earlier preview. What is left out keeps the value
        that is in force. Nothing changes until it is confirmed."""
        change = propose_policy(campaign=self.campaign, actor=self.user, **self.valid_body())
        return Response(self.get_serializer(change).data, status=202)


class PolicyChangeDetail(CampaignView):
    needs = {"GET": Action.MANAGE, "DELETE": Action.MANAGE}
    serializer_class = PolicyChangeSerializer

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """A change's progress, and how many tags it moves."""
        return Response(self.get_serializer(change_by_id(self.campaign, id)).data)

    def delete(self, request: Request, slug: str, id: UUID) -> Response:
        """Discard a change that has not been confirmed."""
        discard_policy(change=change_by_id(self.campaign, id))
        return Response(status=204)


class PolicyMoves(ListModelMixin, CampaignView):
    needs = {"GET": Action.MANAGE}
    queryset = PolicyMove.objects.none()
    serializer_class = PolicyMoveSerializer
    filterset_fields = ("effect",)

    def get_queryset(self) -> QuerySet[PolicyMove]:
        return change_by_id(self.campaign, self.kwargs["id"]).moves.select_related("building")

    def get(self, request: Request, slug: str, id: UUID) -> Response:
        """The buildings whose tags the preview found would move, or that an upgrade moved."""
        return self.list(request)


class Confirmation(CampaignView):
    needs = {"POST": Action.MANAGE}

    @extend_schema(request=None, responses={201: PolicyVersionSerializer})
    def post(self, request: Request, slug: str, id: UUID) -> Response:
        """Put a change in force once its status is `ready`; otherwise 409. Stricter tags then take
        effect, and milder ones go to review."""
        policy = confirm_policy(change=change_by_id(self.campaign, id), actor=self.user)
        return Response(PolicyVersionSerializer(policy).data, status=201)
