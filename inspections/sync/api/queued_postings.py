from typing import Any
from uuid import UUID
from zoneinfo import ZoneInfo

from django.utils import timezone
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from inspections.core.access import Action
from inspections.sync.services.queued_postings import deliver_posting
from inspections.web.api.base import CampaignView
from inspections.web.api.fields import TagField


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
