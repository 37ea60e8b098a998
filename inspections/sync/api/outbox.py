"""Takes what waited on a tablet: a whole outbox file, or one posting."""

from dataclasses import asdict
from tempfile import TemporaryFile
from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from pydantic import BaseModel
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.sync import outbox_file
from inspections.sync.services.outbox import deliver_posting, import_outbox
from inspections.web.api.base import CampaignView
from inspections.web.api.parsing import copy_body, stated_length
from inspections.web.api.schema import Error
from inspections.web.api.serializers import TagField
from inspections.web.guards.bodies import accepts_upload


class OutboxCounts(BaseModel):
    stored: int
    already_here: int
    refused: int


class OutboxRefusal(BaseModel):
    item: int
    error: Error


class OutboxAnswer(BaseModel):
    user: str
    inspections: OutboxCounts
    photos: OutboxCounts
    postings: OutboxCounts
    corrections: OutboxCounts
    refusals: list[OutboxRefusal]


@accepts_upload(outbox_file.MAX_FILE_BYTES)
class OutboxImports(CampaignView):
    needs = {"POST": Action.MANAGE}

    @extend_schema(request={"application/zip": OpenApiTypes.BINARY}, responses=OutboxAnswer)
    def post(self, request: Request, slug: str) -> Response:
        """Import a tablet's outbox file, sent as the body. Importing it again is harmless."""
        outbox_file.check_size(stated_length(request))
        with TemporaryFile() as file:
            copy_body(request, file)
            report = import_outbox(campaign=self.campaign, file=file, actor=self.user)
        return Response(asdict(report))


class QueuedPostingSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(read_only=True)
    tag = TagField(help_text="Null if the placard was taken down.")
    posted_at = serializers.DateTimeField(
        write_only=True,
        allow_null=True,
        default=None,
        help_text="When, by the device's clock. Without it, the posting counts from its arrival.",
    )


class QueuedPosting(CampaignView):
    needs = {"PUT": Action.INSPECT}
    serializer_class = QueuedPostingSerializer

    @extend_schema(responses={201: QueuedPostingSerializer, 200: QueuedPostingSerializer})
    def put(self, request: Request, slug: str, id: UUID, posting_id: UUID) -> Response:
        """Record the placard on the door under an id of your own, so that a resend is harmless."""
        with timezone.override(ZoneInfo(self.campaign.time_zone)):
            given = self.valid_body()
        tag = given["tag"]
        is_new = deliver_posting(
            campaign=self.campaign,
            id=posting_id,
            building_id=id,
            user=self.user,
            tag=tag or "",
            posted_at=given["posted_at"],
        )
        return Response({"id": posting_id, "tag": tag}, status=201 if is_new else 200)
